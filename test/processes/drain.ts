import fc from 'fast-check';
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { arrange, times } from '../support/checkouts';
import { start } from '../support/processes';
import { scratchFolder } from '../support/scratch';
import { until } from '../support/until';

/** Commits and merges both ways while the workers go on. A step that meets a file in mid-write fails, and is made up for next time. */
async function exchange(checkouts) {
  for (const [index, { root }] of checkouts.length > 1 ? checkouts.entries() : []) {
    const git = (...args) => promisify(execFile)('git', args, { cwd: root }).catch(() => undefined);
    await git('commit', '-q', '-a', '-m', 'Work');
    await git('pull', '-q', '--no-rebase', '--no-edit', '--no-verify', checkouts[1 - index].root, 'HEAD');
  }
}

/** Eight processes work through dependent tasks. Each task is done once, and never before its dependencies. `count` is 40 or more. */
export async function drain(kind, count) {
  const layer = count / 5;
  const picks = fc.sample(fc.uniqueArray(fc.nat(layer - 1), { minLength: 1, maxLength: 3 }), { seed: 7, numRuns: count });
  // Five layers, each task depending on some of the layer before.
  const tasks = times(count, (n) => ({
    title: `Task ${n}`,
    alias: `t${n}`,
    criteria: ['Works'],
    dependencies: n < layer ? [] : picks[n].map((pick) => `t${n - (n % layer) - layer + pick}`),
  }));
  const checkouts = await arrange(kind, tasks);
  const record = path.join(scratchFolder(), 'record');
  writeFileSync(record, '');
  const steps = () =>
    readFileSync(record, 'utf8')
      .split('\n')
      .filter(Boolean)
      .map((line) => line.split(' '));
  const workers = times(8, (n) =>
    start('test/processes/worker.ts', [checkouts[n % checkouts.length].root, n < 4 ? 'copilot' : `agent-${n}`, record, '8']),
  );
  let [seen, merged] = [0, 0];
  try {
    await until(async () => {
      await sleep(500);
      // Merging all the time would take the processor from the workers, so it waits for a batch, or until they are idle.
      const [started, done] = ['start', 'done'].map((wanted) => steps().filter(([step]) => step === wanted).length);
      if (done >= merged + 15 || (done === started && done === seen)) {
        merged = done;
        await exchange(checkouts);
      }
      seen = done;
      return workers.some(({ child }) => child.exitCode !== null) || done >= count;
    }, 800_000);
  } finally {
    writeFileSync(`${record}.stop`, '');
  }
  for (const { code, stderr } of await Promise.all(workers.map(({ ended }) => ended))) assert.equal(code, 0, stderr);
  for (let round = 0; round < 2; round++) await exchange(checkouts);

  const order = steps().map(([step, id]) => `${step} ${id}`);
  assert.equal(new Set(steps().flatMap(([step, , root]) => (step === 'start' ? root : []))).size, checkouts.length);
  for (const checkout of checkouts) {
    const { graph, unreadable } = await checkout.store.read();
    assert.deepEqual([graph.tasks.length, unreadable], [count, []]);
    for (const { id, state, dependencies, activity } of graph.tasks) {
      assert.deepEqual([state, activity.filter(({ kind: happened }) => happened === 'claimed').length], ['done', 1], id);
      assert.equal(order.filter((step) => step === `start ${id}`).length, 1, id);
      for (const dependency of dependencies)
        assert.ok(order.indexOf(`finish ${dependency}`) < order.indexOf(`start ${id}`), `${id} before ${dependency}`);
    }
  }
}
