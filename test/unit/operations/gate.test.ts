import assert from 'node:assert/strict';
import { editTasks } from '../../../src/operations/editing/edit';
import { checkCriterion } from '../../../src/operations/proof/check';
import { completeTask } from '../../../src/operations/proof/complete';
import { project, taskText } from '../../support/project';

async function claimed(task = {}, settings = '') {
  const backlog = project({ 'settings.yml': settings });
  await backlog.add({ title: 'A', criteria: ['Builds', 'Passes'], ...task });
  await backlog.ok('claim');
  return backlog;
}
async function checkAll(backlog) {
  for (const criterion of [1, 2]) await backlog.ok('check', { id: '1', criterion, evidence: 'Seen' });
}
const COMPLETE = { id: '1', summary: 'Did it' };

describe('the gate, for an agent', () => {
  it('names each unchecked criterion and the call that supplies it', async () => {
    const backlog = await claimed();
    assert.deepEqual((await backlog.ok('check', { id: '1', criterion: 1, evidence: 'Seen' })).remaining, [2]);
    const message = await backlog.refused('gate', 'complete', COMPLETE);
    assert.match(message, /#2 "Passes" is not checked.*backlog_check \{"id":"T01","criterion":2,/);
    assert.doesNotMatch(message, /Builds/);
  });

  it('lets a task through with proof', async () => {
    const backlog = await claimed();
    await checkAll(backlog);
    assert.equal((await backlog.ok('complete', COMPLETE)).task.state, 'done');
    assert.equal(await backlog.proof('1'), 'proven');
    assert.deepEqual(backlog.store.peek().claims, new Map());
  });

  it('wants a claim, evidence and a summary', async () => {
    const backlog = await claimed();
    await backlog.add({ title: 'B', criteria: ['x'] });
    assert.match(
      await backlog.refused('not_holder', 'check', { id: '2', criterion: 1, evidence: 'e' }),
      /backlog_claim \{"id":"T02"\}/,
    );
    await backlog.refused('not_holder', 'complete', { id: '2', summary: 's' });
    await backlog.refused('invalid', 'check', { id: '1', criterion: 1, evidence: ' \n' });
    assert.match(await backlog.refused('invalid', 'check', { id: '1', criterion: 3, evidence: 'e' }), /numbered 1 to 2/);
    for (const criterion of [1, 2]) await checkCriterion(backlog.person, { id: '1', criterion });
    assert.match(await backlog.refused('gate', 'complete', COMPLETE), /#1 "Builds" has no evidence/);
    await checkAll(backlog);
    await backlog.refused('invalid', 'complete', { id: '1', summary: '' });
  });

  it('holds while a subtask or dependency added since the claim is open', async () => {
    const backlog = await claimed({ criteria: [] });
    await backlog.add({ title: 'Sub', parent: '1' }, 'Dependency');
    await backlog.ok('edit', { id: '1', addDependencies: ['2'] });
    assert.match(await backlog.refused('gate', 'complete', COMPLETE), /subtasks are open: T01\.01; dependencies are open: T02/);
  });

  it('cannot be passed by editing the status', async () => {
    const backlog = await claimed({}, 'statuses: {shipped: done}');
    assert.match(
      await backlog.refused('gate', 'edit', { id: '1', status: 'done' }),
      /#1 "Builds" is not checked.*backlog_check.*backlog_complete/,
    );
    await checkAll(backlog);
    for (const status of ['Done', 'shipped', 'review']) await backlog.refused('gate', 'edit', { id: '1', status });
    await backlog.refused('invalid', 'complete', { ...COMPLETE, override: true });
    await backlog.refused('invalid', 'create', { tasks: [{ title: 'B', status: 'done' }] });
  });

  it('leaves starting work to claims, and accepting drafts to people', async () => {
    const backlog = project();
    await backlog.add('A');
    await backlog.ok('create', { tasks: [{ title: 'Idea' }], propose: true });
    await backlog.refused('refused', 'edit', { id: '1', status: 'in-progress' });
    await backlog.refused('refused', 'edit', { id: '2', status: 'todo' });
    await backlog.refused('not_ready', 'claim', { id: '2' });
    assert.deepEqual(
      (await backlog.ok('brief')).needsPerson.map(({ id, reason }) => [id, reason]),
      [['T02', 'proposed']],
    );
    await backlog.ok('edit', { id: '2', status: 'cancelled', reason: 'Not needed' });
    await backlog.refused('refused', 'edit', { id: '2', status: 'todo' });
  });
});

describe('the gate, for a person', () => {
  it('says what is unmet, and records an override', async () => {
    const backlog = await claimed();
    await assert.rejects(completeTask(backlog.person, '1', ''), /#1 "Builds" is not checked/);
    await assert.rejects(editTasks(backlog.person, ['1'], { status: 'done' }), /#2 "Passes" is not checked/);
    await editTasks(backlog.person, ['1'], { status: 'done' }, { override: true });
    assert.equal(await backlog.proof('1'), 'overridden');
    assert.match(backlog.text('T01-a.md'), /\| Ada Lovelace \| override: criterion #1/);
  });

  it('needs no claim or evidence, but shows such a task as unproven', async () => {
    const backlog = project({ 'T01-a.md': taskText('01', 'A', { criteria: ['x'] }) });
    await checkCriterion(backlog.person, { id: '1', criterion: 1 });
    await completeTask(backlog.person, '1', '');
    assert.equal(await backlog.proof('1'), 'unproven');
  });

  it('lets a parent be finished together with its subtasks', async () => {
    const backlog = project();
    await backlog.add({ title: 'Epic', alias: 'e' }, { title: 'Sub', parent: 'e' });
    await editTasks(backlog.person, ['1', '1.1'], { status: 'done' });
    assert.deepEqual([await backlog.proof('1'), await backlog.proof('1.1')], ['unproven', 'unproven']);
  });

  it('shows a task set to done in the file as unproven', async () => {
    const backlog = await claimed();
    await checkAll(backlog);
    backlog.write('T01-a.md', backlog.text('T01-a.md').replace('status: in-progress', 'status: done'));
    const { task } = await backlog.ok('view', { id: '1' });
    assert.deepEqual([task.proof, task.holder], ['unproven', undefined]);
  });
});
