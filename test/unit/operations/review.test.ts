import assert from 'node:assert/strict';
import { createTasks } from '../../../src/operations/editing/create';
import { editTasks } from '../../../src/operations/editing/edit';
import { reviewTask } from '../../../src/operations/proof/review';
import { verifyTasks } from '../../../src/operations/proof/verify';
import { agentNamed, personNamed } from '../../../src/operations/session';
import { workersOf } from '../../../src/tasks/claims/workers';
import { project } from '../../support/project';

const APPROVE = { verdict: 'approve' };
const named = (backlog, name) => ({ store: backlog.store, actor: personNamed(name) });

async function inReview(settings) {
  const backlog = project({ 'settings.yml': settings });
  await backlog.add({ title: 'A', alias: 'a', criteria: ['Builds'] }, { title: 'B', dependencies: ['a'] });
  assert.equal((await backlog.finish('1')).task.state, 'review');
  return backlog;
}

describe('review', () => {
  it('holds dependants until a person approves', async () => {
    const backlog = await inReview('review: true');
    await backlog.refused('not_ready', 'claim', { id: '2' });
    assert.match(await backlog.refused('refused', 'review', { id: '1', ...APPROVE, agent: 'other' }), /do not let agents review/);
    const { unblocked } = await reviewTask(backlog.person, '1', APPROVE);
    assert.deepEqual([await backlog.proof('1'), unblocked.map(({ id }) => id)], ['proven', ['T02']]);
    await assert.rejects(reviewTask(backlog.person, '1', APPROVE), /not waiting for review/);
  });

  it('sends back only with a comment, which the next claimant sees first', async () => {
    const backlog = await inReview('review: true');
    await assert.rejects(reviewTask(backlog.person, '1', { verdict: 'reject', comment: ' ' }), /needs a comment/);
    await reviewTask(backlog.person, '1', { verdict: 'reject', comment: 'Handle the empty case' });
    const reply = JSON.stringify(await backlog.ok('claim', { agent: 'next' }));
    assert.match(reply, /Handle the empty case.*Builds/);
  });

  it("takes work that is sent back off its agent's count", async () => {
    const backlog = await inReview('review: true');
    const counts = async () => workersOf(await backlog.store.read()).map(({ completed }) => completed);
    assert.deepEqual(await counts(), [1]);
    await reviewTask(backlog.person, '1', { verdict: 'reject', comment: 'Leaks' });
    assert.deepEqual(await counts(), [0]);
    await backlog.finish('1');
    assert.deepEqual(await counts(), [1]);
  });

  it('is open to agents if the settings say so, but never for their own work', async () => {
    const backlog = await inReview('review: true\nagentsMayReview: true');
    for (const agent of ['copilot', 'Copilot'])
      assert.match(await backlog.refused('refused', 'review', { id: '1', ...APPROVE, agent }), /your own/);
    await assert.rejects(reviewTask(named(backlog, 'copilot'), '1', APPROVE), /your own/);
    assert.equal((await backlog.ok('review', { id: '1', ...APPROVE, agent: 'other' })).task.state, 'done');
  });

  it('waits for every role, each given by somebody who has it, and starts again after a rejection', async () => {
    const backlog = await inReview('signOffs:\n  qa: []\n  security: [Grace]');
    await assert.rejects(reviewTask(backlog.person, '1', { ...APPROVE, role: 'security' }), /security \(Grace\)/);
    assert.deepEqual((await reviewTask(backlog.person, '1', APPROVE)).waitingFor, ['security']);
    await assert.rejects(editTasks(backlog.person, ['1'], { status: 'done' }), /lacks sign-off as security/);
    await reviewTask(named(backlog, 'Grace'), '1', { verdict: 'reject', comment: 'Leaks' });
    await backlog.finish('1');
    await assert.rejects(reviewTask(named(backlog, 'Grace'), '1', APPROVE), /Give a role: qa or security/);
    assert.deepEqual((await reviewTask(named(backlog, 'Grace'), '1', { ...APPROVE, role: 'security' })).waitingFor, ['qa']);
    assert.equal((await reviewTask(backlog.person, '1', APPROVE)).task.state, 'done');
  });

  it('of a plan that came with the task is not for its author', async () => {
    const backlog = project({ 'settings.yml': 'approvePlan: true\nagentsMayReview: true' });
    await createTasks({ store: backlog.store, actor: agentNamed('copilot') }, [{ title: 'A', plan: 'Mine' }]);
    assert.match(await backlog.refused('refused', 'review', { id: '1', ...APPROVE }), /your own/);
  });

  it('of work in a worktree points there, as do edits and runs that would miss it', async () => {
    const main = project({ 'settings.yml': 'review: true' });
    await main.add({ title: 'A', verify: 'node made.js' });
    main.commitAll();
    await main.approve('node made.js');
    const worktree = main.addWorktree('work');
    worktree.script('made', '');
    await worktree.finish('1');
    await assert.rejects(reviewTask(main.person, '1', APPROVE), /T01 is review in worktree work\. Open /);
    const before = main.files();
    await verifyTasks(main.person, await main.store.read(), [await main.task('1')]);
    assert.deepEqual(main.files(), before);
    await editTasks(main.person, ['1'], { addCriteria: ['More'] });
    assert.match(main.store.takeWarnings().join(), /not recorded.*do not apply/);
    assert.equal((await reviewTask(worktree.person, '1', APPROVE)).task.state, 'done');
  });

  it('of the plan comes before the work, and again when the plan changes', async () => {
    const backlog = project({ 'settings.yml': 'approvePlan: true' });
    await backlog.add({ title: 'A', criteria: ['Builds'] });
    await backlog.ok('claim');
    const check = { id: '1', criterion: 1, evidence: 'Seen' };
    assert.match(await backlog.refused('gate', 'check', check), /plan/);
    await backlog.ok('edit', { id: '1', plan: 'Rewrite it all' });
    await backlog.refused('gate', 'check', check);
    await reviewTask(backlog.person, '1', { verdict: 'reject', comment: 'Smaller' });
    assert.match(JSON.stringify(await backlog.ok('view', { id: '1' })), /Smaller/);
    await backlog.ok('edit', { id: '1', plan: 'Change one line' });
    await reviewTask(backlog.person, '1', APPROVE);
    await backlog.ok('check', check);
    await backlog.ok('edit', { id: '1', plan: 'Rewrite it all after all' });
    await backlog.refused('gate', 'complete', { id: '1', summary: 'Did it' });
  });
});

