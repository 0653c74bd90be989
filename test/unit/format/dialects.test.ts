import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { diagnose, makeRepairs } from '../../../src/operations/doctor/doctor';
import { archiveTasks, deleteTasks, restoreTasks } from '../../../src/operations/editing/archive';
import { editTasks } from '../../../src/operations/editing/edit';
import { undoLastChange } from '../../../src/operations/editing/undo';
import { selectTasks } from '../../../src/tasks/model/idPatterns';
import { Project, project } from '../../support/project';
import { scratchFolder } from '../../support/scratch';

const task = (id, status = 'To Do', extra = '') => `---\nid: ${id}\ntitle: A\nstatus: ${status}\n${extra}---\n`;

for (const [dialect, shelf] of Object.entries({ native: '', 'go-backlog': '', 'backlog-md': 'tasks/' })) {
  describe(`in the ${dialect} dialect`, () => {
    const settings = `dialect: ${dialect}\nstatuses: {qa: review}\ndefinitionOfDone: [Tests pass]\n`;

    it('every field, state and operation works', async () => {
      const backlog = project({ 'settings.yml': settings });
      const [epic, sub, later] = await backlog.add(
        { title: 'Epic', alias: 'e' },
        { title: 'Sub', parent: 'e', criteria: ['One'] },
        { title: 'Later', dependencies: ['e'] },
      );
      const fields = {
        title: 'New',
        type: 'epic',
        priority: 'critical',
        due: '2026-04-01T10:00Z',
        start: '2026-01-01',
        verify: ['make'],
        files: ['src/**'],
        review: true,
        labels: ['a'],
        assignee: ['b'],
        description: '`d`',
        plan: 'p',
        notes: 'n',
      };
      const [edited] = await editTasks(backlog.person, [later], fields);
      assert.deepEqual({ ...edited, ...fields }, edited);
      for (const [status, state] of [
        ['draft'],
        ['blocked'],
        ['qa', 'review'],
        ['review'],
        ['cancelled'],
        ['in-progress'],
        ['todo'],
      ]) {
        await editTasks(backlog.person, [later], { status });
        assert.equal((await backlog.task(later)).state, state ?? status);
      }
      await editTasks(backlog.person, [later], {
        type: '',
        priority: '',
        due: '',
        start: '',
        verify: [],
        files: [],
        review: false,
      });
      assert.doesNotMatch(backlog.text((await backlog.task(later)).file), /## Tracking/);

      await backlog.ok('edit', { id: sub, addCriteria: ['Two'] });
      await backlog.finish(sub);
      const { task: done } = await backlog.ok('view', { id: sub });
      assert.deepEqual(
        [done.proof, done.criteria.map(({ text }) => text), done.definitionOfDone],
        ['proven', ['One', 'Two'], [{ number: 3, text: 'Tests pass', checked: true, evidence: 'saw 3' }]],
      );
      assert.deepEqual(
        (await backlog.finish(epic)).unblocked.map(({ id }) => id),
        [later],
      );
      assert.deepEqual(
        selectTasks(await backlog.store.read(), ['1.*']).map(({ id }) => id),
        [sub],
      );

      const before = backlog.files();
      await archiveTasks(backlog.person, [epic]);
      await restoreTasks(backlog.person, [epic]);
      assert.equal((await backlog.ok('view', { id: sub })).task.proof, 'proven');
      await deleteTasks(backlog.person, [epic]);
      for (let undone = 0; undone < 3; undone++) await undoLastChange(backlog.person);
      assert.deepEqual(backlog.files(), before);
    });

    it('a task can be archived beside a namesake, and is the one that is restored', async () => {
      const [name, archive] = shelf ? ['task-3 - A.md', 'archive/tasks/'] : ['T03-a.md', 'archived/'];
      for (const old of [name, name.replace('.md', '0.md'), name.replace('.md', 'z.md')]) {
        const namesake = task(3, 'done', 'labels: [old]\n');
        const backlog = project({ 'settings.yml': settings, [shelf + name]: task(3), [archive + old]: namesake });
        await backlog.add({ title: 'Sub', parent: '3' });
        await archiveTasks(backlog.person, ['3']);
        const [restored, ...subtasks] = await restoreTasks(backlog.person, ['3']);
        assert.deepEqual([restored.labels, subtasks.length, backlog.text(archive + old)], [[], 1, namesake]);
        if (dialect === 'go-backlog') assert.equal(restored.file, name);
      }
    });

    it('a deleted task leaves no Markdown file for another tool to list', async () => {
      const backlog = project({ 'settings.yml': settings });
      await deleteTasks(backlog.person, await backlog.add('A'));
      assert.deepEqual(
        readdirSync(backlog.folder, { recursive: true }).filter((file) => /\.md$/.test(file)),
        [],
      );
      assert.equal((await restoreTasks(backlog.person, [], await backlog.store.deleted()))[0].title, 'A');
    });

    it('an id such as ../x leads no write out of the backlog', async () => {
      const backlog = project({ 'settings.yml': settings, [`${shelf}odd.md`]: task('../../../x') });
      await backlog.ok('edit', { id: '../../../x', title: '../../y' });
      await backlog.add({ title: '../z', parent: '../../../x' });
      await archiveTasks(backlog.person, ['../../../x']);
      await deleteTasks(backlog.person, ['../../../x']);
      assert.equal((await restoreTasks(backlog.person, [], await backlog.store.deleted())).length, 2);
      assert.deepEqual(readdirSync(backlog.root), ['.backlog']);
      assert.equal(Object.keys(backlog.files()).length, 3);
    });
  });
}

describe("Backlog.md's folders", () => {
  /** `files` are paths from the project's root. */
  function at(files) {
    const made = project(Object.fromEntries(Object.entries(files).map(([file, text]) => [`../${file}`, text])));
    rmSync(path.join(made.root, '.backlog', 'settings.yml'));
    if (readdirSync(path.join(made.root, '.backlog')).length === 0) rmSync(path.join(made.root, '.backlog'), { recursive: true });
    return new Project(made.root);
  }
  const created = async (backlog, input = 'New') => (await backlog.ok('view', { id: (await backlog.add(input))[0] })).task;

  for (const [name, files, expected] of [
    ['in backlog/', { 'backlog/config.yml': 'project_name: x\n' }, 'backlog/tasks/task-1 - New.md'],
    [
      'in .backlog/, beside an unrelated backlog/',
      { '.backlog/config.yaml': 'project_name: x\n', 'backlog/ideas.md': 'x' },
      '.backlog/tasks/task-1 - New.md',
    ],
    [
      'where the root config points',
      {
        'backlog.config.yml': 'project_name: x\nbacklog_directory: docs/work\ntask_prefix: "Web"\nzero_padded_ids: 3\n',
        'docs/work/readme.md': '',
      },
      'docs/work/tasks/web-001 - New.md',
    ],
    [
      'without config',
      { 'backlog/tasks/app-07 - A.md': task('APP-07'), 'backlog/archive/tasks/app-09 - A.md': task('APP-09') },
      'backlog/tasks/app-10 - New.md',
    ],
    [
      'with a config that is not YAML',
      { 'backlog/config.yml': 'project_name: a: "b\nlabels: [\ntask_prefix: x\n' },
      'backlog/tasks/x-1 - New.md',
    ],
  ]) {
    it(`are found ${name}, and get no settings of ours`, async () => {
      const backlog = at(files);
      assert.equal((await created(backlog)).path, expected);
      assert.equal(backlog.files()['settings.yml'], undefined);
    });
  }

  it('name their dialect in settings that we add', async () => {
    const backlog = at({ 'backlog/config.yml': 'project_name: x\n' });
    await backlog.store.initialise(backlog.person.actor);
    assert.match(backlog.text('settings.yml'), /^dialect: backlog-md$/m);
  });

  it('are not followed out of the project', async function () {
    const outside = scratchFolder();
    await at({ 'backlog.config.yml': `project_name: x\nbacklog_directory: ${JSON.stringify(outside)}\n` }).call('create', {
      tasks: [{ title: 'A' }],
    });
    if (process.platform === 'win32') this.skip();
    for (const link of ['tasks', '.locks']) {
      const backlog = at({ 'backlog/config.yml': 'project_name: x\n' });
      symlinkSync(outside, path.join(backlog.folder, link));
      assert.match(await backlog.refused('refused', 'create', { tasks: [{ title: 'A' }] }), /outside the backlog/);
    }
    mkdirSync(path.join(outside, 'proof'));
    assert.deepEqual(readdirSync(outside), ['proof']);
  });

  it('have their own statuses, of which the last is done', async () => {
    const backlog = at({
      'backlog/config.yml': 'statuses: [Icebox, Backlog, Building, QA, In Review, Shipped]\ndefault_status: Backlog\n',
    });
    assert.equal((await created(backlog)).status, 'Backlog');
    assert.equal((await backlog.ok('claim')).task.status, 'Building');
    await backlog.refused('gate', 'edit', { id: '1', status: 'Shipped' });
    assert.equal((await backlog.ok('complete', { id: '1', summary: 's' })).task.status, 'Shipped');
    assert.deepEqual(
      [...(await backlog.store.read()).settings.statuses].join(' '),
      'Icebox,draft Backlog,todo Building,in-progress QA,in-progress blocked,blocked In Review,review Shipped,done cancelled,cancelled',
    );
  });

  it('have completed, archived, draft and nested tasks, odd ids, and references under an old prefix', async () => {
    const backlog = at({
      'backlog/config.yml': 'project_name: x\ntask_prefix: back\n',
      'backlog/completed/back-1 - A.md': task('BACK-1'),
      'backlog/archive/tasks/back-2 - Old.md': task('BACK-2', "Won't Do"),
      'backlog/tasks/back-2 - A.md': task('back-2', 'to do', 'dependencies:\n  - task-1\nonStatusChange: touch ran\n'),
      'backlog/tasks/epics/back-epic-4 - Odd.md': '# Odd\n',
      'backlog/tasks/back-2.01 - A.md': task('BACK-2.01', 'Done', 'parent_task_id: task-2\ndue_date: 01/02/26\n'),
      'backlog/drafts/draft-1 - A.md': task('DRAFT-1'),
      'backlog/docs/doc-1 - Guide.md': 'Not a task',
    });
    const { tasks, problems } = await backlog.ok('list', { all: true });
    assert.equal(problems, undefined);
    assert.deepEqual(
      tasks.map(({ id, state, parent, archived, ready }) =>
        [id, state, parent, archived && 'archived', ready && 'ready'].filter(Boolean).join(' '),
      ),
      [
        'BACK-1 done',
        'BACK-2 cancelled archived',
        'BACK-2 todo ready',
        'BACK-2.01 done BACK-2',
        'BACK-EPIC-4 todo ready',
        'DRAFT-1 draft',
      ],
    );
    assert.equal((await backlog.task('2.1')).due, '2026-02-01');
    await backlog.finish('task-2');
    await editTasks(backlog.person, ['1'], { status: 'In Progress' });
    await archiveTasks(backlog.person, ['draft-1']);
    assert.deepEqual(
      Object.keys(backlog.files()).filter((file) => /-1 - A/.test(file)),
      ['archive/drafts/draft-1 - A.md', 'tasks/back-1 - A.md'],
    );
    assert.match(backlog.text('tasks/back-2 - A.md'), /- task-1\nonStatusChange: touch ran\n/);
    assert.deepEqual(readdirSync(backlog.root), ['backlog']);
  });

  it('have comments, old and new, which are read as notes', async () => {
    const old =
      '<!-- COMMENT:BEGIN -->\nindex: 1\nauthor: @a\ncreated: 2025-01-01 10:00\n\nFirst\n---\n## Heading\n<!-- COMMENT:END -->\n';
    const body = `## Comments\n\n<!-- COMMENTS:BEGIN -->\n${old}\ncreated: 2025-01-02 10:00\n---\nSecond\n\nauthor: not\n---\n<!-- COMMENTS:END -->\n`;
    const backlog = at({ 'backlog/tasks/task-1 - A.md': task('TASK-1') + body });
    await backlog.ok('log', { id: '1', kind: 'note', text: 'Third' });
    const { activity, sections } = await backlog.task('1');
    assert.deepEqual(
      [activity.map(({ actor, text }) => [actor?.name, text]), sections],
      [
        [
          ['@a', 'First\n---\n## Heading'],
          [undefined, 'Second\n\nauthor: not'],
          ['copilot', 'Third'],
        ],
        [],
      ],
    );
  });

  const FILE = 'tasks/task-1 - A.md';
  const withBody = (body) => at({ [`backlog/${FILE}`]: task('TASK-1') + body });

  it('have our sections above a description without markers, and their own in order', async () => {
    const backlog = withBody('\n## Description\n\nText\n\n## Acceptance Criteria\n- [ ] One\n');
    await backlog.ok('edit', { id: '1', verify: 'make' });
    await backlog.ok('edit', { id: '1', plan: 'Plan' });
    assert.deepEqual(backlog.text(FILE).match(/(?<=^## ).*/gm), [
      'Activity',
      'Tracking',
      'Description',
      'Acceptance Criteria',
      'Implementation Plan',
    ]);
  });

  it('get no numbers in a list without markers, where that tool takes them for text', async () => {
    const backlog = withBody('## Acceptance Criteria\n- [ ] One\n');
    await backlog.ok('edit', { id: '1', addCriteria: ['Two', '#7 is fixed'] });
    assert.match(backlog.text(FILE), /- \[ \] One\n- \[ \] Two\n- \[ \] #3 #7 is fixed\n/);
  });

  it("have a draft renumbered when it shares a task's id, though it is older", async () => {
    for (const shelf of ['tasks', 'completed']) {
      const backlog = at({
        'backlog/drafts/task-1 - A.md': task('TASK-1', 'To Do', 'created_date: 2025-01-01\n'),
        [`backlog/${shelf}/task-1 - A.md`]: task('TASK-1', 'Done', 'created_date: 2025-06-01\n'),
      });
      await makeRepairs(backlog.person, await diagnose(backlog.store));
      assert.equal((await backlog.task('1')).file, `${shelf}/task-1 - A.md`);
    }
  });

  it('lose a status of ours at our next write, once that tool has changed its stand-in', async () => {
    const backlog = withBody('');
    const theySet = (status) => backlog.write(FILE, backlog.text(FILE).replace(/^status: .*/m, `status: ${status}`));
    await editTasks(backlog.person, ['1'], { status: 'cancelled' });
    theySet('To Do');
    await editTasks(backlog.person, ['1'], { priority: 'high' });
    assert.doesNotMatch(backlog.text(FILE), /## Tracking/);
    theySet('Done');
    assert.equal((await backlog.task('1')).state, 'done');
  });

  it('take a comment under a Comments heading that has only free text, and keep showing that', async () => {
    const backlog = withBody('## Comments\n\nAda said so.\n');
    for (const text of ['One', 'Two']) await backlog.ok('log', { id: '1', kind: 'note', text });
    assert.match(backlog.text(FILE), /## Comments\n\nAda said so.\n\n## Comments\n\n<!-- COMMENTS:BEGIN -->/);
    const { activity, sections } = await backlog.task('1');
    assert.deepEqual(
      [activity.map(({ text }) => text), sections],
      [['One', 'Two'], [{ heading: 'Comments', text: 'Ada said so.' }]],
    );
  });

  it('have a new criterion inside the markers, which take in a stray one so that numbers stay', async () => {
    const backlog = withBody('## Acceptance Criteria\n<!-- AC:BEGIN -->\n- [ ] #1 One\n<!-- AC:END -->\n- [ ] Outside\n');
    await backlog.ok('edit', { id: '1', addCriteria: ['New'] });
    assert.match(
      backlog.text(FILE),
      /BEGIN -->\n- \[ \] #1 One\n- \[ \] #2 Outside\n- \[ \] #3 New\n<!-- AC:END -->\n\n## Activity/,
    );
  });

  it('get a Description heading when an introduction is replaced', async () => {
    const backlog = withBody('\n# A\n\nIntro\n\n## Acceptance Criteria\n- [ ] One\n');
    await backlog.ok('edit', { id: '1', description: 'Fresh' });
    assert.match(
      backlog.text(FILE),
      /# A\n\n## Description\n\n<!-- SECTION:DESCRIPTION:BEGIN -->\nFresh\n.*END -->\n\n## Acceptance/,
    );
  });

  it('get id, title and status when a file first gains front matter', async () => {
    for (const [typed, shown, state] of [
      ['Done', 'Done', 'done'],
      ['Blocked', 'To Do', 'blocked'],
    ]) {
      const backlog = at({ [`backlog/${FILE}`]: `# Plain\n\n**Status:** ${typed}\n` });
      await editTasks(backlog.person, ['1'], { addLabels: ['x'] });
      assert.match(backlog.text(FILE), new RegExp(`^---\nid: TASK-1\ntitle: Plain\nstatus: ${shown}\n`));
      assert.equal((await backlog.task('1')).state, state);
    }
  });
});
