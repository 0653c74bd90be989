import { watch } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { timestamp } from '../../basics/dates';
import { messageOf } from '../../basics/errors';
import type { Store } from '../../store/store';
import type { Backlog } from '../../tasks/model/backlog';
import { changesBetween } from '../../tasks/status/backlogChanges';
import { problemShape, taskRow } from '../../tools/replies/taskShapes';
import type { Json } from '../../tools/tool';
import type { Context } from '../context';

/** Events only hurry the next look. Lapses, subfolders and file systems without events are caught by looking anyway. */
const IDLE_MS = 1000;
const SETTLE_MS = 30;
const FETCH_MS = 15_000;

function emit(event: string, details: Json): void {
  console.log(JSON.stringify({ event, time: timestamp(Date.now()), ...details }));
}

function report(store: Store, before: Backlog, after: Backlog): void {
  for (const change of changesBetween(before, after)) {
    if ('problem' in change) emit(change.event, problemShape(store, change.problem));
    else
      emit(change.event, {
        id: change.task.id,
        fields: 'fields' in change ? change.fields : undefined,
        task: taskRow(change.event === 'removed' ? before : after, change.task),
      });
  }
}

async function follow(store: Store): Promise<never> {
  let hurry = new AbortController();
  let before = await store.read();
  for (const folder of [store.folder, store.stateFolder]) {
    try {
      watch(folder, (_event, name) => !name?.startsWith('lock') && hurry.abort()).on('error', () => undefined);
    } catch {
      // The state folder is made by the first write.
    }
  }
  emit('ready', { tasks: before.graph.tasks.length });
  for (let fetched = 0, failure = ''; ;) {
    await sleep(IDLE_MS, undefined, { signal: hurry.signal }).catch(() => sleep(SETTLE_MS));
    hurry = new AbortController();
    try {
      if (Date.now() - fetched > FETCH_MS) await store.fetchClaims().finally(() => (fetched = Date.now()));
      const after = await store.read();
      report(store, before, after);
      before = after;
      failure = '';
    } catch (error) {
      if (messageOf(error) !== failure) emit('error', { message: (failure = messageOf(error)) });
    }
    for (const message of store.takeWarnings()) emit('warning', { message });
  }
}

export function addWatchCommand(cli: Context): void {
  cli.program
    .command('watch')
    .description('print a JSON line for each change, until stopped')
    .action(() => {
      cli.lasting = true;
      return follow(cli.store);
    });
}
