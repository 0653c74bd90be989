import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { releaseTask } from '../../src/operations/claims/release';
import { revokeApprovals } from '../../src/operations/proof/approveCommands';
import { cli, isRunning } from '../support/processes';
import { runnable, VERIFY } from '../support/runs';
import { until } from '../support/until';

const allEnded = (pids) => until(() => !pids.some(isRunning));

describe('an unattended run', () => {
  for (const flags of [[], ['--parallel', '2']])
    it(`takes a small graph to the right end ${flags.join(' ')}`, async () => {
      const backlog = await runnable([
        { title: 'succeed', alias: 'first' },
        { title: 'lie', alias: 'liar' },
        { title: 'flaky T01', dependencies: ['first'] },
        { title: 'succeed T02', dependencies: ['liar'] },
      ]);
      const report = await backlog.run([...flags, '--attempts', '2']);
      assert.deepEqual([report.code, report.stopped, report.attempts], [5, 'finished', 5], report.why);
      assert.deepEqual(await backlog.states(), { T01: 'done', T02: 'blocked', T03: 'done', T04: 'todo' });
      assert.deepEqual(
        [backlog.has('T01.txt'), backlog.has('T03.txt'), (await backlog.store.read()).claims.size],
        [true, true, 0],
      );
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
        // Set-up that is not committed is lent to the worktree, and must stay out of every commit.
        if (flags.length > 0 && signal === 'SIGKILL') await cli(backlog.root, 'setup', 'claude');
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
        assert.equal(backlog.git('log', '--all', '--', '.mcp.json'), '');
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
    await revokeApprovals(backlog.person, [VERIFY]);
    assert.equal((await backlog.run()).error.code, 'unapproved');
    assert.deepEqual(backlog.started(), []);
    assert.equal((await backlog.run(['--allow-verify'])).tasks[0].result, 'done');
  });
});
