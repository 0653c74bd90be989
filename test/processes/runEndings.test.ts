import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { findOnPath } from '../../scripts/lib/run.mjs';
import { cli } from '../support/processes';
import { runnable, VERIFY } from '../support/runs';
import { scratchFolder } from '../support/scratch';

describe('an agent that fails at once, having changed nothing', () => {
  for (const flags of [[], ['--parallel', '2']]) {
    it(`stops the run if it never does more, and blocks nothing ${flags.join(' ')}`, async () => {
      const backlog = await runnable(['dead', 'dead', 'dead', 'dead', 'dead']);
      const report = await backlog.run([...flags, '--attempts', '2']);
      assert.deepEqual(
        [report.code, new Set(Object.values(await backlog.states())), await backlog.said('T01', 'failed')],
        [1, new Set(['todo']), []],
      );
      assert.match(report.why, /failed at once on T0.*nothing is blocked\. It said: "No key for the model"/);
      assert.ok(!backlog.started().includes('T05'));
    });
  }

  it('blocks that task once it has gone on to work on another, but not for having worked before', async () => {
    const backlog = await runnable(['dead', 'succeed', 'dead']);
    const report = await backlog.run(['--attempts', '2']);
    assert.deepEqual(
      [report.code, report.attempts, await backlog.states()],
      [1, 5, { T01: 'blocked', T02: 'done', T03: 'todo' }],
    );
    assert.match((await backlog.said('T01', 'blocked'))[0], /^Failed 2 times\. The agent exited with code 1/);
  });

  it('stops the run too if it exits with 0, as it does when it lacks a permission', async () => {
    const backlog = await runnable(['lie', 'lie', 'lie']);
    const report = await backlog.run(['--attempts', '1']);
    assert.deepEqual(
      [report.code, backlog.started(), new Set(Object.values(await backlog.states()))],
      [1, ['T01', 'T02'], new Set(['todo'])],
    );
    assert.match(report.why, /gave up on T01.* It said: "All done!"/);
  });
});

describe('the end of a run', () => {
  it('reports what a later task broke, and tags only the milestones that are complete and whole', async () => {
    const backlog = await runnable(['succeed', 'wrecker', 'succeed', 'stuck']);
    for (const [title, tasks] of Object.entries({ Broken: ['T01'], 'Release 1.0': ['T02'], Open: ['T03', 'T04'] }))
      await backlog.ok('plan', { action: 'create_milestone', title, tasks });
    const report = await backlog.run(['--tag']);
    assert.deepEqual(
      [report.broken, await backlog.grade('T01')],
      [[{ id: 'T01', title: 'succeed', command: VERIFY }], ['reported', 'failing']],
    );
    assert.deepEqual(
      [report.tags, backlog.git('tag'), backlog.git('show', 'Release-1.0:T02.txt'), backlog.git('status', '--porcelain')],
      [['Release-1.0'], 'Release-1.0\n', 'bot\n', ''],
    );
  });

  it("verifies parallel work where it is prepared, and not in the user's checkout", async () => {
    const backlog = await runnable(['succeed', 'wrecker']);
    // Two of these make the verify command fail.
    for (const name of ['a.rival', 'b.rival']) writeFileSync(path.join(backlog.root, name), '');
    const report = await backlog.run(['--parallel', '1']);
    assert.deepEqual(
      [report.broken.map(({ id }) => id), await backlog.grade('T01'), await backlog.grade('T02')],
      [['T01'], ['reported', 'failing'], ['verified']],
      report.why ?? report.stderr,
    );
    assert.equal(backlog.git('status', '--porcelain'), '?? a.rival\n?? b.rival\n');
  });
});

describe('run --with', () => {
  it('says how to install an agent that is missing, and refuses what it cannot do', async () => {
    const backlog = await runnable(['succeed']);
    const bin = scratchFolder();
    symlinkSync(findOnPath('git'), path.join(bin, path.basename(findOnPath('git'))));
    const run = (...words) => cli(backlog.root, 'run', ...words, { env: { PATH: bin } });
    const { code, stdout } = await run('--with', 'codex');
    assert.deepEqual([code, await backlog.states()], [1, { T01: 'todo' }]);
    assert.match(stdout, /Codex could not be started: .*npm install --global @openai\/codex/);
    assert.match((await run('--with', 'claud')).stderr, /Did you mean claude/);
    assert.match((await run('--with', 'claude', '--allow', '*')).stderr, /no wildcard/);
    assert.match((await run('--max-cost', '5', '--', 'bot')).stderr, /need --with/);
  });
});
