import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { restoreTasks } from '../../../src/operations/editing/archive';
import { undoLastChange } from '../../../src/operations/editing/undo';
import { syncTasks } from '../../../src/sync/sync';
import { STATES } from '../../../src/tasks/model/task';
import { importInto } from '../../support/importing';
import { DIALECTS } from '../../support/project';
import { RECORDS, releasedVersions } from '../../support/released/records';
import { everythingIn, openStoredProject } from '../../support/released/storedData';
import { syncingOf } from '../../support/trackers/synced';

/** `actual` without the fields that a later version has added. */
function asFarAs(recorded, actual) {
  if (typeof recorded !== 'object' || typeof actual !== 'object' || recorded === null || actual === null) return actual;
  if (Array.isArray(actual)) return actual.map((item, index) => asFarAs(recorded[index], item));
  return Object.fromEntries(Object.keys(recorded).map((key) => [key, asFarAs(recorded[key], actual[key])]));
}

for (const version of releasedVersions()) {
  for (const dialect of readdirSync(path.join(RECORDS, version, 'data'))) {
    describe(`a ${dialect} backlog that ${version} wrote`, () => {
      let stored, backlog;
      beforeEach(async () => ({ backlog } = stored = await openStoredProject(path.join(RECORDS, version, 'data', dialect))));
      afterEach(() => stored.fake.close());

      it('shows all that it showed then, and no file is changed by that', async () => {
        const files = backlog.files();
        assert.deepEqual(asFarAs(stored.shown, await everythingIn(backlog)), stored.shown);
        const { graph, unreadable, settings } = await backlog.store.read();
        assert.deepEqual(new Set(graph.tasks.map(({ state }) => state)), new Set(STATES));
        assert.deepEqual([unreadable, settings.unknownKeys, backlog.files()], [[], [], files]);
        assert.deepEqual(
          [settings.claimMinutes, settings.statuses.get('qa'), settings.types.includes('docs'), settings.agentsMayReview],
          [90, 'review', true, true],
        );
      });

      it('keeps its claim, which is finished with the old token and the old approval', async () => {
        const { held } = stored;
        await backlog.refused('held', 'claim', { id: held.id });
        await backlog.refused('not_holder', 'complete', { ...held, claim: 'another', summary: 'Painted' });
        for (const criterion of [2, 3]) await backlog.ok('check', { ...held, criterion, evidence: 'See shed/colour.txt:1' });
        const { task, verified } = await backlog.ok('complete', { ...held, summary: 'Painted it green' });
        assert.deepEqual([task.state, verified[0].result, await backlog.proof(held.id)], ['done', 'passed', 'proven']);
      });

      it('undoes its last change, restores its deleted task, and issues no id again', async () => {
        await undoLastChange(backlog.person);
        assert.equal((await backlog.task(stored.lastEdit.id)).title, stored.lastEdit.titleBefore);
        const [deleted] = await backlog.store.deleted();
        const [added] = await backlog.add('Swing');
        assert.ok(![deleted, ...stored.shown.list.tasks].some(({ id }) => id === added));
        await restoreTasks(backlog.person, [], [deleted]);
        assert.equal((await backlog.task(deleted.id)).title, 'Bench');
      });

      it('merges an edit on each side by its synced copy, where a fresh clone would meet conflicts', async () => {
        const { fake, linked } = stored;
        await backlog.ok('edit', { id: linked, title: 'Solar lamp' });
        fake.edit(1, { description: 'By the gate' });
        const { results } = await syncTasks(syncingOf(backlog, fake));
        assert.deepEqual(
          results.map(({ pushed, pulled, conflicts }) => ({ pushed, pulled, conflicts })),
          [{ pushed: ['title'], pulled: ['description'], conflicts: [] }],
        );
      });

      it('has an export that imports as the very same files', async () => {
        const target = DIALECTS[dialect]();
        const contents = (files) => Object.entries(files).filter(([file]) => !/^(settings|config)\.yml$/.test(file));
        await importInto(target, stored.exported);
        assert.deepEqual(contents(target.files()), contents(backlog.files()));
      });
    });
  }
}