describe('the goalposts', () => {
  async function begun(terms = {}) {
    const backlog = project({ 'settings.yml': 'agentsMayReview: true' });
    await backlog.add({ title: 'A', criteria: ['Builds', 'Is fast'] });
    await editTasks(backlog.person, ['1'], terms);
    await backlog.approve('exit 0');
    await backlog.ok('claim');
    return backlog;
  }
  async function complete(backlog) {
    for (const { number } of (await backlog.task('1')).criteria)
      await backlog.ok('check', { id: '1', criterion: number, evidence: 'Seen' });
    return backlog.ok('complete', { id: '1', summary: 'Did it' });
  }
  const REWORD = { rewordCriteria: [{ number: 2, text: 'Runs' }] };

  it('take the evidence of a reworded criterion with them', async () => {
    const backlog = await begun();
    await backlog.ok('check', { id: '1', criterion: 2, evidence: '3 ms' });
    await backlog.ok('edit', { id: '1', ...REWORD });
    const { checked, evidence } = (await backlog.task('1')).criteria[1];
    assert.deepEqual([checked, evidence], [false, undefined]);
  });

  for (const [terms, edit, shown] of [
    [{}, { removeCriteria: [2] }, 'removed the criterion "Is fast"'],
    [{}, REWORD, 'changed the criterion "Is fast" to "Runs"'],
    [{ verify: ['exit 1'] }, { verify: 'exit 0' }, 'changed the verify command "exit 1" to "exit 0"'],
    [{ verify: ['exit 1'] }, { verify: '' }, 'removed the verify command "exit 1"'],
    [{ review: true }, { review: false }, 'turned review off'],
  ]) {
    it(`bring in a person when an agent has ${shown}`, async () => {
      const backlog = await begun(terms);
      assert.match((await backlog.ok('edit', { id: '1', ...edit })).warnings.join(), /will end in review/);
      const reply = await complete(backlog);
      assert.equal(reply.task.state, 'review');
      assert.ok(reply.next.includes(shown), reply.next);
      assert.match(await backlog.refused('refused', 'review', { id: '1', ...APPROVE, agent: 'other' }), /Only a person/);
      await reviewTask(backlog.person, '1', APPROVE);
      assert.equal(await backlog.proof('1'), 'proven');
    });
  }

  it('are watched in the file too', async () => {
    const backlog = await begun();
    backlog.write('T01-a.md', backlog.text('T01-a.md').replace('- [ ] #2 Is fast\n', ''));
    assert.match((await complete(backlog)).next, /removed the criterion "Is fast", by editing a file/);
  });

  it('are not reset by giving the task up and claiming it again', async () => {
    for (const [tool, input] of [
      ['edit', { status: 'todo' }],
      ['release', { outcome: 'paused', reason: 'Later' }],
    ]) {
      const backlog = await begun();
      backlog.write('T01-a.md', backlog.text('T01-a.md').replace('- [ ] #2 Is fast\n', ''));
      await backlog.ok(tool, { id: '1', ...input });
      assert.equal((await backlog.finish('1')).task.state, 'review');
    }
  });

  it('are not reset by a lapse', async () => {
    const backlog = await begun();
    backlog.write('T01-a.md', backlog.text('T01-a.md').replace('- [ ] #2 Is fast\n', ''));
    backlog.pass(121);
    assert.equal((await backlog.finish('1')).task.state, 'review');
  });

  it('of a parent stand once a subtask has begun', async () => {
    const backlog = project();
    await backlog.add({ title: 'Epic', alias: 'e', criteria: ['Is fast'] }, { title: 'Sub', parent: 'e' });
    await backlog.finish('1.1');
    await backlog.ok('edit', { id: '1', removeCriteria: [1] });
    assert.equal((await backlog.finish('1')).task.state, 'review');
  });

  it('are watched after the task is done, and a rejection does not pass them', async () => {
    const backlog = await begun();
    await complete(backlog);
    await backlog.ok('edit', { id: '1', removeCriteria: [2] });
    assert.equal(await backlog.proof('1'), 'unproven');
    await reviewTask(backlog.person, '1', { verdict: 'reject', comment: 'Put it back' });
    assert.equal((await backlog.finish('1')).task.state, 'review');
    await backlog.refused('refused', 'edit', { id: '1', status: 'draft' });
  });

  it('include a dependency that comes from the parent', async () => {
    const backlog = await begun();
    await backlog.add({ title: 'Base', alias: 'b' }, { title: 'Epic', dependencies: ['b'] });
    await editTasks(backlog.person, ['1'], { parent: '3' });
    await backlog.ok('edit', { id: '1', parent: '' });
    assert.match((await complete(backlog)).next, /removed the open dependency T02/);
  });

  it('may be moved by a person, or further away by an agent', async () => {
    const backlog = await begun();
    await editTasks(backlog.person, ['1'], { removeCriteria: [2] });
    await backlog.ok('edit', { id: '1', addCriteria: ['Is documented'], verify: 'exit 0' });
    assert.equal((await complete(backlog)).task.state, 'done');
  });
});

