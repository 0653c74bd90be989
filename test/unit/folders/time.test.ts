import assert from 'node:assert/strict';
import { diagnose, makeRepairs } from '../../../src/operations/doctor/doctor';
import { taskPage } from '../../../src/cli/text/tasks';
import { project } from '../../support/project';

describe('a date without a time', () => {
  afterEach(() => (process.env.TZ = 'UTC'));

  async function at(zone, time, tasks) {
    process.env.TZ = zone;
    const backlog = project();
    backlog.now = Date.parse(time);
    await backlog.add(...tasks);
    return backlog;
  }

  for (const [zone, evening] of [
    ['America/Los_Angeles', '2026-12-21T23:59-08:00'],
    ['Pacific/Auckland', '2026-12-21T23:59+13:00'],
    // This day has 25 hours.
    ['Europe/Berlin', '2026-10-25T23:59+01:00'],
  ])
    it(`is the local day in ${zone}`, async () => {
      const tomorrow = evening.slice(0, 8) + (Number(evening.slice(8, 10)) + 1);
      const backlog = await at(zone, evening, [
        { title: 'Due', due: evening.slice(0, 10) },
        { title: 'Starts', start: tomorrow },
      ]);
      const found = () =>
        Promise.all(['is:overdue', 'is:ready'].map(async (query) => (await backlog.ok('list', { query })).total));
      assert.deepEqual(await found(), [0, 1]);
      const page = await taskPage(backlog.store, await backlog.store.read(), await backlog.task('T01'));
      assert.ok(page.includes(`${evening.slice(0, 10)} 23:59  copilot  created`), page);
      backlog.pass(1);
      assert.deepEqual(await found(), [1, 2]);
    });
});

describe('a claim that is dated in the future', () => {
  async function claimedAhead(minutes) {
    const backlog = project();
    await backlog.add('A');
    backlog.pass(minutes);
    await backlog.ok('claim', { agent: 'ahead' });
    backlog.pass(-minutes);
    return backlog;
  }

  it('is flagged, and has lapsed if it lies further ahead than a claim lasts', async () => {
    const backlog = await claimedAhead(30 * 24 * 60);
    const [finding] = await diagnose(backlog.store);
    assert.match(finding.message, /ahead's claim is dated 2026-03-31T09:00:00Z, in the future, and has lapsed/);
    assert.equal((await backlog.ok('list', { ready: true })).total, 1);
    await makeRepairs(backlog.person, [finding]);
    assert.equal((await backlog.task('T01')).state, 'todo');
  });

  it("holds if it is only a little ahead, and its holder's next call puts it right", async () => {
    const backlog = await claimedAhead(60);
    assert.deepEqual(
      (await diagnose(backlog.store)).map(({ kind, repair }) => [kind, repair]),
      [['future-claim', undefined]],
    );
    await backlog.refused('held', 'claim', { id: 'T01' });
    await backlog.ok('view', { id: 'T01', agent: 'ahead' });
    assert.deepEqual(await diagnose(backlog.store), []);
  });
});
