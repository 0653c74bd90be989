import assert from 'node:assert/strict';
import { editTasks } from '../../../src/operations/editing/edit';
import { addTracker, createIssues, syncTasks } from '../../../src/sync/sync';
import { project } from '../project';

/** How a project syncs with a fake. Waits are noted, not made. */
export function syncingOf(backlog, fake, options = {}) {
  return {
    ...backlog.person,
    credentials: () => fake.credential,
    wait: async (ms) => void (fake.waits ??= []).push(ms),
    ...options,
  };
}

/** Gives each test a fresh fake, and a backlog that is connected to it. */
export function useTracker(Fake, makeBacklog = project) {
  const here = {
    syncing: (options) => syncingOf(here.backlog, here.fake, options),
    edit: (id, edit) => editTasks(here.backlog.person, [id], edit, { override: true }),
    sync: (options) => syncTasks(here.syncing(options)),

    /** Creates tasks with issues of the same numbers. */
    async linked(...tasks) {
      const report = await createIssues(here.syncing(), await here.backlog.add(...tasks));
      assert.deepEqual([report.stopped, report.results.flatMap(({ warnings }) => warnings)], [undefined, []]);
    },

    async expectRest() {
      const [files, writes] = [here.backlog.files(), here.fake.writes.length];
      const { results, stopped } = await here.sync();
      assert.deepEqual(
        [stopped, results.flatMap(({ pushed, pulled, conflicts }) => [...pushed, ...pulled, ...conflicts])],
        [undefined, []],
      );
      assert.deepEqual([here.backlog.files(), here.fake.writes.slice(writes)], [files, []]);
    },

    async start() {
      here.fake?.close();
      here.fake = await new Fake().listen();
      here.backlog = makeBacklog();
      await addTracker(here.backlog.person, here.fake.name, here.fake.project, here.fake.url);
    },
  };
  beforeEach(here.start);
  after(() => here.fake.close());
  return here;
}

/** A task as the fakes' `view` shows an issue. */
export function viewOf({ title, description, state, assignee, labels, priority, criteria, activity }) {
  return {
    ...{ title, description, assignee, labels, priority, done: state === 'done' },
    criteria: criteria.map(({ text, checked }) => `[${checked ? 'x' : ' '}] ${text}`),
    comments: activity.flatMap(({ kind, text }) => (kind === 'note' ? text : [])),
  };
}
