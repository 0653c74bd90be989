import assert from 'node:assert/strict';
import { claimTask } from '../../../src/operations/claims/claim';
import { releaseTask } from '../../../src/operations/claims/release';
import { editTasks } from '../../../src/operations/editing/edit';
import { project, taskText } from '../../support/project';

async function withTasks(...tasks) {
  const backlog = project();
  await backlog.add(...tasks);
  return backlog;
}
const readyIds = async (backlog) => (await backlog.ok('list', { ready: true })).tasks.map(({ id }) => id);

describe('readiness', () => {
  it('orders by priority, due date, how much a task unblocks, and id', async () => {
    const backlog = await withTasks(
      'plain',
      'unblocks one',
      'unblocks two',
      'due',
      { title: 'high', priority: 'high' },
      { title: 'low', priority: 'low' },
      'plain too',
    );
    await backlog.add(
      { title: 'x', dependencies: ['2'] },
      { title: 'y', dependencies: ['3'], alias: 'y' },
      { title: 'z', dependencies: ['y'] },
    );
    await backlog.ok('edit', { id: '4', due: '2026-04-01' });
    assert.deepEqual(await readyIds(backlog), ['T05', 'T04', 'T03', 'T02', 'T01', 'T07', 'T06']);
    assert.equal((await backlog.ok('claim')).task.id, 'T05');
  });

  it("waits for subtasks, and for its ancestors' dependencies", async () => {
    const backlog = await withTasks(
      { title: 'first', alias: 'a' },
      { title: 'epic', alias: 'b', dependencies: ['a'] },
      { title: 'child', parent: 'b' },
    );
    assert.match(await backlog.refused('not_ready', 'claim', { id: '2.1' }), /waits for T01/);
    assert.deepEqual(
      (await backlog.finish('1')).unblocked.map(({ id }) => id),
      ['T02.01'],
    );
    assert.match(await backlog.refused('not_ready', 'claim', { id: '2' }), /1 open subtask \(T02\.01\)/);
    assert.deepEqual(
      (await backlog.finish('2.1')).unblocked.map(({ id }) => id),
      ['T02'],
    );
  });

  it('takes a cancelled dependency as settled, and a missing one as open', async () => {
    const backlog = project({
      'T01-a.md': taskText('01', 'A', { status: 'cancelled' }),
      'T02-b.md': taskText('02', 'B', { extra: 'dependencies: [T01]' }),
      'T03-c.md': taskText('03', 'C', { extra: 'dependencies: [T04]' }),
    });
    assert.deepEqual(await readyIds(backlog), ['T02']);
    assert.match(await backlog.refused('not_ready', 'claim', { id: '3' }), /T04 \(missing\)/);
    assert.deepEqual(await backlog.add('Not the missing one'), ['T05']);
  });

  it('waits for a subtask whose file cannot be read', async () => {
    const backlog = project({ 'T01-a.md': taskText('01', 'A'), 'T01.01-b.md': '---\n[' });
    assert.match(await backlog.refused('not_ready', 'claim', { id: '1' }), /T01\.01/);
  });

  it('waits for the start time', async () => {
    const backlog = await withTasks('A');
    await backlog.ok('edit', { id: '1', start: '2026-03-01T10:00Z' });
    assert.match(await backlog.refused('not_ready', 'claim'), /1 waiting/);
    backlog.pass(60);
    assert.deepEqual(await readyIds(backlog), ['T01']);
  });

  it('refuses cycles, naming them', async () => {
    const backlog = await withTasks(
      { title: 'a', alias: 'a' },
      { title: 'b', alias: 'b', dependencies: ['a'] },
      { title: 'c', dependencies: ['b'] },
      { title: 'sub', parent: 'a' },
    );
    for (const [edit, cycle] of [
      [{ id: '1', addDependencies: ['3'] }, 'T01 -> T03 -> T02 -> T01'],
      [{ id: '1', addDependencies: ['1'] }, 'T01 -> T01'],
      [{ id: '1.1', addDependencies: ['1'] }, 'T01.01 -> T01 -> T01.01'],
      [{ id: '1', addDependencies: ['1.1'] }, 'T01 -> T01.01 -> T01'],
      [{ id: '1', parent: '1.1' }, 'T01 -> T01.01 -> T01'],
      [{ id: '2', parent: '1' }, 'T02 -> T01 -> T02'],
    ]) {
      assert.ok((await backlog.refused('cycle', 'edit', edit)).endsWith(`: ${cycle}.`), cycle);
    }
    await backlog.refused('cycle', 'create', {
      tasks: [
        { title: 'x', alias: 'x', dependencies: ['y'] },
        { title: 'y', alias: 'y', dependencies: ['x'] },
      ],
    });
    await backlog.refused('cycle', 'create', { tasks: [{ title: 'x', alias: 'x', parent: 'x' }] });
  });
});

