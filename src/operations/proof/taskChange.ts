import path from 'node:path';
import { timeOf } from '../../basics/dates';
import { messageOf } from '../../basics/errors';
import { renderActor } from '../../format/body/entries';
import type { ChangeRecord } from '../../store/localState/workRecords';
import { Store } from '../../store/store';
import { errorCode } from '../../system/disk/files';
import { realPath } from '../../system/disk/paths';
import { mayHaveChanged } from '../../system/disk/walk';
import { GitError } from '../../system/git/gitError';
import { firstCommitWith } from '../../system/git/history';
import type { GitLayout } from '../../system/git/layout';
import { Trees, type TreeChange } from '../../system/git/trees';
import { claimsOfWork } from '../../tasks/activity/currentWork';
import { commitIn } from '../../tasks/activity/entries';
import type { Backlog } from '../../tasks/model/backlog';
import type { Task } from '../../tasks/model/task';
import { runIn } from '../../tasks/proof/verifyRuns';
import type { Session } from '../session';

/*
 * What the work on a task has changed. A commit cannot tell: the checkout may have had uncommitted changes when the task
 * was claimed, and other work goes on between its claims. So the checkout is recorded when a claim begins and ends.
 */

export interface ChangeOfTask {
  trees: Trees;
  /** The checkout now. */
  tree: string;
  leftOut: string[];
  /** The checkout when the work ended. For work under way, that is `tree`. */
  after: string;
  changes: TreeChange[];
  /** When the work began, in milliseconds. */
  since: number;
  /** False where it is worked out from commits, which can hold other work too. */
  exact: boolean;
}

function recordOf(store: Store, backlog: Backlog, task: Task): ChangeRecord | undefined {
  const record = store.workRecords(task.id).change;
  return record?.claimed === claimsOfWork(backlog, task)[0]?.time ? record : undefined;
}

/** The commit at which the work began, however often it has been sent back since. */
export function baseOf(backlog: Backlog, task: Task): string | undefined {
  return claimsOfWork(backlog, task).map(commitIn).find(Boolean);
}

const treesFor = (store: Store, task: Pick<Task, 'id'>): Trees | undefined =>
  store.git && new Trees(store.git, [store.workRecords(task.id).objects]);

/** A claim or a release stands even if the checkout cannot be recorded. The claim's commit then has to do. */
async function orWarn(store: Store, task: Task, record: () => Promise<void>): Promise<void> {
  try {
    await record();
  } catch (error) {
    if (!(error instanceof GitError) && errorCode(error) === undefined) throw error;
    store.warn(`Could not record the state of the files for ${task.id}: ${messageOf(error)}.`);
  }
}

/** To be called once the task has been claimed. */
export function recordStart(store: Store, backlog: Backlog, task: Task): Promise<void> {
  return orWarn(store, task, async () => {
    const [records, trees] = [store.workRecords(task.id), treesFor(store, task)];
    const [first, ...later] = claimsOfWork(backlog, task);
    if (later.length === 0) await records.startAnew();
    const mark = await markOf(store, backlog, task);
    const record = later.length === 0 ? { before: mark.tree, since: mark.time } : recordOf(store, backlog, task);
    const { before, after, since = timeOf(first?.time) }: Partial<ChangeRecord> = record ?? {};
    // What others have done since the last claim ended is no part of this work.
    const without =
      trees &&
      before &&
      after &&
      (await trees.takeBack(mark.tree ?? after, after, await trees.changes(before, after, realPath(store.folder))));
    await records.setChange({ claimed: first?.time ?? '', since, before: without || before, mark });
  });
}

async function markOf(store: Store, { now }: Backlog, task: Task): Promise<NonNullable<ChangeRecord['mark']>> {
  return { time: now, tree: (await treesFor(store, task)?.capture(realPath(store.folder)))?.tree };
}

/** To be called once the holder has logged a checkpoint. */
export function recordCheckpoint(store: Store, backlog: Backlog, task: Task): Promise<void> {
  return orWarn(store, task, async () => {
    const record = recordOf(store, backlog, task);
    if (record) await store.workRecords(task.id).setChange({ ...record, mark: await markOf(store, backlog, task) });
  });
}

