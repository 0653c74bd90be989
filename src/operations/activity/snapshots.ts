import { timestamp } from '../../basics/dates';
import { warnOfGit } from '../../store/failures';
import { lastCheckpoint, snapshotOf, treeState } from '../../tasks/activity/checkpoints';
import { lastEntry } from '../../tasks/activity/entries';
import { holdOn } from '../../tasks/claims/claims';
import { coversFile } from '../../tasks/claims/fileOverlap';
import type { Backlog, Snapshot } from '../../tasks/model/backlog';
import type { Task } from '../../tasks/model/task';
import type { Session } from '../session';
import { editedSince, headOf, holdersStore } from './drift';

export interface SnapshotOptions {
  /** How long a holder may be without a checkpoint. */
  minutes: number;
  /** Where git cannot tell: files seen to change, by their path from the project folder, with the time. */
  seen: ReadonlyMap<string, number>;
  /** Default: all that are claimed. */
  tasks?: readonly Task[];
}

async function snapshotFor(
  { store }: Session,
  backlog: Backlog,
  task: Task,
  { minutes, seen }: SnapshotOptions,
): Promise<Snapshot | undefined> {
  const hold = holdOn(backlog, task);
  const said = lastEntry(task, 'checkpoint', 'claimed')?.time;
  const there = hold?.claim && !hold.lapsed ? holdersStore(store, backlog, task) : undefined;
  if (!hold || !there || said === undefined || backlog.now - Date.parse(said) < minutes * 60_000) return undefined;
  // Others may be at work in the same folder. A task that names its files is then credited with those alone.
  const shared = [...backlog.claims].some(([id, { root }]) => id !== task.id && root === hold.claim?.root);
  const since = async (time: string, known: readonly string[]): Promise<string[]> =>
    (there.git
      ? ((await editedSince(there, time, known).catch(warnOfGit(store, 'list the changed files'))) ?? [])
      : [...seen].flatMap(([file, at]) => (at >= Date.parse(time) ? file : []))
    ).filter((file) => !shared || task.files.length === 0 || coversFile(task, file));
  const earlier = snapshotOf(backlog, task);
  const files = await since(said, lastCheckpoint(task)?.tree?.files ?? []);
  const snapshot = { ...treeState(headOf(there), files), time: timestamp(backlog.now), holder: hold.name };
  const isNews =
    !earlier ||
    earlier.moreFiles !== snapshot.moreFiles ||
    (await since(earlier.time, files)).length > 0 ||
    files.some((file) => snapshot.files.includes(file) && !earlier.files.includes(file));
  return files.length > 0 && isNews ? snapshot : undefined;
}

/** Notes which files have changed under holders who have gone quiet, so that a crash leaves a trail. Returns their tasks' ids. */
export async function takeSnapshots(session: Session, backlog: Backlog, options: SnapshotOptions): Promise<string[]> {
  const taken = new Map<string, Snapshot>();
  for (const task of options.tasks ?? [...backlog.claims.keys()].flatMap((id) => backlog.graph.get(id) ?? [])) {
    const snapshot = await snapshotFor(session, backlog, task, options);
    if (snapshot) taken.set(task.id, snapshot);
  }
  if (taken.size === 0) return [];
  await session.store.write(session.actor, (transaction) => {
    const { backlog: now } = transaction;
    const isCurrent = (task: Task): boolean => snapshotOf(now, task) !== undefined;
    transaction.setSnapshots([...[...now.snapshots].filter(([id]) => now.graph.withId(id).some(isCurrent)), ...taken]);
  });
  return [...taken.keys()];
}