for (const dialect of ['native', 'backlog-md', 'go-backlog']) {
  it(`a task goes from proposal to approval in the ${dialect} dialect`, async () => {
    const backlog = project({ 'settings.yml': `dialect: ${dialect}\nsignOffs: qa` });
    const verify = backlog.script('check', "process.exit(fs.existsSync('fix.js') ? 0 : 1)");
    await backlog.approve(verify);
    const { tasks } = await backlog.ok('create', {
      tasks: [{ title: 'A', criteria: ['Builds', 'Is fast'], verify }],
      propose: true,
    });
    const { id } = (await reviewTask(backlog.person, tasks[0].id, APPROVE)).task;
    await backlog.ok('claim', { id });
    await backlog.ok('edit', { id, removeCriteria: [2] });
    await backlog.ok('check', { id, criterion: 1, evidence: 'Seen' });
    assert.equal((await backlog.call('complete', { id, summary: 'Did it' })).error.code, 'verify_failed');
    backlog.script('fix', '');
    assert.match((await backlog.ok('complete', { id, summary: 'Did it' })).next, /removed the criterion "Is fast"/);
    await reviewTask(backlog.person, id, { verdict: 'reject', comment: 'Again' });
    assert.equal((await backlog.ok('view', { id })).task.feedback.text, 'Again');
    await backlog.finish(id);
    await reviewTask(backlog.person, id, APPROVE);
    assert.equal(await backlog.proof(id), 'proven');
  });
}
