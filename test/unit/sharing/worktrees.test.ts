import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { releaseTask } from '../../../src/operations/claims/release';
import { startInWorktree } from '../../../src/operations/claims/startInWorktree';
import { archiveTasks, deleteTasks, restoreTasks } from '../../../src/operations/editing/archive';
import { editTasks } from '../../../src/operations/editing/edit';
import { undoLastChange } from '../../../src/operations/editing/undo';
import { sharedScope } from '../../../src/tasks/claims/fileOverlap';
import { Project, project } from '../../support/project';

const readyIds = async (backlog) => (await backlog.ok('list', { ready: true })).tasks.map(({ id }) => id);

describe('worktrees', () => {
  let main;
  let other;
  beforeEach(async () => {
    main = project();
    await main.add({ title: 'A', alias: 'a' }, { title: 'B', dependencies: ['a'] }, 'C');
    main.commitAll();
    other = main.addWorktree('other');
  });

  it('share claims and ids, and say where a task is held', async () => {
    await other.ok('claim', { agent: 'claude' });
    assert.match(await main.refused('held', 'claim', { id: '1' }), /claude in worktree other/);
    assert.equal((await main.ok('claim')).task.id, 'T03');
    assert.deepEqual([await other.add('D'), await main.add('E')], [['T04'], ['T05']]);
  });

  it('get the writes of an agent that claimed there, and the reply says so', async () => {
    assert.equal((await main.ok('claim', { root: other.root })).root, other.root);
    assert.equal((await main.ok('complete', { id: '1', summary: 's' })).root, other.root);
    assert.deepEqual([(await other.task('1')).state, main.git('status', '--porcelain')], ['done', '']);
  });

  it("do not send a new claim to the worktree of a namesake's lapsed one", async () => {
    await other.ok('claim');
    main.pass(120);
    await main.ok('view', { id: '1' });
    assert.equal((await main.ok('claim', { id: '1' })).root, undefined);
    assert.equal((await main.task('1')).state, 'in-progress');
  });

  it('are the only other places that `root` can name', async () => {
    for (const root of [project().root, '..', '.backlog'])
      assert.match(await main.refused('invalid', 'list', { root }), /not a workspace folder/);
    for (const root of ['project', '.', main.root]) assert.equal((await main.ok('list', { root })).total, 3);
  });

  it('do not offer a task that is finished but not merged, nor its dependants until it is', async () => {
    await other.finish('1');
    assert.deepEqual(await readyIds(main), ['T03']);
    assert.match(await main.refused('not_ready', 'claim', { id: '1' }), /done in worktree other, which is not merged/);
    assert.match(await main.refused('not_ready', 'claim', { id: '2' }), /T01 \(done in worktree other, not merged\)/);
    await main.refused('not_ready', 'edit', { id: '1', status: 'cancelled' });
    other.commitAll();
    main.git('worktree', 'remove', other.root);
    main.git('pack-refs', '--all');
    assert.deepEqual(await readyIds(main), ['T03']);
    main.git('merge', '-q', 'other');
    assert.deepEqual(await readyIds(main), ['T02', 'T03']);
    main.write('T01-a.md', main.text('T01-a.md').replace('status: done', 'status: todo'));
    assert.deepEqual(await readyIds(main), ['T01', 'T03']);
  });

  it('do not offer a task that has been merged into another worktree, its own being gone', async () => {
    const third = main.addWorktree('third');
    await other.finish('1');
    other.commitAll();
    main.git('merge', '-q', 'other');
    main.git('worktree', 'remove', other.root);
    main.git('branch', '-d', 'other');
    assert.match(await third.refused('not_ready', 'claim', { id: '1' }), /done in branch main/);
  });

  it("do not offer a task that is archived or deleted elsewhere, or let a stale copy undo another's work", async () => {
    await archiveTasks(other.person, ['3']);
    await other.finish('1');
    for (const status of ['blocked', 'todo']) await editTasks(main.person, ['1'], { status });
    assert.deepEqual(await readyIds(main), []);
    await restoreTasks(other.person, ['3']);
    assert.deepEqual(await readyIds(main), ['T03']);
    await deleteTasks(other.person, ['3']);
    assert.deepEqual(await readyIds(main), []);
  });

  it('move a claim that is resumed in one of them', async () => {
    await main.ok('claim');
    await other.ok('claim', { id: '1', resume: true });
    assert.equal((await main.ok('claim', { id: '1', resume: true })).root, other.root);
  });

  it('do not offer a task that another branch of the same worktree has finished', async () => {
    await main.finish('1');
    main.git('switch', '-q', '-c', 'side');
    main.commitAll();
    main.git('switch', '-q', 'main');
    assert.equal((await main.ok('view', { id: '1' })).task.unmerged, 'done in branch side');
  });

  for (const [name, abandon] of Object.entries({
    'reverted there': () => other.git('checkout', '--', '.'),
    'thrown away with its worktree and branch': () => (
      main.git('worktree', 'remove', '--force', other.root),
      main.git('branch', '-D', 'other')
    ),
    'reopened there': () => editTasks(other.person, ['1'], { status: 'todo' }),
    'released by a person': () => releaseTask(main.person, '1', 'paused', ''),
  })) {
    it(`offer a task again whose work was ${name}`, async () => {
      await other.finish('1');
      await abandon();
      assert.deepEqual(await readyIds(main), ['T01', 'T03']);
    });
  }

  it('offer a task again whose completion was undone', async () => {
    await editTasks(other.person, ['1'], { status: 'done' });
    await undoLastChange(other.person);
    assert.deepEqual(await readyIds(main), ['T01', 'T03']);
  });

  it('bring a task that is blocked elsewhere to a person', async () => {
    await other.ok('claim');
    await other.ok('release', { id: '1', outcome: 'blocked', reason: 'No key' });
    assert.deepEqual(
      (await main.ok('brief')).blockers.map(({ reason }) => reason),
      ['blocked in worktree other (No key)'],
    );
    assert.deepEqual(await readyIds(main), ['T03']);
  });

  it('let no claim live on in a file once it has ended elsewhere', async () => {
    const { claim } = await other.ok('claim', { agent: 'a' });
    const complete = { id: '1', summary: 's', agent: 'a', claim };
    await releaseTask(main.person, '1', 'paused', '');
    await other.refused('not_holder', 'complete', complete);
    await main.ok('claim', { agent: 'b', id: '1' });
    other.pass(500);
    await other.refused('not_holder', 'complete', complete);
    await main.ok('complete', { id: '1', summary: 's', agent: 'b' });
    await other.refused('not_ready', 'complete', complete);
  });

  it('keep a claim although a copy that was not open is reopened', async () => {
    await other.ok('claim', { agent: 'a' });
    main.write('T01-a.md', main.text('T01-a.md').replace('status: todo', 'status: blocked'));
    await main.ok('edit', { id: '1', status: 'todo' });
    await main.refused('held', 'claim', { id: '1' });
  });
});

