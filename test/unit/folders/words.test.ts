import assert from 'node:assert/strict';
import { diagnose } from '../../../src/operations/doctor/doctor';
import { editTasks } from '../../../src/operations/editing/edit';
import { needsPerson } from '../../../src/tasks/status/needsPerson';
import { project } from '../../support/project';

const configured = (lines, files = {}) =>
  project({ 'settings.yml': undefined, 'config.yml': `project_name: x\n${lines}\n`, ...files });
const withStatuses = (names, files) => configured(`statuses: ${JSON.stringify(names.split(', '))}`, files);
const frontMatter = async (backlog, id, key) =>
  new RegExp(`^${key}: (.*)$`, 'm').exec(backlog.text((await backlog.task(id)).file))[1];

describe("another tool's statuses", () => {
  for (const [names, states, finished] of [
    ['Offen, In Arbeit, Fertig, Abgebrochen', 'todo in-progress done cancelled', 'Fertig'],
    ['À faire, En cours, Terminé, Annulé', 'todo in-progress done cancelled', 'Terminé'],
    ['A faire, En cours, Termine, Reporte', 'todo in-progress done blocked', 'Termine'],
    ['待办, 进行中, 已完成, 已取消', 'todo in-progress done cancelled', '已完成'],
    ['To Do, In Progress, Done, Deferred, Icebox', 'todo in-progress done blocked draft', 'Done'],
    ['To Do, Baking, Done, Eaten', 'todo in-progress done done', 'Done'],
    ["Raw, Baking, Served, Won't Do", 'todo in-progress done cancelled', 'Served'],
    ['Open, In Progress, Verified, Invalid', 'todo in-progress done cancelled', 'Verified'],
    ['Open, Doing, Cancelled', 'todo in-progress cancelled', 'done'],
  ])
    it(`go by name before place: ${names}`, async () => {
      const backlog = withStatuses(names);
      const { statuses } = (await backlog.store.read()).settings;
      assert.equal(
        names
          .split(', ')
          .map((name) => statuses.get(name))
          .join(' '),
        states,
      );
      await backlog.finish((await backlog.add('A'))[0]);
      assert.equal(await frontMatter(backlog, '1', 'status'), finished);
    });

  it('says how a guess was made, before the first write, until the settings confirm it', async () => {
    const backlog = withStatuses('Raw, Baking, Served');
    const guess = /"Raw" as todo, "Baking" as in-progress, "Served" as done.*"statuses" in settings.yml/;
    assert.match((await diagnose(backlog.store))[0].message, guess);
    assert.match((await backlog.ok('list')).hint, guess);
    await backlog.add('A');
    assert.match((await backlog.ok('claim')).warnings[0], guess);
    backlog.write('settings.yml', 'dialect: backlog-md\nstatuses:\n  Raw: todo\n  Baking: review\n  Served: done\n');
    assert.deepEqual([await diagnose(backlog.store), (await backlog.ok('list')).hint], [[], undefined]);
  });

  it('neither offers parked work nor asks about it, and does not park what is blocked', async () => {
    const backlog = withStatuses('To Do, In Progress, Done, Deferred');
    await backlog.add('Parked', 'Stuck');
    await editTasks(backlog.person, ['1'], { status: 'Deferred' });
    await editTasks(backlog.person, ['2'], { status: 'blocked' });
    await backlog.refused('not_ready', 'claim');
    assert.deepEqual(
      needsPerson(await backlog.store.read()).map(({ task }) => task.id),
      ['TASK-2'],
    );
  });
});

describe("another tool's priorities", () => {
  const task = (number, priority) => [
    `tasks/task-${number} - A.md`,
    `---\nid: TASK-${number}\nstatus: To Do\n${priority && `priority: ${priority}\n`}---\n`,
  ];

  for (const [names, given, order] of [
    ['[Very High, High, Medium, Low, Very Low]', ['very low', '', 'Very High', 'low', 'high'], [3, 5, 2, 4, 1]],
    ['[Must, Should, Could]', ['could', '', 'must'], [3, 2, 1]],
    ['[P0, P1, P2, P3, P4]', ['p4', 'p3', 'high', 'P0'], [4, 3, 2, 1]],
  ])
    it(`rank in the order of ${names}`, async () => {
      const backlog = configured(
        `priorities: ${names}`,
        Object.fromEntries(given.map((priority, index) => task(index + 1, priority))),
      );
      assert.deepEqual(
        (await backlog.ok('list', { ready: true })).tasks.map(({ id }) => Number(id.slice(5))),
        order,
      );
    });

  it('are accepted, written and found by their names, and the usual words still work', async () => {
    const backlog = configured('priorities: [P0, P1, Some Day]');
    const ids = await backlog.add(...['p0', 'some-day', 'high', 'critical'].map((priority) => ({ title: 'A', priority })));
    assert.deepEqual(await Promise.all(ids.map((id) => frontMatter(backlog, id, 'priority'))), ['P0', 'Some Day', 'P1', 'P0']);
    assert.equal((await backlog.ok('list', { query: 'priority:p0' })).total, 2);
    assert.match(await backlog.refused('invalid', 'edit', { id: '1', priority: 'soon' }), /Use one of: P0, P1, Some Day/);
  });
});
