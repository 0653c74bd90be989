import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { readTaskFile } from '../../src/format/taskFile';
import { diagnose, makeRepairs } from '../../src/operations/doctor/doctor';
import { archiveTasks } from '../../src/operations/editing/archive';
import { editTasks } from '../../src/operations/editing/edit';
import { assertMerged, divergingEdits, makeEdits, startingTask } from '../support/diverging';
import { cli } from '../support/processes';
import { DIALECTS, project, taskText } from '../support/project';
import { seeded } from '../support/seeded';

/** Whether git merged the other clone's work without a conflict. */
function pull(here, there) {
  here.commitAll();
  there.commitAll();
  try {
    here.git('pull', '-q', '--no-rebase', '--no-edit', there.root, 'main');
    return true;
  } catch (error) {
    assert.match(error.stdout, /CONFLICT/);
    return false;
  }
}

/** One clone completes the task, and the other removes a label and makes this edit. */
async function diverged(edit = {}) {
  const here = project();
  await here.add({ title: 'Shed', labels: ['ui', 'api'] });
  const there = here.shareWithClone();
  await here.finish('T01');
  there.pass(1);
  await editTasks(there.person, ['T01'], { removeLabels: ['api'], ...edit });
  return { here, there };
}

const outcome = async (backlog) => (({ status, labels }) => [status, labels])(await backlog.task('T01'));