describe('starting in a worktree', () => {
  it('makes the branch and the worktree, claims there, and leaves this checkout as it was', async () => {
    const main = project();
    await main.add('Fix: "save" $(rm x) --force é');
    main.commitAll();
    const { store, branch } = await startInWorktree(main.person, {});
    const there = new Project(store.root);
    assert.deepEqual([branch, there.git('branch', '--show-current').trim()], Array(2).fill('task/T01-fix-save-rm-x-force-e'));
    assert.deepEqual([(await there.task('1')).assignee, main.git('status', '--porcelain')], [['Ada Lovelace'], '']);

    await releaseTask({ ...main.person, store }, '1', 'paused', '');
    assert.equal((await startInWorktree(main.person, { id: '1' })).store.root, store.root);
  });

  it('gives simultaneous starts a task each', async () => {
    const main = project();
    await main.add('A', 'B', 'C');
    main.commitAll();
    const started = await Promise.all([1, 2, 3].map(() => startInWorktree(new Project(main.root).person, {})));
    assert.deepEqual(started.map(({ task }) => task.id).sort(), ['T01', 'T02', 'T03']);
  });

  it('refuses an old branch that lacks changes to the task', async () => {
    const main = project();
    await main.add('A');
    main.commitAll();
    main.git('branch', 'task/T01-a');
    await main.ok('edit', { id: '1', addCriteria: ['New rule'] });
    await assert.rejects(startInWorktree(main.person, { commit: true }), /from earlier work/);
    assert.deepEqual(await readyIds(main), ['T01']);
  });

  it('wants the task committed, and can commit the backlog alone', async () => {
    const main = project({ '../code.txt': 'a' });
    main.commitAll();
    main.write('../code.txt', 'b');
    await main.add('New');
    await assert.rejects(startInWorktree(main.person, {}), /T01-new\.md\. Commit them first/);
    await startInWorktree(main.person, { commit: true });
    assert.equal(main.git('status', '--porcelain'), ' M code.txt\n');
  });

  it('leaves nothing behind when refused', async () => {
    const main = project({ '../.gitignore': '.backlog\n' });
    await main.add('Ignored');
    await assert.rejects(startInWorktree(main.person, {}), /not in a git repository/);
    main.commitAll();
    await assert.rejects(startInWorktree(main.person, {}), /not committed in this repository/);
    main.change({ '.gitignore': '' });
    main.commitAll();
    await assert.rejects(startInWorktree(main.person, { branch: '--force' }), /not a valid branch name/);
    assert.deepEqual([main.git('branch').trim(), existsSync(`${main.root}.worktrees`)], ['* main', false]);
  });
});

