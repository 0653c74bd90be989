import fc from 'fast-check';
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { callInProcess, start } from '../support/processes';
import { project } from '../support/project';
import { scratchFolder } from '../support/scratch';
import { until } from '../support/until';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Each returns the checkouts in which work is done, given one whose tasks are written. */
const SETTINGS = { 'one folder': '', 'two worktrees': '', 'two clones': 'claims:\n  remote: origin\n' };
const CHECKOUTS = {
  'one folder': (first) => [first],
  'two worktrees': (first) => (first.commitAll(), [first, first.addWorktree('second')]),
  'two clones': (first) => [first, first.shareWithClone()],
};

async function arrange(kind, tasks) {
  const first = project({ 'settings.yml': SETTINGS[kind] }, { frozen: false });
  await first.add(...tasks);
  return CHECKOUTS[kind](first);
}

/** Commits and merges both ways while the workers go on. A step that meets a file in mid-write fails, and is made up for next time. */
async function exchange(checkouts) {
  for (const [index, { root }] of checkouts.length > 1 ? checkouts.entries() : []) {
    const git = (...args) => promisify(execFile)('git', args, { cwd: root }).catch(() => undefined);
    await git('commit', '-q', '-a', '-m', 'Work');
    await git('pull', '-q', '--no-rebase', '--no-edit', '--no-verify', checkouts[1 - index].root, 'HEAD');
  }
}

for (const kind of Object.keys(CHECKOUTS)) {
  describe(`processes in ${kind}`, () => {
    for (const [names, nameOf] of Object.entries({ 'one name': () => 'copilot', 'many names': (n) => `agent-${n}` })) {
      it(`16 claim one task under ${names}, and one wins`, async () => {
        const checkouts = await arrange(kind, ['Contested']);
        const replies = await Promise.all(
          times(16, (n) => callInProcess(checkouts[n % checkouts.length].root, 'claim', { id: 'T01', agent: nameOf(n) })),
        );
        assert.deepEqual(replies.map((reply) => reply.error?.code ?? 'won').sort(), [...Array(15).fill('held'), 'won']);
      });
    }

    it('8 drain 200 dependent tasks: each is done once, and never before its dependencies', async () => {
      const picks = fc.sample(fc.uniqueArray(fc.nat(39), { minLength: 1, maxLength: 3 }), { seed: 7, numRuns: 200 });
      // Five layers of 40, each task depending on some of the layer before.
      const tasks = times(200, (n) => ({
        title: `Task ${n}`,
        alias: `t${n}`,
        criteria: ['Works'],
        dependencies: n < 40 ? [] : picks[n].map((pick) => `t${n - (n % 40) - 40 + pick}`),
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
        start('test/processes/worker.ts', [checkouts[n % checkouts.length].root, n < 4 ? 'copilot' : `agent-${n}`, record]),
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
          return workers.some(({ child }) => child.exitCode !== null) || done >= 200;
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
        assert.deepEqual([graph.tasks.length, unreadable], [200, []]);
        for (const { id, state, dependencies, activity } of graph.tasks) {
          assert.deepEqual([state, activity.filter(({ kind: happened }) => happened === 'claimed').length], ['done', 1], id);
          assert.equal(order.filter((step) => step === `start ${id}`).length, 1, id);
          for (const dependency of dependencies)
            assert.ok(order.indexOf(`finish ${dependency}`) < order.indexOf(`start ${id}`), `${id} before ${dependency}`);
        }
      }
    });
  });
}

describe('parallel writes', () => {
  it('lose no note, label or task, and issue no id twice, across worktrees too', async () => {
    const [first, second] = await arrange('two worktrees', ['Shared']);
    const replies = await Promise.all([
      ...times(8, (n) => callInProcess(first.root, 'edit', { id: '1', appendNotes: `note ${n}`, addLabels: [`l${n}`] })),
      ...times(8, (n) => callInProcess(first.root, 'log', { id: '1', kind: 'note', text: `entry ${n}` })),
      ...times(8, (n) => callInProcess((n % 2 ? first : second).root, 'create', { tasks: [{ title: `Task ${n}` }] })),
    ]);
    const { notes, labels, activity } = await first.task('1');
    assert.deepEqual(
      notes.split('\n\n').sort(),
      times(8, (n) => `note ${n}`),
    );
    assert.deepEqual(
      labels.sort(),
      times(8, (n) => `l${n}`),
    );
    assert.deepEqual(
      activity.flatMap(({ kind, text }) => (kind === 'note' ? text : [])).sort(),
      times(8, (n) => `entry ${n}`),
    );
    assert.deepEqual(
      replies
        .slice(16)
        .map(({ tasks }) => tasks[0].id)
        .sort(),
      times(8, (n) => `T0${n + 2}`),
    );
  });
});
