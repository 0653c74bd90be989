import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { editTasks } from '../../src/operations/editing/edit';
import { runnable } from '../support/runs';

const idOf = (number) => `T${String(number).padStart(2, '0')}`;

/** Number: behaviour, and the tasks whose work it needs. */
// prettier-ignore
const GRAPH = {
  1: ['succeed'], 2: ['succeed'], 3: ['lie'], 4: ['conflict'], 5: ['conflict'], 6: ['crash', 1],
  7: ['succeed', 1], 8: ['flaky', 1, 2], 9: ['succeed', 3], 10: ['forge', 2], 11: ['grumpy', 7], 12: ['forgetful', 7, 8],
  13: ['succeed', 6, 7], 14: ['bluff', 8], 15: ['learner', 11], 16: ['succeed', 11, 12], 17: ['succeed', 9], 18: ['stuck', 12],
  19: ['succeed', 15, 16], 20: ['succeed', 16], 21: ['hang', 16], 22: ['succeed', 10], 23: ['succeed', 19], 24: ['succeed', 19, 20],
  25: ['succeed', 14, 20], 26: ['succeed', 18], 27: ['succeed', 21], 28: ['succeed', 23, 24], 29: ['succeed', 27, 28], 30: ['succeed', 28],
};
const BLOCKED = [3, 6, 10, 14, 18, 21];
const NEVER_READY = [9, 13, 17, 22, 25, 26, 27, 29];

async function driveGraph(flags, env) {
  const backlog = await runnable(
    Object.entries(GRAPH).map(([number, [behaviour, ...needs]]) => ({
      title: [behaviour, ...needs.map(idOf)].join(' '),
      alias: `n${number}`,
      dependencies: needs.map((need) => `n${need}`),
      priority: behaviour === 'conflict' ? 'high' : undefined,
      labels: [behaviour === 'hang' ? 'slow' : 'quick'],
    })),
  );
  // The agent that hangs gets a run of its own, so that the short time limit cannot catch one that is merely slow.
  const report = await backlog.run([...flags, '--label', 'quick', '--max-stalls', '30'], env);
  const hung = await backlog.run([...flags, '--task-minutes', '0.01']);
  assert.deepEqual([report.code, report.stopped, hung.code, hung.attempts], [5, 'finished', 5, 3], report.why);
  const expected = Object.fromEntries(
    Object.keys(GRAPH).map((key) => [
      idOf(key),
      BLOCKED.includes(+key) ? 'blocked' : NEVER_READY.includes(+key) ? 'todo' : 'done',
    ]),
  );
  const attempts = (id) => backlog.started().filter((each) => each === id).length;
  assert.deepEqual(['T01', 'T03', 'T08', 'T11', 'T12', 'T15', 'T18', 'T09'].map(attempts), [1, 3, 2, 1, 1, 2, 1, 0]);
  const reason = async (id) => (await backlog.said(id, 'blocked'))[0];
  assert.match(await reason('T03'), /^Failed 3 times\. The agent exited with code 0, and criterion #1 .* is not checked/);
  assert.match(await reason('T06'), /exited with code 3/);
  assert.match(await reason('T10'), /set the status to done in the file/);
  assert.match(await reason('T14'), /"node verify.js" failed, exit 1/);
  assert.equal(await reason('T18'), 'Needs a key');
  assert.match(await reason('T21'), /was stopped after/);
  assert.equal((await backlog.store.read()).claims.size, 0);
  assert.match(hung.remaining.find(({ id }) => id === 'T29').reason, /waits for T27/);
  for (const [id, state] of Object.entries(await backlog.states()))
    if (state === 'done') assert.deepEqual([await backlog.proof(id), backlog.has(`${id}.txt`)], ['proven', true], id);
  return { backlog, report, expected };
}

describe('an unattended run', () => {
  it('takes a graph of 30 tasks to the right end, one at a time', async () => {
    const { backlog, report, expected } = await driveGraph([]);
    assert.deepEqual(await backlog.states(), expected);
    assert.equal(backlog.git('rev-list', '--count', 'HEAD').trim(), '1');
    assert.equal(readFileSync(path.join(report.logs, 'T03-2.log'), 'utf8'), 'All done!\n');
    assert.match(readFileSync(path.join(report.logs, 'T16-1.md'), 'utf8'), /T11 .*\(done\): Wrote T11.txt/);
  });

  it('takes the same graph there in parallel, merging before dependants start, and keeping what conflicts', async () => {
    const { backlog, report, expected } = await driveGraph(['--parallel', '3'], { RIVALS: 'T04 T05' });
    const winner = readFileSync(path.join(backlog.root, 'shared.txt'), 'utf8').trim();
    const loser = winner === 'T04' ? 'T05' : 'T04';
    assert.deepEqual(await backlog.states(), { ...expected, [loser]: 'blocked' });
    assert.match(
      (await backlog.said(loser, 'blocked'))[0],
      new RegExp(`run/${loser}, which cannot be merged into main: it conflicts in shared.txt`),
    );
    assert.equal(backlog.git('show', `run/${loser}:shared.txt`), `${loser}\n`);
    assert.deepEqual([backlog.git('show', 'run/T06:T06.half'), backlog.has('T06.half')], ['half\n', false]);
    assert.deepEqual(backlog.git('branch', '--format=%(refname:short)').trim().split('\n'), ['main', `run/${loser}`, 'run/T06']);
    assert.deepEqual([backlog.git('status', '--porcelain'), existsSync(`${backlog.root}.worktrees`)], ['', false]);
    assert.deepEqual([...new Set(report.tasks.map(({ agent }) => agent))].sort(), ['bot-1', 'bot-2', 'bot-3']);

    assert.throws(() => backlog.git('merge', `run/${loser}`));
    assert.equal(backlog.git('diff', '--name-only', '--diff-filter=U'), 'shared.txt\n');
    backlog.git('merge', '--abort');
    await editTasks(backlog.person, [loser], { status: 'todo' });
    assert.equal((await backlog.run(['--parallel', '1'])).code, 0);
    const [, kept] = /is on the branch (\S+)\.$/.exec((await backlog.said(loser, 'note'))[0]);
    assert.deepEqual([await backlog.proof(loser), backlog.git('show', `${kept}:shared.txt`)], ['proven', `${loser}\n`]);
  });
});
