import assert from 'node:assert/strict';
import { editTasks } from '../../../src/operations/editing/edit';
import { acceptTasks } from '../../../src/operations/proof/accept';
import { reviewTask } from '../../../src/operations/proof/review';
import { agentNamed } from '../../../src/operations/session';
import { project } from '../../support/project';

const needs = async (backlog) => ((await backlog.ok('brief')).needsPerson ?? []).map(({ id, reason }) => `${id} ${reason}`);

describe('a proposal', () => {
  it('is accepted by a person alone, with the drafts that it needs and no others', async () => {
    const backlog = project({ 'settings.yml': 'agentsMayReview: true' });
    const tasks = [{ title: 'Base', alias: 'b' }, { title: 'Top', dependencies: ['b'] }, { title: 'Other' }];
    await backlog.ok('create', { tasks, propose: true });
    await backlog.refused('not_ready', 'claim', { id: '1' });
    await backlog.refused('refused', 'review', { id: '1', verdict: 'approve', agent: 'other' });
    await assert.rejects(acceptTasks({ store: backlog.store, actor: agentNamed('other') }, ['1']), /Only a person/);
    assert.deepEqual(
      (await acceptTasks(backlog.person, ['2'])).map(({ id }) => id),
      ['T01', 'T02'],
    );
    assert.deepEqual(await needs(backlog), ['T03 proposed']);
    assert.equal((await backlog.ok('claim')).task.id, 'T01');
    assert.equal((await reviewTask(backlog.person, '3', { verdict: 'reject' })).task.state, 'cancelled');
    assert.deepEqual(await needs(backlog), []);
  });

  it('takes in the subtasks that an agent adds, and is a proposal again when its cancelling is rejected', async () => {
    const backlog = project();
    await backlog.ok('create', { tasks: [{ title: 'Epic' }], propose: true });
    await backlog.add({ title: 'Sub', parent: '1' });
    await backlog.ok('edit', { id: '1.1', status: 'cancelled', reason: 'Twin' });
    await reviewTask(backlog.person, '1.1', { verdict: 'reject' });
    assert.deepEqual(await needs(backlog), ['T01 proposed', 'T01.01 proposed']);
  });

  it('is all that an agent can create, if the settings say so', async () => {
    const backlog = project({ 'settings.yml': 'agentsPropose: true' });
    await backlog.ok('create', { tasks: [{ title: 'A' }], propose: false });
    assert.equal((await backlog.task('1')).state, 'draft');
  });
});

describe("an agent's cancelling", () => {
  it('needs a reason, and needs a person until they agree or reopen', async () => {
    const backlog = project();
    await backlog.add('A', 'B');
    await backlog.refused('invalid', 'edit', { id: '1', status: 'cancelled' });
    for (const id of ['1', '2']) await backlog.ok('edit', { id, status: 'cancelled', reason: 'Too hard' });
    assert.match((await needs(backlog)).join(), /T01 .*Too hard,T02 .*Too hard/);
    assert.equal((await reviewTask(backlog.person, '1', { verdict: 'approve' })).task.state, 'cancelled');
    assert.equal((await reviewTask(backlog.person, '2', { verdict: 'reject' })).task.state, 'todo');
    assert.deepEqual(await needs(backlog), []);
  });
});

describe('a dependant', () => {
  for (const [what, edit] of [
    ['was cancelled', { status: 'cancelled' }],
    ['was reopened', { status: 'todo' }],
    ['had its criteria changed', { addCriteria: ['More'] }],
  ]) {
    it(`is flagged, until a person has looked, when its dependency ${what}`, async () => {
      const backlog = project();
      await backlog.add({ title: 'A', alias: 'a', criteria: ['Some'] }, { title: 'B', dependencies: ['a'] }, 'C');
      if (what === 'was reopened') await backlog.finish('1');
      else await backlog.ok('claim', { id: '1' });
      await editTasks(backlog.person, ['1'], { labels: ['x'] });
      assert.deepEqual(await needs(backlog), []);
      await editTasks(backlog.person, ['1'], edit);
      assert.match((await needs(backlog)).join(), new RegExp(`^T02 [^,]*T01 ${what}$`));
      await reviewTask(backlog.person, '2', { verdict: 'approve' });
      assert.deepEqual(await needs(backlog), []);
    });
  }
});

it('a done task is flagged when its subtask is reopened', async () => {
  const backlog = project();
  await backlog.add({ title: 'Epic', alias: 'e' }, { title: 'Sub', parent: 'e' });
  await backlog.ok('edit', { id: '1.1', status: 'cancelled', reason: 'Too hard' });
  await backlog.finish('1');
  await reviewTask(backlog.person, '1.1', { verdict: 'reject' });
  assert.deepEqual(await needs(backlog), ['T01 another look: T01.01 was reopened']);
});