describe('two people who touch one task', () => {
  for (const [name, make] of Object.entries(DIALECTS))
    it(`lose nothing through git and the doctor, in ${name}`, () =>
      fc.assert(
        fc.asyncProperty(divergingEdits, fc.constantFrom('merge', 'diff3', 'zdiff3'), async (edits, style) => {
          const here = make();
          const { file } = await startingTask(here);
          const base = here.bytes(file);
          const there = here.shareWithClone();
          const [ours, theirs] = [await makeEdits(here, edits[0], 'a'), await makeEdits(there, edits[1], 'b')];
          here.git('config', 'merge.conflictStyle', style);
          pull(here, there);
          const found = (await diagnose(here.store)).filter(({ kind }) => kind === 'conflict');
          await makeRepairs(
            here.person,
            found.map((each) => ({ ...each, repair: each.repair ?? each.choices.ours })),
          );
          const read = (bytes) => readTaskFile(here.store.dialect, file, bytes);
          assertMerged({ base, ours, theirs, merged: here.bytes(file) }, read, found[0]?.choices !== undefined);
        }),
        // In this one git's line merge spoils the Tracking section.
        {
          ...seeded(8),
          examples: [
            [
              [
                [['status', 2, 0]],
                [
                  ['noFiles', 0, 0],
                  ['addLabel', 0, 0],
                ],
              ],
              'merge',
            ],
          ],
        },
      ));

  for (const [when, then] of Object.entries({
    'during the merge': () => {},
    'once added': (here) => here.git('add', '-A'),
    'once committed': (here) => here.commitAll(),
  }))
    it(`see it flagged, and the doctor merges it ${when}`, async () => {
      const { here, there } = await diverged();
      assert.equal(pull(here, there), false);
      then(here);
      assert.match((await cli(here.root, 'list')).stdout, /T01 +done +Shed.*merge conflict/);
      assert.match((await cli(here.root, 'doctor', '--fix')).stdout, /repaired.*Keep both sides' changes/);
      assert.deepEqual(await outcome(here), ['done', ['ui']]);
    });

  for (const [name, make] of Object.entries(DIALECTS))
    for (const committed of [false, true])
      it(`do not get an archived task back through an edit, in ${name}${committed ? ', once committed' : ''}`, async () => {
        const here = make();
        const [id] = await here.add({ title: 'Shed', labels: ['ui', 'api'], criteria: ['One', 'Two', 'Three'] });
        const there = here.shareWithClone();
        await here.finish(id);
        await archiveTasks(here.person, [id]);
        await editTasks(there.person, [id], { removeLabels: ['api'] });
        // The file has changed too much for git to see that it was moved.
        assert.equal(pull(here, there), false);
        if (committed) here.commitAll();
        await here.refused('not_ready', 'claim');
        await makeRepairs(here.person, await diagnose(here.store));
        const { graph } = await here.store.read();
        assert.deepEqual(
          graph.tasks.map(({ state, archived, labels }) => [state, archived, labels]),
          [['done', true, ['ui']]],
        );
      });

  it('pick a side where they clash, and keep the rest', async () => {
    const { here, there } = await diverged({ status: 'cancelled' });
    pull(here, there);
    const { code, stdout } = await cli(here.root, 'doctor', '--fix');
    assert.match(`${code} ${stdout}`, /^3 .*Both sides changed status: ours "done", theirs "cancelled"[^]*--take theirs/);
    assert.equal((await here.ok('list', { ready: true })).total, 0);
    assert.equal((await cli(here.root, 'doctor', 'T01', '--take', 'theirs')).code, 0);
    assert.deepEqual(await outcome(here), ['cancelled', ['ui']]);
  });
});

describe('the merge driver', () => {
  const setUp = async (here, ...flags) => (await cli(here.root, 'setup', 'git', ...flags)).stdout;

  it('merges without a conflict, is set up once, and can be removed', async () => {
    const { here, there } = await diverged();
    assert.match(await setUp(here), /config +updated\n.*attributes +updated/);
    assert.doesNotMatch(await setUp(here), /updated/);
    assert.equal(pull(here, there), true);
    assert.deepEqual(await outcome(here), ['done', ['ui']]);
    await setUp(here, '--remove');
    assert.doesNotMatch(
      here.git('config', '--list') + here.git('check-attr', 'merge', '.backlog/T01-shed.md'),
      /dotbacklog\.driver|: dotbacklog/,
    );
  });

  it('leaves markers around a clash alone', async () => {
    const { here, there } = await diverged({ status: 'cancelled' });
    await setUp(here);
    assert.equal(pull(here, there), false);
    assert.deepEqual(here.text('T01-shed.md').match(/^<{7}[^]*^>{7}.*/gm), [
      '<<<<<<< ours\nstatus: done\n=======\nstatus: cancelled\n>>>>>>> theirs',
    ]);
    await cli(here.root, 'doctor', '--take', 'ours');
    assert.deepEqual(await outcome(here), ['done', ['ui']]);
  });

  for (const [cause, spoil] of Object.entries({
    'a side cannot be read': (_here, there) =>
      there.write('T01-shed.md', there.text('T01-shed.md').replace('title: ', 'title: [')),
    'it is no longer installed': (here) =>
      here.git('config', 'merge.dotbacklog.driver', `no-such-${here.git('config', 'merge.dotbacklog.driver').trim()}`),
  }))
    it(`leaves git's own markers if ${cause}`, async () => {
      const { here, there } = await diverged();
      await setUp(here);
      spoil(here, there);
      assert.equal(pull(here, there), false);
      assert.match(here.text('T01-shed.md'), /^<{7} ours[^]*completed: Finished[^]*labels: ui, api -> ui/m);
    });
});

describe('a new id', () => {
  it('is not one that a local or a remote-tracking branch has', async () => {
    const here = project();
    await here.add('One');
    const there = here.shareWithClone();
    await there.add('Two', { title: 'Below', parent: 'T01' });
    there.commitAll();
    there.git('push', '-q', 'origin', 'HEAD:feature');
    here.git('fetch', '-q');
    assert.deepEqual(await here.add('Three', { title: 'Beside', parent: 'T01' }), ['T03', 'T01.02']);
    here.commitAll();
    here.git('switch', '-qc', 'local');
    here.write('T04-by_hand.md', taskText('04', 'By hand'));
    here.commitAll();
    here.git('switch', '-q', 'main');
    assert.deepEqual(await here.add('Five'), ['T05']);
  });

  it('is reserved through the remote, or issued with a warning while that cannot be reached', async () => {
    const here = project({ 'settings.yml': 'claims:\n  remote: origin\n' });
    const there = here.shareWithClone();
    const ids = await Promise.all([here, there, here, there].map((each) => each.add('A')));
    assert.deepEqual(ids.flat().sort(), ['T01', 'T02', 'T03', 'T04']);
    rmSync(here.remote, { recursive: true });
    assert.match((await here.ok('create', { tasks: [{ title: 'Offline' }] })).warnings[0], /another clone may issue the same id/);
  });

  for (const status of ['done', 'review', 'blocked'])
    it(`goes to the twin that nobody has begun, although the one in ${status} is newer`, async () => {
      const created = (day) => `created_at: 2026-01-0${day}T09:00:00Z`;
      const backlog = project({
        'T09-a.md': taskText('09', 'Old', { extra: created(1) }),
        'T09-b.md': taskText('09', 'Begun', { status, extra: created(2) }),
      });
      await makeRepairs(backlog.person, await diagnose(backlog.store));
      assert.deepEqual([(await backlog.task('T09')).title, (await backlog.task('T10')).title], ['Begun', 'Old']);
    });
});
