import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { format } from 'prettier';
import { editTasks } from '../../../src/operations/editing/edit';
import { Store } from '../../../src/store/store';
import { needsPerson } from '../../../src/tasks/status/needsPerson';
import { pressingProblems } from '../../../src/tasks/status/problems';
import { project } from '../../support/project';
import { seeded } from '../../support/seeded';
import { grownUntidy, UNTIDY } from '../../support/untidy';

const FILE = 'tasks/task-epic-7.9-water.md';
const withText = (text, others = {}) => project({ ...UNTIDY, [FILE]: `# Task 7.9: Water\n\n${text}\n`, ...others });
const read = (text) => withText(text).task('TASK-EPIC-7.9');

describe('a folder that agents wrote', () => {
  it('reads as tasks in their hierarchy, and documents', async () => {
    const { graph, unreadable, documents } = await project(UNTIDY).store.read();
    assert.deepEqual(unreadable, []);
    assert.deepEqual(
      graph.tasks.map(({ id, title, state, priority, parent, dependencies, criteria, archived }) =>
        [id, title, state, priority, parent, ...dependencies, criteria.length, archived && 'archived']
          .filter(Boolean)
          .join(' | '),
      ),
      [
        'TASK-1 | Mend the ladder | todo',
        'TASK-EPIC-7.0 | Survey | done | archived',
        'TASK-EPIC-7.1 | Plant the rows | in-progress | high',
        'TASK-EPIC-7.1.1 | Dig holes | done | TASK-EPIC-7.1 | 1',
        'TASK-EPIC-7.1.2 | Stake the trees | todo | TASK-EPIC-7.1 | TASK-EPIC-7.1.1 | 2',
        'TASK-EPIC-7.2 | Prune | done',
      ],
    );
    assert.deepEqual(
      documents.notes.map(({ title }) => title),
      ['Thoughts on soil'],
    );
  });

  for (const [text, state] of [
    ['- **Status**: ✅ **COMPLETED**', 'done'],
    ['**Status**: Completed ✅', 'done'],
    ['**Status: Implementation Complete**', 'done'],
    ['**Status**: 100% Complete', 'done'],
    ['## Task Information\n\n- **Status**: 🚧 In Progress - half way', 'in-progress'],
    ['## Status: Blocked', 'blocked'],
    ['## 📊 Status\n\n**Ready for review**', 'review'],
    ['**Status:** Phase 1 Complete (two to go)', 'in-progress'],
    ['**Status:** Complete except the docs', 'in-progress'],
    ['**Status**: Superseded by 7.2', 'cancelled'],
    ['**Status**: Ask Grace', 'draft'],
    ['-\u00a0**Current\u00a0Status**:\u00a0In\u00a0Progress', 'in-progress'],
    ['**Priority**: High **Status**: Done **Owner**: Ada', 'done'],
    ['| Field | Value |\n| --- | --- |\n| **Status** | Done |', 'done'],
    ['| Status | Owner |\n| --- | --- |\n| Done | Ada |', 'todo'],
    ['> **Status: In Progress**', 'in-progress'],
    ['**Status**: ~~In Progress~~ Done', 'done'],
    ['## Status\n\n- [x] Not Started\n- [x] In Progress\n- [ ] Done', 'in-progress'],
    ['**Status**: Complete pending review', 'in-progress'],
    ['**Status**: [ ] Done', 'todo'],
    ['**Status**: ❌ Not Complete', 'todo'],
    ['The last status: done, they say', 'todo'],
    ['## Phases\n\n### One\n\n**Status**: Done', 'todo'],
    ['```\n**Status**: Done\n```', 'todo'],
  ])
    it(`takes ${JSON.stringify(text)} for ${state}`, async () => assert.equal((await read(text)).state, state));

  for (const [text, ids] of [
    ['**Dependencies:** None - can start after task-1', []],
    ['**Dependencies**: task-1 (a ladder, a tall one), task-epic-7.2-prune', ['TASK-1', 'TASK-EPIC-7.2']],
    ['**Depends on**: Task 7.1.1 and Epic 7.2', ['TASK-EPIC-7.1.1', 'TASK-EPIC-7.2']],
    ['**Dependencies**: 1 dry day, Python 3.12, 7.2', ['TASK-EPIC-7.2']],
    [
      '## Dependencies\n\n- [x] [TASK-1](x.md): ladder\n- Requires `task-epic-7.2`\n\n**Blocks:**\n- task-epic-7.1',
      ['TASK-1', 'TASK-EPIC-7.2'],
    ],
    ['**Dependencies**: task-44', ['TASK-44']],
    ['**Status**: To Do | **Dependencies**: Tasks 7.1.1-7.1.2 | **Owner**: task-1', ['TASK-EPIC-7.1.1', 'TASK-EPIC-7.1.2']],
    ['## Dependencies\n\n- Requires task-1 to be done', ['TASK-1']],
  ])
    it(`finds the dependencies in ${JSON.stringify(text)}`, async () => assert.deepEqual((await read(text)).dependencies, ids));

  it('takes a parent only if there is a file for it, and follows as files come and go', async () => {
    const backlog = withText('**Parent Task**: Epic 7 - Orchard');
    const store = new Store(backlog.root, { lasting: true });
    const parent = async () => (await store.read()).graph.get('TASK-EPIC-7.9').parent;
    try {
      assert.equal(await parent(), undefined);
      backlog.write('tasks/task-epic-7-orchard.md', '# Orchard\n');
      assert.equal(await parent(), 'TASK-EPIC-7');
      rmSync(path.join(backlog.folder, 'tasks/task-epic-7-orchard.md'));
      assert.equal(await parent(), undefined);
    } finally {
      store.close();
    }
  });

  it('takes a numbered document for a document, and a lettered id for a task, in our own folder too', async () => {
    const files = {
      'tasks/phase-2-summary.md': '# Phase 2\n',
      'tasks/TASK-007b.md': '# TASK-007b: Seven\n',
      'tasks/empty.md': '',
    };
    for (const backlog of [project({ ...UNTIDY, ...files }), project(files)]) {
      const { documents, unreadable, graph } = await backlog.store.read();
      assert.deepEqual([unreadable, graph.get('TASK-007B').title], [[], 'Seven']);
      assert.ok(documents.notes.some(({ title }) => title === 'Phase 2'));
      await backlog.finish('TASK-007B');
    }
  });

  it('keeps the lines true, and all else in them', async () => {
    const backlog = project(UNTIDY);
    const text = (number) => Object.entries(backlog.files()).find(([file]) => file.includes(`epic-${number}-`))[1];
    await backlog.finish('TASK-EPIC-7.1.2');
    assert.match(text('7.1.2'), /\n\*\*Status\*\*: Done\n/);
    assert.match(text('7.1.2'), /^---\nid: TASK-EPIC-7.1.2\n[^]*parent_task_id: TASK-EPIC-7.1\n/);
    await editTasks(backlog.person, ['TASK-EPIC-7.1.2'], { removeDependencies: ['TASK-EPIC-7.1.1'], addDependencies: ['1'] });
    assert.match(text('7.1.2'), /\*\*Dependencies\*\*: \n- Needs 2 calm days\n- TASK-1\n/);
    await editTasks(backlog.person, ['TASK-EPIC-7.1'], { priority: 'low', title: 'Plant' });
    assert.match(
      text('7.1'),
      /# Task Epic 7.1: Plant\n\n\*\*Status\*\*: In Progress \(1\/2 done\) {2}\n\*\*Priority\*\*: Low - frost is coming\n/,
    );
    await editTasks(backlog.person, ['TASK-EPIC-7.2'], { status: 'todo' });
    assert.match(text('7.2'), /## Status\n\nTo Do\n/);
  });

  for (const [before, edit, after] of [
    ['**Status**: ~~In Progress~~ Done', { status: 'todo' }, '**Status**: To Do'],
    ['**Status: Done** since May', { status: 'todo' }, '**Status: To Do** since May'],
    ['| Priority | P1 (High) |', { priority: 'low' }, '| Priority | Low |'],
    [
      '## Status\n\n- [x] Not Started\n- [ ] In Progress',
      { status: 'in-progress' },
      '## Status\n\n- [ ] Not Started\n- [x] In Progress',
    ],
    ['**Dependencies**: None (but mind the frost)', { addDependencies: ['1'] }, '**Dependencies**: TASK-1, (but mind the frost)'],
    ['**Dependencies**: Tasks 7.1.1-2', { removeDependencies: ['TASK-EPIC-7.1.1'] }, '**Dependencies**: TASK-EPIC-7.1.2'],
  ])
    it(`turns ${JSON.stringify(before)} into ${JSON.stringify(after)}`, async () => {
      const backlog = withText(before);
      await editTasks(backlog.person, ['TASK-EPIC-7.9'], edit);
      assert.ok(backlog.text(FILE).includes(`\n${after}\n`), backlog.text(FILE));
    });

  for (const proseWrap of ['always', 'never'])
    it(`reads the same once Prettier has wrapped it ${proseWrap}`, async () => {
      const text =
        '**Owner**: somebody from the gardening club down the long lane\n**Status**: In Progress\n**Priority**: High\n**Depends on**: task-1 (the ladder, which is needed to reach the tank), task-epic-7.2';
      const { state, priority, dependencies } = await read(await format(text, { parser: 'markdown', proseWrap }));
      assert.deepEqual([state, priority, dependencies], ['in-progress', 'high', ['TASK-1', 'TASK-EPIC-7.2']]);
    });

  it('takes a write-up that shares the id of a task for a document', async () => {
    const { graph, documents } = await withText('', {
      'tasks/task-epic-7.9-COMPLETION-SUMMARY.md': '# Report\n\n**Status**: Done\n',
      'tasks/task-5-write-report.md': '# Write\n',
    }).store.read();
    assert.deepEqual([graph.withId('TASK-EPIC-7.9').length, graph.get('TASK-5').title, documents.notes.length], [1, 'Write', 2]);
  });

  it('leaves a sentence alone that only starts like such a line', async () => {
    const backlog = project({
      'T01-a.md': '---\nid: "01"\nstatus: todo\n---\nStatus: ask the vendor\nDependencies: the weather\n',
    });
    await backlog.add('Other');
    await editTasks(backlog.person, ['T01'], { status: 'in-progress', addDependencies: ['T02'] });
    assert.equal((await backlog.task('T01')).description, 'Status: ask the vendor\nDependencies: the weather');
  });

  it('says in its lines what it says in its front matter, after any edits', async () => {
    const others = ['TASK-1', 'TASK-EPIC-7.2', 'TASK-EPIC-7.1.1'];
    const label = fc.constantFrom(
      (name) => `**${name}**: `,
      (name) => `- **${name}:** `,
      (name) => `\n## ${name}\n\n`,
    );
    const edit = fc.oneof(
      fc.record({ status: fc.constantFrom('To Do', 'In Progress', 'blocked', 'cancelled') }),
      fc.record({ priority: fc.constantFrom('high', 'low', '') }),
      fc.record({ addDependencies: fc.subarray(others) }),
      fc.record({ removeDependencies: fc.subarray(others) }),
    );
    const lines = fc.tuple(
      fc.constantFrom('✅ Done', 'Not Started (yet)', 'Phase 2 complete'),
      fc.constantFrom('**HIGH** - now', 'TBD'),
      fc.constantFrom('None', 'task-1 (ladder), rain, 7.2', '\n- task-1\n- rain\n- 7.2, 7.1.1'),
    );
    await fc.assert(
      fc.asyncProperty(label, lines, fc.array(edit, { minLength: 1, maxLength: 4 }), async (labelled, values, edits) => {
        const backlog = withText(
          ['Status', 'Priority', 'Dependencies'].map((name, index) => labelled(name) + values[index]).join('\n'),
        );
        for (const each of edits) {
          const present = (await backlog.task('TASK-EPIC-7.9')).dependencies;
          const removeDependencies = each.removeDependencies?.filter((id) => present.includes(id));
          await editTasks(backlog.person, ['TASK-EPIC-7.9'], { ...each, removeDependencies, reason: 'Why' });
        }
        const fields = ({ state, priority, dependencies }) => [state, priority, dependencies.toSorted()];
        const stated = fields(await backlog.task('TASK-EPIC-7.9'));
        assert.equal(backlog.text(FILE).includes('rain'), values[2].includes('rain'));
        backlog.write(FILE, backlog.text(FILE).replace(/^---[^]*?\n---\n/, ''));
        assert.deepEqual(fields(await backlog.task('TASK-EPIC-7.9')), stated);
      }),
      seeded(30),
    );
  });

  it('leaves what is wrong with finished work to the doctor, unless open work waits for it', async () => {
    const broken = '---\ntitle: [unclosed\nstatus: Done\n---\n';
    const backlog = await project({
      ...grownUntidy(500),
      'tasks/task-2 - Broken.md': broken,
      'tasks/task-3 - Broken.md': broken,
      'tasks/task-4 - Waits.md': '---\nid: task-4\nstatus: To Do\ndependencies: [task-3]\n---\n',
      'tasks/task-epic-7.2-prune-again.md': '**Status**: Done\n',
    }).store.read();
    assert.equal(backlog.unreadable.length, 12);
    assert.deepEqual(
      pressingProblems(backlog).map(({ id }) => id.replace(/EPIC.*/, '')),
      [...Array(5).fill('TASK-'), 'TASK-3'],
    );
    assert.deepEqual(needsPerson(backlog), []);
  });
});