/** For what git does not know of, file times have to tell. */
export function mayHaveWritten(store: Store, since: number, leftOut: readonly string[] | undefined): boolean {
  const [root, folder] = [realPath(store.root), realPath(store.folder)];
  const places = leftOut?.map((file) => path.join(store.git?.top ?? root, file)) ?? [root];
  return places.some((place) => mayHaveChanged(place, since, (file) => file === folder || path.basename(file) === '.git'));
}

/** Whether files have changed since the latest claim or checkpoint. Nothing if that is not known. */
export async function changedSinceMark(store: Store, backlog: Backlog, task: Task): Promise<boolean | undefined> {
  const [mark, trees, folder] = [recordOf(store, backlog, task)?.mark, treesFor(store, task), realPath(store.folder)];
  if (!mark) return undefined;
  if (!trees || mark.tree === undefined) return mayHaveWritten(store, mark.time, undefined);
  const { tree, leftOut } = await trees.capture(folder);
  return (await trees.changes(mark.tree, tree, folder)).length > 0 || mayHaveWritten(store, mark.time, leftOut);
}

/** To be called once a claim has ended. `tree` is the checkout, if that has just been looked at. */
export function recordEnd(store: Store, backlog: Backlog, task: Task, tree?: string): Promise<void> {
  return orWarn(store, task, async () => {
    const [record, trees] = [recordOf(store, backlog, task), treesFor(store, task)];
    if (record?.before === undefined || !trees) return;
    await store.workRecords(task.id).setChange({ ...record, after: tree ?? (await trees.capture(realPath(store.folder))).tree });
  });
}

/** Runs verify commands for the holder. If the work has changed nothing yet, what they write is not taken for its start. */
export async function apartFromWork<Result>({ store, actor }: Session, id: string, run: () => Promise<Result>): Promise<Result> {
  const [records, trees] = [store.workRecords(id), treesFor(store, { id })];
  const record = records.change;
  if (actor.kind !== 'agent' || !trees || record?.before === undefined || !store.peek().claims.has(id)) return run();
  const capture = (): Promise<string | undefined> =>
    trees.capture(realPath(store.folder)).then(
      ({ tree }) => tree,
      () => undefined,
    );
  const isUntouched = (await capture()) === record.before;
  const result = await run();
  if (isUntouched) await records.setChange({ ...record, before: (await capture()) ?? record.before });
  return result;
}

/** When the work began, in milliseconds. NaN if the task was never claimed. */
export function startOfWork(store: Store, backlog: Backlog, task: Task): number {
  return recordOf(store, backlog, task)?.since ?? timeOf(claimsOfWork(backlog, task)[0]?.time);
}

/** Without a record: the commit on which the verify commands ran at completion, or else the one that brought the completion. */
async function endInGit(layout: GitLayout, file: string, task: Task): Promise<string | undefined> {
  const completion = task.activity.findLastIndex(({ kind }) => kind === 'completed');
  const run = task.activity
    .slice(0, completion)
    .flatMap((entry) => runIn(entry) ?? [])
    .at(-1);
  if (run && !run.dirty && /^[\da-f]+$/.test(run.commit ?? '')) return run.commit;
  return firstCommitWith(
    layout,
    file,
    `${task.activity[completion]?.time} | ${renderActor(task.activity[completion]?.actor)} | completed`,
  );
}

/** Nothing outside git, or if the task was not claimed in git. With `objects`, what git has to write goes to that folder. */
export async function changeOf(store: Store, backlog: Backlog, task: Task, objects?: string): Promise<ChangeOfTask | undefined> {
  const [layout, record, kept] = [store.git, recordOf(store, backlog, task), store.workRecords(task.id).objects];
  const before = record?.before ?? baseOf(backlog, task);
  if (!layout || before === undefined) return undefined;
  const folder = realPath(store.folder);
  const trees = new Trees(layout, objects === undefined ? [kept] : [objects, kept]);
  const { tree, leftOut } = await trees.capture(folder);
  const hasEnded = task.state === 'done' || task.state === 'review';
  const after = (hasEnded ? (record?.after ?? (await endInGit(layout, path.join(folder, task.file), task))) : undefined) ?? tree;
  const changes = await trees.changes(before, after, folder);
  return { trees, tree, leftOut, after, changes, since: startOfWork(store, backlog, task), exact: record?.before !== undefined };
}
