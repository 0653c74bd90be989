import assert from 'node:assert/strict';
import { arrange, LAYOUTS, times } from '../support/checkouts';
import { callInProcess } from '../support/processes';
import { drain } from './drain';

for (const kind of LAYOUTS) {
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

    it('8 drain 40 dependent tasks: each is done once, and never before its dependencies', () => drain(kind, 40));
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
