import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { editTasks } from '../../../src/operations/editing/edit';
import { approveCommands, revokeApprovals } from '../../../src/operations/proof/approveCommands';
import { completeTask } from '../../../src/operations/proof/complete';
import { verifyTasks } from '../../../src/operations/proof/verify';
import { agentNamed } from '../../../src/operations/session';
import { Store } from '../../../src/store/store';
import { isRunning } from '../../support/processes';
import { Project, project } from '../../support/project';
import { scratchFolder } from '../../support/scratch';
import { until } from '../../support/until';

const COMPLETE = { id: '1', summary: 'Did it' };
const MARK = "fs.writeFileSync('ran', '');";
const WAIT = `${MARK} setInterval(() => fs.existsSync('go') && process.exit(0), 20);`;
/** Leaves a grandchild in a process group of its own. */
const SPAWN = `const child = require('node:child_process').spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], { detached: true });
fs.writeFileSync('pids', JSON.stringify([process.pid, child.pid])); ${WAIT}`;

async function claimed(source, { settings = '', approved = true } = {}) {
  const backlog = project({ 'settings.yml': settings });
  const verify = backlog.script('check', source);
  await backlog.add({ title: 'A', verify });
  if (approved) await backlog.approve(verify);
  await backlog.ok('claim');
  return backlog;
}
const asAgent = (store, verifying) => ({ store, actor: agentNamed('copilot'), verifying });

const survivors = (backlog) => JSON.parse(readFileSync(path.join(backlog.root, 'pids'), 'utf8')).filter(isRunning);

describe('a verify command', () => {
  it('is refused with the end of its output, and each run is recorded with its commit', async () => {
    const backlog = await claimed(
      "if (!fs.existsSync('fix')) { console.log('noise\\n'.repeat(500000) + '\\x1b[31mexpected 2, got 3\\x1b[0m'); process.exitCode = 7; }",
    );
    backlog.commitAll();
    await backlog.approve('node check.js');
    const commit = backlog.git('rev-parse', '--short=7', 'HEAD').trim();
    const { error } = await backlog.call('complete', COMPLETE);
    assert.equal(error.code, 'verify_failed');
    assert.match(error.message, /"node check.js" failed, exit 7[^]*\nexpected 2, got 3\n.*You still hold/s);
    assert.ok(error.message.length < 2500, error.message);
    assert.equal((await backlog.task('1')).state, 'in-progress');

    writeFileSync(path.join(backlog.root, 'fix'), '');
    assert.equal((await backlog.ok('complete', COMPLETE)).verified[0].exitCode, 0);
    const runs = (await backlog.task('1')).activity.filter(({ kind }) => kind === 'ran');
    assert.deepEqual(
      runs.map(({ text }) => text.replace(/[\d.]+ s/, 'N s').replace(new RegExp(`${commit}\\w*`), 'HEAD')),
      ['failed, exit 7, N s, commit HEAD, clean: node check.js', 'passed, exit 0, N s, commit HEAD, dirty: node check.js'],
    );
    assert.doesNotMatch(backlog.text('T01-a.md'), /noise/);
    assert.equal(await backlog.proof('1'), 'proven');
  });

  it("of the settings runs after the task's own, in the claimant's worktree", async () => {
    const main = project({ 'settings.yml': 'verify: node all.js' });
    const log = (name) => main.script(name, `fs.appendFileSync('ran', '${name} ' + process.env.BACKLOG_TASK + ';');`);
    await main.add({ title: 'A', verify: log('own') });
    log('all');
    main.commitAll();
    const worktree = main.addWorktree('work');
    await worktree.approve('node own.js', 'node all.js');
    assert.equal((await worktree.finish('1')).task.state, 'done');
    assert.equal(readFileSync(path.join(worktree.root, 'ran'), 'utf8'), 'own T01;all T01;');
    assert.equal(main.has('ran'), false);
  });

  it('that tasks share is run again once, or once each if it names the task', async () => {
    const backlog = project();
    const shared = backlog.script('log', "fs.appendFileSync('ran', `<${process.env.BACKLOG_TASK}>`);");
    const verify = [shared, `${shared} BACKLOG_TASK`];
    await backlog.add({ title: 'A', criteria: ['x'] }, 'B');
    await backlog.finish('1');
    const tasks = await editTasks(backlog.person, ['1', '2'], { verify });
    assert.equal(await backlog.proof('1'), 'unproven');
    await verifyTasks({ ...backlog.person, verifying: { allowedBy: 'person' } }, await backlog.store.read(), tasks);
    assert.equal(readFileSync(path.join(backlog.root, 'ran'), 'utf8'), '<><T01><T02>');
    assert.equal(await backlog.proof('1'), 'proven');
  });

  it('is ended at the time limit, with all that it started', async () => {
    const backlog = await claimed(SPAWN);
    // The limit grows until the command has had time to start its child.
    for (let minutes = 0.01; !backlog.has('ran'); minutes *= 2) {
      backlog.write('settings.yml', `verifyMinutes: ${minutes}`);
      assert.match((await backlog.call('complete', COMPLETE)).error.message, /timed out/);
    }
    await until(() => assert.deepEqual(survivors(backlog), []));
  });

  it('can be cancelled, with all that it started', async () => {
    const backlog = await claimed(SPAWN);
    const cancel = new AbortController();
    const completing = completeTask(asAgent(backlog.store, { signal: cancel.signal }), '1', 'Did it');
    await until(() => assert.ok(backlog.has('ran')));
    assert.equal(survivors(backlog).length, 2);
    cancel.abort();
    await assert.rejects(completing, /was cancelled, so it is not done/);
    await until(() => assert.deepEqual(survivors(backlog), []));
  });

  for (const [name, meanwhile, code] of [
    ['a criterion is added', { addCriteria: ['More'] }, 'gate'],
    ['the command is changed', { verify: ['node other.js'] }, 'conflict'],
    ['the task is taken away', { status: 'todo' }, 'not_holder'],
  ]) {
    it(`runs without the lock, and counts for nothing if ${name} meanwhile`, async () => {
      const backlog = await claimed(WAIT);
      const completing = backlog.call('complete', COMPLETE);
      await until(() => assert.ok(backlog.has('ran')));
      await editTasks(new Project(backlog.root).person, ['1'], meanwhile);
      writeFileSync(path.join(backlog.root, 'go'), '');
      assert.equal((await completing).error?.code, code);
      assert.notEqual((await backlog.task('1')).state, 'done');
    });
  }

  it('holds for a person too, whose override runs nothing and shows', async () => {
    const backlog = await claimed('process.exit(1)');
    await assert.rejects(completeTask(backlog.person, '1', ''), /failed, exit 1/);
    await assert.rejects(editTasks(backlog.person, ['1'], { status: 'done' }), /verify command "node check.js" failed/);
    backlog.script('check', MARK);
    await completeTask(backlog.person, '1', '', { override: true });
    assert.deepEqual([await backlog.proof('1'), backlog.has('ran')], ['overridden', false]);
  });
});

