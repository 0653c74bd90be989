import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { releaseTask } from '../../src/operations/claims/release';
import { editTasks } from '../../src/operations/editing/edit';
import { cli, isRunning } from '../support/processes';
import { runnable } from '../support/runs';
import { until } from '../support/until';

const idOf = (number) => `T${String(number).padStart(2, '0')}`;
const allEnded = (pids) => until(() => !pids.some(isRunning));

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

  it('does not merge work that passes alone and fails together', async () => {
    const backlog = await runnable(['conflict', 'conflict']);
    const { tasks } = await backlog.run(['--parallel', '2'], { RIVALS: 'T01 T02', SEPARATELY: '1' });
    assert.deepEqual(
      tasks.map(({ result }) => result),
      ['done', 'blocked'],
    );
    assert.match(tasks[1].reason, /together with newer work, "node verify.js" failed/);
    assert.equal(backlog.has(`${tasks[1].id}.rival`), false);
  });

  for (const flags of [[], ['--parallel', '2']]) {
    const mode = flags.length > 0 ? 'in parallel' : 'in place';

    it(`makes one commit for each task ${mode}, without the leftovers of a failed one`, async () => {
      const backlog = await runnable(['crash', 'succeed']);
      await backlog.add({ title: 'succeed T02', criteria: ['There'], dependencies: ['T02'] });
      await backlog.run([...flags, '--commit', '--attempts', '1']);
      const log = backlog.git('log', '--reverse', '--format=%s|%b', '--name-only', '--', '*.txt', '*.half');
      assert.deepEqual(log.split(/\n+/).filter(Boolean), [
        'T02 succeed|Wrote T02.txt',
        'T02.txt',
        'T03 succeed T02|Wrote T03.txt',
        'T03.txt',
      ]);
      assert.equal(backlog.git('show', flags.length > 0 ? 'run/T01:T01.half' : 'stash^3:T01.half'), 'half\n');
      assert.equal(backlog.git('status', '--porcelain'), '');
    });

    for (const signal of ['SIGINT', 'SIGKILL']) {
      it(`ends its agent on ${signal} ${mode}, and the next run goes on from the checkpoint`, async function () {
        if (process.platform === 'win32' && signal === 'SIGINT') this.skip();
        const backlog = await runnable(['dawdle']);
        const { child, ended } = backlog.begin([...flags, '--commit']);
        const pids = await backlog.hangingPids('T01');
        assert.match((await backlog.run()).error.message, /Another run is under way/);
        child.kill(signal);
        const { code, stdout } = await ended;
        await allEnded(pids);
        if (signal === 'SIGINT') {
          assert.deepEqual([code, await backlog.states(), (await backlog.store.read()).claims.size], [130, { T01: 'todo' }, 0]);
          assert.match(stdout, /Stopped, because it was interrupted/);
          assert.match(
            (await backlog.said('T01', 'checkpoint')).at(-1),
            /^Wrote half\nNext: Write the rest\n[^]*Changed: T01.half$/,
          );
        }
        const report = await backlog.run([...flags, '--commit']);
        assert.deepEqual([report.code, report.attempts, await backlog.proof('T01')], [0, 1, 'proven'], JSON.stringify(report));
        assert.deepEqual([backlog.git('show', 'HEAD:T01.half'), await backlog.said('T01', 'failed')], ['half\n', []]);
      });
    }

    it(`goes on ${mode} after an agent has broken its task's file`, async () => {
      const backlog = await runnable(['vandal', 'succeed']);
      const { tasks } = await backlog.run(flags);
      assert.match(tasks.find(({ id }) => id === 'T01').reason, /T01 cannot be read/);
      assert.deepEqual([await backlog.proof('T02'), (await backlog.store.read()).claims.size], ['proven', 0]);
    });
  }

  it('keeps the claim alive, and ends the agent when a person takes the task', async () => {
    const backlog = await runnable(['hang'], 'claimMinutes: 0.05\n');
    const running = backlog.run();
    const pids = await backlog.hangingPids('T01');
    const claim = () => backlog.store.peek().claims.get('T01');
    await until(() => claim().renewedAt > claim().since + 3000);
    await releaseTask(backlog.person, 'T01', 'paused', 'Mine now');
    assert.equal((await running).tasks[0].reason, 'A person took it over');
    await allEnded(pids);
  });

  it('stops at its limits of attempts, progress and time', async () => {
    const backlog = await runnable(['succeed', 'lie', 'hang']);
    const stop = async (...flags) => {
      const { stopped, attempts, code } = await backlog.run(flags);
      return [stopped, attempts, code];
    };
    assert.deepEqual(await stop('--max-attempts', '1'), ['attempts', 1, 0]);
    assert.deepEqual(await stop('--max-stalls', '2'), ['stalled', 2, 5]);
    assert.deepEqual(await stop('--tasks', 'T02'), ['finished', 1, 5]);
    assert.equal((await stop('--max-minutes', '0.02'))[0], 'time');
    assert.deepEqual(await backlog.states(), { T01: 'done', T02: 'blocked', T03: 'todo' });
  });

  it('gives an agent its own claim again, releases others that it takes, and builds on no task that it cancels', async () => {
    const backlog = await runnable([{ title: 'greedy', priority: 'high' }, 'quitter']);
    await backlog.add({ title: 'succeed', dependencies: ['T02'] });
    const { remaining } = await backlog.run();
    assert.deepEqual(await backlog.states(), { T01: 'done', T02: 'cancelled', T03: 'todo' });
    assert.match(remaining[0].reason, /an agent cancelled T02/);
  });

  it('refuses at once what cannot work, and counts no failure', async () => {
    const backlog = await runnable(['succeed']);
    const missing = await cli(backlog.root, 'run', '--', 'no-such-agent');
    assert.match(missing.stdout, /The agent could not be started: .*no-such-agent/);
    assert.deepEqual([missing.code, await backlog.said('T01', 'failed')], [1, []]);
    writeFileSync(path.join(backlog.root, 'mine.txt'), '');
    assert.match((await backlog.run(['--commit'])).error.message, /your changes to mine.txt/);
    await backlog.store.changeApprovals(() => []);
    assert.equal((await backlog.run()).error.code, 'unapproved');
    assert.deepEqual(backlog.started(), []);
    assert.equal((await backlog.run(['--allow-verify'])).tasks[0].result, 'done');
  });
});