describe('a claim', () => {
  it('sets status and assignee, and is refused to all others, namesakes included', async () => {
    const backlog = await withTasks('A');
    const { task, claim } = await backlog.ok('claim');
    assert.deepEqual([task.status, task.assignee, task.holder], ['in-progress', ['copilot'], 'copilot']);
    assert.ok(!backlog.text('T01-a.md').includes(claim));
    assert.match(await backlog.refused('held', 'claim', { id: '1' }), /held by copilot.*"resume":true/);
    assert.doesNotMatch(await backlog.refused('held', 'claim', { id: '1', agent: 'claude', resume: true }), /resume/);
    await assert.rejects(claimTask(backlog.person, { id: '1' }), { code: 'held' });
    for (const [tool, input] of Object.entries({
      complete: { summary: 's' },
      release: { outcome: 'paused', reason: 'r' },
      edit: { status: 'todo' },
    })) {
      await backlog.refused('not_holder', tool, { id: '1', agent: 'claude', ...input });
    }
    await backlog.refused('not_holder', 'edit', { id: '1', agent: 'claude', assignee: ['claude'] });
  });

  it('is taken back by resume, which voids the old token and the bare name', async () => {
    const backlog = await withTasks('A', 'B');
    const first = await backlog.ok('claim');
    const second = await backlog.ok('claim', { resume: true });
    assert.equal(second.task.id, 'T01');
    assert.match(
      await backlog.refused('not_holder', 'complete', { id: '1', summary: 's', claim: first.claim }),
      /token is not valid/,
    );
    assert.match(
      await backlog.refused('not_holder', 'complete', { id: '1', summary: 's' }),
      /more than one holder named copilot/,
    );
    await backlog.ok('complete', { id: '1', summary: 's', claim: second.claim });
  });

  it('outlasts a long silence, while that of a crashed agent lapses and is offered with its checkpoint', async () => {
    const backlog = await withTasks('Slow build', 'Crashes');
    await backlog.ok('claim', { id: '1' });
    await backlog.ok('claim', { id: '2' });
    await backlog.ok('log', { id: '2', kind: 'checkpoint', text: 'Parser done', next: 'The writer' });
    for (let minutes = 0; minutes < 120; minutes += 20) {
      assert.deepEqual(await readyIds(backlog), []);
      backlog.pass(20);
      await backlog.ok('view', { id: '1' });
    }
    const brief = await backlog.ok('brief', { agent: 'claude' });
    assert.deepEqual(
      brief.ready.map(({ id, checkpoint }) => [id, checkpoint]),
      [['T02', 'Parser done\nNext: The writer']],
    );
    assert.equal((await backlog.ok('claim', { agent: 'claude' })).task.checkpoint.text, 'Parser done\nNext: The writer');
    await backlog.refused('not_holder', 'complete', { id: '2', summary: 'Back from the dead' });
    await backlog.ok('complete', { id: '1', summary: 'Built' });
  });

  it('is renewed even by a refused call, and revived by its holder if nobody took it', async () => {
    const backlog = await withTasks({ title: 'A', criteria: ['x'] });
    await backlog.ok('claim');
    backlog.pass(100);
    await backlog.refused('gate', 'complete', { id: '1', summary: 's' });
    backlog.pass(100);
    await backlog.refused('held', 'claim', { id: '1', agent: 'claude' });
    backlog.pass(100);
    await backlog.ok('check', { id: '1', criterion: 1, evidence: 'e' });
    await backlog.refused('held', 'claim', { id: '1', agent: 'claude' });
  });

  it('lapses although a namesake of its crashed holder keeps calling', async () => {
    const backlog = await withTasks('Crashes', 'B');
    await backlog.ok('claim');
    await backlog.finish('2');
    for (let calls = 0; calls < 4; calls++) {
      backlog.pass(30);
      await backlog.ok('brief');
    }
    assert.deepEqual(await readyIds(backlog), ['T01']);
  });

  it('tells a displaced holder so, even on a write that needs no claim', async () => {
    const backlog = await withTasks('A');
    const { claim } = await backlog.ok('claim');
    await backlog.ok('claim', { resume: true });
    await backlog.refused('not_holder', 'edit', { id: '1', plan: 'Stale', claim });
    await backlog.refused('not_holder', 'log', { id: '1', kind: 'note', text: 'Stale', claim });
    await backlog.refused('not_holder', 'log', { id: '1', kind: 'checkpoint', text: 'Not mine', agent: 'claude' });
  });

  it('gives the task back to its earlier assignees on release', async () => {
    const backlog = project({ 'T01-a.md': taskText('01', 'A', { extra: 'assignee: [ada, bob]' }) });
    await backlog.ok('claim');
    await backlog.ok('release', { id: '1', outcome: 'paused', reason: 'r' });
    assert.deepEqual((await backlog.task('1')).assignee, ['ada', 'bob']);
  });

  it('lapses after the claimMinutes of the settings', async () => {
    const backlog = project({ 'settings.yml': 'claimMinutes: 5', 'T01-a.md': taskText('01', 'A') });
    await backlog.ok('claim');
    backlog.pass(5);
    await backlog.ok('claim', { agent: 'claude' });
  });

  it('is not needed by the assignee of a task in progress', async () => {
    const backlog = project({ 'T01-a.md': taskText('01', 'A', { status: 'in-progress', extra: 'assignee: "@Claude"' }) });
    backlog.pass(10_000);
    await backlog.refused('held', 'claim', { id: '1' });
    await backlog.ok('complete', { id: '1', summary: 's', agent: 'claude' });
  });

  it('ends with a release, whose outcome sets the status', async () => {
    const backlog = await withTasks('A', 'B', 'C');
    for (const [id, outcome] of Object.entries({ 1: 'paused', 2: 'failed', 3: 'blocked' })) {
      await backlog.ok('claim', { id });
      await backlog.ok('release', { id, outcome, reason: `because ${outcome}` });
    }
    assert.deepEqual(await readyIds(backlog), ['T01', 'T02']);
    assert.deepEqual((await backlog.task('1')).assignee, []);
    assert.deepEqual(
      (await backlog.ok('brief')).blockers.map(({ reason }) => reason),
      ['because blocked'],
    );
    await backlog.refused('not_ready', 'claim', { id: '3' });
  });

  it('ends when a person releases, moves or reassigns the task', async () => {
    for (const act of [
      ({ person }) => releaseTask(person, '1', 'paused', ''),
      ({ person }) => editTasks(person, ['1'], { status: 'todo' }),
      ({ person }) => editTasks(person, ['1'], { assignee: ['bob'] }),
      (backlog) => backlog.write('T01-a.md', backlog.text('T01-a.md').replace('[copilot]', '[bob]')),
    ]) {
      const backlog = await withTasks('A');
      const { claim } = await backlog.ok('claim');
      await act(backlog);
      await backlog.refused('not_holder', 'complete', { id: '1', summary: 's', claim });
    }
  });
});