describe('approval of a verify command', () => {
  it('is of the exact text, by a person, and can be taken back', async () => {
    const backlog = await claimed(MARK, { approved: false });
    await backlog.approve('node  check.js', 'node check.js ', 'node');
    assert.match(await backlog.refused('unapproved', 'complete', COMPLETE), /"node check.js".*Ask the user/);
    await backlog.refused('invalid', 'complete', { ...COMPLETE, allowVerify: true });
    assert.throws(() => approveCommands(asAgent(backlog.store), { commands: ['node check.js'] }), /Only a person/);
    await backlog.approve('node check.js');
    await revokeApprovals(backlog.person, ['node check.js']);
    await backlog.refused('unapproved', 'complete', COMPLETE);
    assert.equal(backlog.has('ran'), false);
  });

  it('is asked for once, and only a yes counts', async () => {
    const backlog = await claimed('process.exit(1)', { approved: false });
    const asked = [];
    const attempt = (answer) =>
      completeTask(asAgent(backlog.store, { ask: async (commands) => asked.push(commands) && answer }), '1', 'Did it');
    await assert.rejects(attempt(false), { code: 'unapproved' });
    for (const answer of [true, false]) await assert.rejects(attempt(answer), { code: 'verify_failed' });
    assert.deepEqual(asked, [['node check.js'], ['node check.js']]);
  });

  it('does not travel with a copy of the project', async () => {
    const backlog = await claimed(MARK);
    const copy = new Project(scratchFolder(), { frozen: true });
    cpSync(backlog.root, copy.root, { recursive: true, preserveTimestamps: true });
    assert.ok(copy.has('.backlog/.state/approvals.json'));
    await copy.refused('unapproved', 'complete', COMPLETE);
    await backlog.ok('complete', COMPLETE);
    assert.deepEqual([copy.has('ran'), backlog.has('ran')], [false, true]);
  });

  it('is not enough in a workspace that is not trusted', async () => {
    const backlog = await claimed(MARK);
    const store = new Store(backlog.root, { clock: () => backlog.now, trusted: () => false });
    await assert.rejects(completeTask(asAgent(store, { allowedBy: 'person' }), '1', 'Did it'), /Restricted Mode/);
    assert.equal(backlog.has('ran'), false);
  });
});
