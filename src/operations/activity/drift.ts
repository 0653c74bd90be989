import { statSync } from 'node:fs';
import path from 'node:path';
import { plural, someOf } from '../../basics/text';
import { warnOfGit } from '../../store/failures';
import type { Store } from '../../store/store';
import { realPath } from '../../system/disk/paths';
import { currentBranch, headCommit } from '../../system/git/refs';
import { commitsSince, uncommittedOutside } from '../../system/git/workingTree';
import { lastCheckpoint, treeState } from '../../tasks/activity/checkpoints';
import { commitIn, thisRound } from '../../tasks/activity/entries';
import type { Backlog, TreeState } from '../../tasks/model/backlog';
import { isFinished, type Task } from '../../tasks/model/task';
import { changedFiles } from '../proof/changedFiles';

// The state of the files that a task is worked on in, and how far they have moved from what was last said of them.

export function headOf(store: Store): Pick<TreeState, 'branch' | 'commit'> {
  const { git } = store;
  try {
    return git ? { branch: currentBranch(git), commit: headCommit(git) } : {};
  } catch (error) {
    return warnOfGit(store, 'tell what is checked out')(error) ?? {};
  }
}

/** With the files that have changed since the task was claimed, or failing that since the last commit. */
export async function treeOf(store: Store, backlog: Backlog, task: Task): Promise<TreeState | undefined> {
  const layout = store.git;
  if (!layout) return undefined;
  const changed = (await changedFiles(store, backlog, task))?.files.map(({ file }) => file);
  return treeState(
    headOf(store),
    changed ?? (await uncommittedOutside(layout, realPath(store.folder)).catch(warnOfGit(store, 'list the changed files'))) ?? [],
  );
}

/** The store of the checkout in which the task is held. Nothing if that is out of reach. */
export function holdersStore(store: Store, { claims, here }: Backlog, task: Task): Store | undefined {
  const root = claims.get(task.id)?.root ?? here.root;
  const there = root === here.root ? store : root === '' ? undefined : store.at(root);
  return there?.exists() ? there : undefined;
}

/** Uncommitted files written after `time`, which has whole seconds. A deletion has no time, so it counts unless `known`. */
export async function editedSince(store: Store, time: string, known: readonly string[]): Promise<string[]> {
  const layout = store.git;
  if (!layout) return [];
  return (await uncommittedOutside(layout, realPath(store.folder))).filter((file) => {
    const written = statSync(path.join(layout.top, file), { throwIfNoEntry: false })?.mtimeMs;
    return written === undefined ? !known.includes(file) : written >= Date.parse(time) + (known.includes(file) ? 1000 : 0);
  });
}

export interface Drift {
  moved: boolean;
  /** In words. */
  text: string;
}

/** Whether somebody has worked on the task before whoever holds it now. */
export function hasPast(task: Task): boolean {
  return lastCheckpoint(task) !== undefined || thisRound(task).filter(({ kind }) => kind === 'claimed').length > 1;
}

/** Since the last checkpoint, or without one since work began. Commits to the backlog alone are no move. */
export function driftOf(store: Store, backlog: Backlog, task: Task): Promise<Drift | undefined> {
  return findDrift(store, backlog, task).catch(warnOfGit(store, 'tell what has changed since'));
}

async function findDrift(store: Store, backlog: Backlog, task: Task): Promise<Drift | undefined> {
  const there = isFinished(task) ? undefined : holdersStore(store, backlog, task);
  const layout = there?.git;
  const checkpoint = lastCheckpoint(task);
  const claimed = thisRound(task).find(({ kind }) => kind === 'claimed');
  const from = checkpoint?.tree
    ? { ...checkpoint.tree, time: checkpoint.time, name: 'the checkpoint' }
    : claimed && { commit: commitIn(claimed), branch: undefined, files: [], time: claimed.time, name: 'the first claim' };
  if (!there || !layout || from?.commit === undefined) return undefined;

  const { branch, commit } = headOf(there);
  const commits =
    commit === from.commit ? { ahead: 0, behind: 0 } : await commitsSince(layout, realPath(there.folder), from.commit);
  const edited = await editedSince(there, from.time, from.files);
  const moves = [
    from.branch !== undefined && branch !== from.branch && `on branch ${branch ?? '(none)'}, not ${from.branch}`,
    !commits && `commit ${from.commit} is not here`,
    commits?.ahead && plural(commits.ahead, 'new commit'),
    commits?.behind && `${plural(commits.behind, 'commit')} of ${from.commit} missing`,
    edited.length > 0 && `uncommitted edits to ${someOf(edited)}`,
  ].filter(Boolean);
  return {
    moved: moves.length > 0,
    text: moves.length > 0 ? `Since ${from.name}: ${moves.join('; ')}` : `Unchanged since ${from.name}`,
  };
}
