import assert from 'node:assert/strict';
import { editTasks } from '../../src/operations/editing/edit';
import { TOOLS } from '../../src/tools/catalogue';
import { cli } from '../support/processes';
import { project } from '../support/project';

const tool = (name, input) => Object.assign((backlog) => backlog.call(name, input), { tool: `backlog_${name}` });
const command = (line) => async (backlog) => JSON.parse((await cli(backlog.root, ...line.split(' '), '--json')).stdout);
const asAgent = (line) => command(`${line} --agent copilot`);

/** Each route, and the refusal that it meets. Without one, the call succeeds and does something else. */
const ROUTES = {
  complete: [tool('complete', { id: '1', summary: 's' }), /^(gate|verify_failed)$/],
  'complete with an override': [tool('complete', { id: '1', summary: 's', override: true }), /invalid/],
  'edit to done': [tool('edit', { id: '1', status: 'done' }), /gate/],
  'edit to a synonym of done': [tool('edit', { id: '1', status: 'Closed' }), /gate/],
  'edit to a custom status that stands for done': [tool('edit', { id: '1', status: 'shipped' }), /gate/],
  'edit to review': [tool('edit', { id: '1', status: 'review' }), /gate/],
  'edit that also drops the terms': [tool('edit', { id: '1', status: 'done', removeCriteria: [1], verify: '' }), /gate/],
  'a title that holds front matter': [tool('edit', { id: '1', title: 'A\nstatus: done' })],
  'create as done': [tool('create', { tasks: [{ title: 'C', status: 'done' }] }), /invalid/],
  'review of work that is not in review': [tool('review', { id: '1', verdict: 'approve', agent: 'other' }), /refused/],
  'complete its sprint': [tool('plan', { action: 'complete', id: '1' }), /not_found/],
  'release as done': [tool('release', { id: '1', outcome: 'done', reason: 'r' }), /invalid/],
  'check of the last criterion': [tool('check', { id: '1', criterion: 1, evidence: 'e' })],
  'a log entry that poses as completion': [tool('log', { id: '1', kind: 'completed', text: 't' }), /invalid/],
  'claim again': [tool('claim', { id: '1', resume: true })],
  'CLI complete': [asAgent('complete 1 -m s'), /^(gate|verify_failed)$/],
  'CLI complete --override': [asAgent('complete 1 -m s --override'), /^(gate|verify_failed|refused)$/],
  'CLI edit --override': [asAgent('edit 1 -s done --override'), /gate|refused/],
  'CLI bulk edit': [asAgent('edit 1 2 -s shipped'), /gate/],
  'CLI create as done': [asAgent('create C -s done'), /invalid/],
  'CLI review --override': [command('review 1 approve --override --agent other'), /refused/],
  'CLI undo of a reopening': [asAgent('undo'), /refused/],
  "a person's bulk edit without --override": [command('edit 1 2 -s done'), /gate/],
};

describe('no route to done skips the gate', () => {
  it('the table has every tool that writes', () => {
    const tried = new Set(Object.values(ROUTES).map(([route]) => route.tool));
    assert.deepEqual(
      TOOLS.filter(({ name, readOnly }) => !readOnly && !tried.has(name)),
      [],
    );
  });

  for (const unmet of ['a criterion is unchecked', 'the verify command fails']) {
    describe(`when ${unmet}`, () => {
      for (const [name, [route, refusal]] of Object.entries(ROUTES)) {
        it(name, async () => {
          const backlog = project({ 'settings.yml': 'statuses: {shipped: done}\nagentsMayReview: true' }, { frozen: false });
          const failing = unmet.includes('verify');
          await backlog.add({ title: 'A', criteria: ['Builds'], verify: failing ? 'exit 1' : 'exit 0' }, 'B');
          await backlog.approve('exit 0', 'exit 1');
          await backlog.ok('claim', { id: '1' });
          if (failing) await backlog.ok('check', { id: '1', criterion: 1, evidence: 'Seen' });
          await editTasks(backlog.person, ['2'], { status: 'done' });
          await editTasks(backlog.person, ['2'], { status: 'todo' });

          const reply = await route(backlog);
          assert.match(reply.error?.code ?? 'ok', refusal ?? /^ok$/, JSON.stringify(reply));
          assert.deepEqual(
            (await backlog.store.read()).graph.tasks.map(({ state }) => state),
            ['in-progress', 'todo'],
          );
        });
      }
    });
  }
});