describe('file scopes', () => {
  for (const [a, b, expected] of [
    ['src/a.ts', './SRC\\a.ts:12-40', true],
    ['src/a.ts', 'src/b.ts', false],
    ['src', 'src/deep/a.ts', true],
    ['src/shed/**', 'src/sheds/**', false],
    ['src/**', '**/*.test.ts', true],
    ['src/*.ts', 'src/*.css', false],
    ['src/a*', 'src/*b', true],
    ['src/*.ts', 'src/deep/a.ts', false],
    ['{docs,src}/**/*.md', 'docs/a.md', true],
    ['src/v1.2', 'src/v1.2/x.ts', true],
    ['Makefile', '**/*.css', false],
    ['README.md', '**/*.ts', false],
    ['app/[id]/page.tsx', 'app/[id]/page.tsx', true],
  ]) {
    it(`${a} and ${b} ${expected ? 'overlap' : 'do not'}`, () =>
      assert.deepEqual(
        [sharedScope({ files: [a] }, { files: [b] }), sharedScope({ files: [b] }, { files: [a] })],
        expected ? [b, a] : [undefined, undefined],
      ));
  }

  it('are passed over by the next claim while somebody else holds them, and warned of by id', async () => {
    const backlog = project();
    await backlog.add({ title: 'A', files: ['src/**'] }, { title: 'B', files: ['src/b.ts'] }, { title: 'C', files: ['docs'] });
    await backlog.ok('claim', { agent: 'a' });
    assert.equal((await backlog.ok('claim', { agent: 'b' })).task.id, 'T03');
    assert.match(await backlog.refused('not_ready', 'claim', { agent: 'c' }), /1 touching files that others hold/);
    assert.deepEqual((await backlog.ok('claim', { agent: 'c', id: '2' })).warnings, ['a holds T01, which also touches src/**.']);
  });

  it("of a namesake's task come last", async () => {
    const backlog = project();
    await backlog.add({ title: 'A', files: ['src'] }, { title: 'B', files: ['src'] }, 'C');
    for (const id of ['T01', 'T03', 'T02']) assert.equal((await backlog.ok('claim')).task.id, id);
  });
});
