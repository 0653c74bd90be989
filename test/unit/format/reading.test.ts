import assert from 'node:assert/strict';
import { existsSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { NATIVE_IDS, normalizeId } from '../../../src/tasks/model/ids';
import { project, taskText } from '../../support/project';

const read = async (text, file = 'T01-a.md') => (await project({ [file]: text }).store.read()).graph.tasks[0];
const problemOf = async (text, file = 'T01-a.md') => (await project({ [file]: text }).store.read()).unreadable[0];

describe('reading a task file', () => {
  it('reads every field', async () => {
    const task = await read(`---
id: "03.01"
title: Paint the shed
status: in-progress
assignee: [copilot]
labels: [garden]
dependencies: [T02]
parent: "03"
priority: high
verify: npm test -- shed
files: ["src/shed/**"]
created_at: 2026-01-02T10:00:00Z
updated_at: 2026-01-02T11:30:00Z
---
## Description

Two coats.

## Acceptance Criteria
<!-- AC:BEGIN -->
- [x] #1 North wall has two coats
<!-- AC:END -->

## Implementation Plan

Sand first.

## Implementation Notes

## Colours

Green.

## Evidence

- 2026-01-02T11:30:00Z | copilot (agent) | met: #1 North wall has two coats
    See north.jpg

## Activity

- 2026-01-02T11:00:00Z | Ada Lovelace | note: Mind the roses
Typed by hand
`);
    assert.deepEqual(JSON.parse(JSON.stringify(task)), {
      id: 'T03.01',
      title: 'Paint the shed',
      status: 'in-progress',
      state: 'in-progress',
      assignee: ['copilot'],
      labels: ['garden'],
      dependencies: ['T02'],
      parent: 'T03',
      priority: 'high',
      priorityRank: 1,
      stages: [],
      related: [],
      lessons: [],
      verify: ['npm test -- shed'],
      files: ['src/shed/**'],
      createdAt: '2026-01-02T10:00:00Z',
      updatedAt: '2026-01-02T11:30:00Z',
      description: 'Two coats.',
      plan: 'Sand first.',
      notes: '',
      criteria: [
        {
          number: 1,
          text: 'North wall has two coats',
          checked: true,
          evidence: { text: 'See north.jpg', time: '2026-01-02T11:30:00Z', by: 'copilot' },
        },
      ],
      activity: [
        { time: '2026-01-02T11:00:00Z', actor: { name: 'Ada Lovelace', kind: 'person' }, kind: 'note', text: 'Mind the roses' },
        { time: '', kind: 'note', text: 'Typed by hand' },
      ],
      unclearValues: [],
      sections: [{ heading: 'Colours', text: 'Green.' }],
      archived: false,
      file: 'T01-a.md',
    });
  });

  it('takes `assigned`, a scalar for a list, a heading for the title and the file name for the id', async () => {
    const task = await read(
      '---\nassigned: ada\nlabels: garden\ndependencies: 2\nstatus: In Progress\n---\n# Paint it\n\nSoon.\n',
      't7.2-x.md',
    );
    assert.deepEqual(
      [task.id, task.title, task.description, task.state, task.assignee, task.labels, task.dependencies],
      ['T07.02', 'Paint it', 'Soon.', 'in-progress', ['ada'], ['garden'], ['T02']],
    );
  });

  it('keeps ids as text, in any case or padding', async () => {
    assert.equal((await read('---\nid: 01.10\ntitle: 1.10\n---\n')).id, 'T01.10');
    assert.deepEqual(
      ['t3.1', '003.01', 'T03.10', '100', '0'].map((id) => normalizeId(NATIVE_IDS, id)),
      ['T03.01', 'T03.01', 'T03.10', 'T100', 'T00'],
    );
  });

  it('reads an unquoted @name as meant', async () => {
    for (const line of ['assignee: [@ada, @bob]', 'assignee:\n  - @ada\n  - "@bob"']) {
      assert.deepEqual((await read(taskText('01', 'A', { extra: line }))).assignee, ['@ada', '@bob']);
    }
  });

  it('takes nothing in a code fence for structure', async () => {
    const description = 'Like this:\n\n````md\n```\n## Acceptance Criteria\n- [ ] #1 x\n<!-- AC:END -->\n---\n````';
    const task = await read(taskText('01', 'A', { body: `## Description\n\n${description}\n\n`, criteria: ['Real'] }));
    assert.equal(task.description, description);
    assert.deepEqual(
      task.criteria.map(({ text }) => text),
      ['Real'],
    );
  });

  const unreadable = [
    ['YAML that does not parse', '---\nid: "01"\ntitle: A\n  bad: [\n---\n', /Invalid YAML/, 4],
    ['front matter that is not a mapping', '---\njust words\n---\n', /key: value/, 2],
    ['unclosed front matter', '---\nid: "01"\n', /no closing/, 1],
    ['a repeated key', '---\ntitle: A\ntitle: B\n---\n', /duplicated/, 3],
    ['a value of the wrong shape', '---\nid: "01"\nlabels: {a: b}\n---\n', /"labels" must be a list/, 3],
    ['conflict markers', '---\nid: "01"\n<<<<<<< HEAD\ntitle: A\n=======\ntitle: B\n>>>>>>> other\n---\n', /merge conflict/, 3],
    [
      'a code page that cannot be told',
      Buffer.from('---\ntitle: \xcf\xf0\xe8\xe2\xe5\xf2\n---\n', 'latin1'),
      /not valid UTF-8/,
      2,
    ],
    ['an empty file', '', /empty/, undefined],
    ['a file well over 2 MB', taskText('01', 'A', { body: 'x'.repeat(2.25 * 1024 * 1024) }), /at most 2 MB/, undefined],
    ['too many aliases', `---\na: &a [x]\nb: [${'*a, '.repeat(101)}]\n---\n`, /aliases/, 2],
  ];
  for (const [name, text, message, line] of unreadable) {
    it(`reports ${name}`, async () => {
      const problem = await problemOf(text);
      assert.match(problem.message, message);
      assert.deepEqual([problem.id, problem.line], ['T01', line]);
    });
  }

  it('never expands aliases', async () => {
    const levels = Array.from({ length: 30 }, (_, level) => `l${level + 1}: &l${level + 1} [*l${level}, *l${level}, *l${level}]`);
    assert.equal((await read(taskText('01', 'A', { extra: `assignee: [@a]\nl0: &l0 [x]\n${levels.join('\n')}` }))).title, 'A');
  });

  it('does not run front matter that opens with ---js', async () => {
    const backlog = project();
    const witness = path.join(backlog.root, 'ran');
    backlog.write(
      'T01-a.md',
      `---js\n{ title: process.mainModule.require('fs').writeFileSync(${JSON.stringify(witness)}, '') }\n---\n`,
    );
    assert.match((await backlog.store.read()).unreadable[0].message, /must be YAML/);
    assert.equal(existsSync(witness), false);
  });

  it('lists the other tasks beside an unreadable one, never overwrites it, and does not issue its id again', async () => {
    const backlog = project({
      'T01-a.md': taskText('01', 'Fine'),
      'T02-b.md': '---\n{{{ not yaml\n---\n',
      'README.md': '# About',
    });
    const { tasks, problems } = await backlog.ok('list');
    assert.deepEqual(
      tasks.map(({ id }) => id),
      ['T01'],
    );
    assert.deepEqual(
      problems.map(({ path, line }) => [path, line]),
      [['.backlog/T02-b.md', 2]],
    );
    assert.match(await backlog.refused('unreadable', 'edit', { id: 'T02', title: 'X' }), /T02-b\.md, line 2/);
    assert.deepEqual(await backlog.add('New'), ['T03']);
  });

  it('does not edit a file with a merge conflict', async () => {
    const backlog = project({ 'T01-a.md': taskText('01', 'A', { body: '<<<<<<< HEAD\nx\n=======\ny\n>>>>>>> b\n' }) });
    assert.match(await backlog.refused('unreadable', 'claim', { id: 'T01' }), /merge conflict/);
  });

  it('reports a symbolic link instead of following it', async function () {
    if (process.platform === 'win32') this.skip();
    const backlog = project({ 'T01-a.md': taskText('01', 'A') });
    symlinkSync(path.join(backlog.folder, 'T01-a.md'), path.join(backlog.folder, 'T02-b.md'));
    assert.match((await backlog.store.read()).unreadable[0].message, /link/);
  });
});

describe('settings', () => {
  it('map statuses of their own to states', async () => {
    const backlog = project({
      'settings.yml': '---\nstatuses:\n  QA: review\ntypes: docs\n',
      'T01-a.md': taskText('01', 'A', { status: 'qa' }),
    });
    assert.equal((await backlog.task('1')).state, 'review');
    await backlog.add({ title: 'B', type: 'docs' });
  });

  for (const [text, message] of [
    ['claimMinutes: soon', /line 1: "claimMinutes" must be a number/],
    ['review: true\nstatuses:\n  qa: testing', /line 3: "qa" must be one of the states/],
    ['statuses:\n  todo: done', /built-in status keeps its state/],
    ['version: 2', /newer Dotbacklog/],
    ['dialect: klingon', /"dialect" must be one of/],
    ['a: [', /Invalid YAML/],
  ]) {
    it(`are refused with the cause: ${JSON.stringify(text)}`, async () => {
      assert.match(await project({ 'settings.yml': text }).refused('bad_settings', 'list'), message);
    });
  }

  it('are added by the first write to an empty folder, and not by a read', async () => {
    const backlog = project({ 'settings.yml': undefined });
    await backlog.ok('brief');
    assert.deepEqual(backlog.files(), {});
    await backlog.add('First');
    assert.deepEqual(Object.keys(backlog.files()), ['T01-first.md', 'settings.yml']);
  });

  for (const [files, owner] of [
    [{ 'config.json': '{}' }, /backlog-mcp/],
    [{ 'tasks/TASK-0001.md': '---\nid: TASK-0001\n---\n' }, /backlog-mcp/],
    [{ 'items.sqlite': '' }, /another tool \(it has items\.sqlite\)/],
  ]) {
    it(`are not added to another tool's folder, which is left alone: ${Object.keys(files)}`, async () => {
      const backlog = project({ 'settings.yml': undefined, ...files });
      assert.match(await backlog.refused('foreign', 'create', { tasks: [{ title: 'A' }] }), owner);
      assert.equal(existsSync(path.join(backlog.folder, '.state')), false);
    });
  }
});
