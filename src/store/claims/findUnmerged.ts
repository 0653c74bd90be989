import path from 'node:path';
import type { Dialect } from '../../format/dialects/dialect';
import { readTaskFile } from '../../format/taskFile';
import { readIfPresent } from '../../system/disk/files';
import { isInside } from '../../system/disk/paths';
import { branchesWithLine } from '../../system/git/branches';
import { findGit, type GitLayout } from '../../system/git/layout';
import type { Checkout, UnmergedWork } from '../../tasks/model/backlog';
import type { TaskGraph } from '../../tasks/model/graph';
import { stateOf } from '../../tasks/model/settings';
import { isWorkable, type Task } from '../../tasks/model/task';
import { warnOfGit } from '../failures';
import type { Places } from '../places';
import { hasSeen } from './recordUnmerged';

export interface ThisCheckout {
  places: Places;
  here: Checkout;
  dialect: Dialect;
  trusted: boolean;
  warn(message: string): void;
}

/** Two clones can give one id to different tasks. */
function isAbout(task: Task, { file, created }: UnmergedWork): boolean {
  return task.file === file || created === undefined || task.createdAt === created;
}

function isInItsWorktree({ places, dialect, here }: ThisCheckout, layout: GitLayout, { root, file }: UnmergedWork): boolean {
  const there = findGit(root);
  if (there?.commonDir !== layout.commonDir || root === here.root || there.top === layout.top) return false;
  const folder = path.join(there.top, path.relative(layout.top, places.folder));
  try {
    const bytes = isInside(folder, path.join(folder, file)) ? readIfPresent(path.join(folder, file)) : undefined;
    const state = bytes && stateOf(dialect.settings, readTaskFile(dialect, file, bytes).status);
    return state === undefined || !isWorkable({ state, archived: dialect.isArchived(file) });
  } catch {
    return true;
  }
}

/** A branch that has the work now. The one that it was done on may since have been renamed, merged or deleted. */
async function branchWith(
  { places }: ThisCheckout,
  layout: GitLayout,
  { time, by, status, file, branch }: UnmergedWork,
): Promise<string | undefined> {
  const entry = [`- ${time} | ${by}`, status === 'archived' ? '| archived' : `-> ${status}`];
  const names = await branchesWithLine(layout, path.join(places.folder, file), entry, branch);
  return names.find((name) => name === branch) ?? names[0];
}

/** Where the work now is. It is gone once neither its worktree nor any branch has it. */
async function whereabouts(checkout: ThisCheckout, work: UnmergedWork): Promise<UnmergedWork | undefined> {
  const layout = checkout.places.git;
  if (work.root === '' || (layout && (isInItsWorktree(checkout, layout, work) || !checkout.trusted))) return work;
  const branch = layout && (await branchWith(checkout, layout, work));
  return branch === undefined ? undefined : { ...work, root: checkout.here.root, branch };
}

/** The outcomes that this checkout's files do not show yet, and the ids of those whose work is gone. */
export async function findUnmerged(
  checkout: ThisCheckout,
  graph: TaskGraph,
  outcomes: ReadonlyMap<string, UnmergedWork>,
): Promise<{ unmerged: Map<string, UnmergedWork>; gone: string[] }> {
  const unmerged = new Map<string, UnmergedWork>();
  const gone: string[] = [];
  for (const [id, work] of outcomes) {
    const task = graph.get(id);
    if (!task || !isWorkable(task) || hasSeen(task, work) || !isAbout(task, work)) continue;
    // Work is gone only if git says so.
    const found = await whereabouts(checkout, work).catch(
      (error: unknown) => warnOfGit(checkout, 'look for finished work on other branches')(error) ?? work,
    );
    if (found) unmerged.set(id, found);
    else gone.push(id);
  }
  return { unmerged, gone };
}
