import path from 'node:path';
import type { Dialect } from '../../format/dialects/dialect';
import { readTaskFile } from '../../format/taskFile';
import { readIfPresent } from '../../system/disk/files';
import { isInside, relativePath } from '../../system/disk/paths';
import { findGit, type GitLayout } from '../../system/git/layout';
import { git } from '../../system/git/runGit';
import type { Outcome, Site } from '../../tasks/model/backlog';
import type { TaskGraph } from '../../tasks/model/graph';
import { stateOf } from '../../tasks/model/settings';
import { isWorkable, type Task } from '../../tasks/model/task';
import type { Places } from '../places';
import { hasSeen } from './recordUnmerged';

export interface Checkout {
  places: Places;
  here: Site;
  dialect: Dialect;
  trusted: boolean;
}

/** Two clones can give one id to different tasks. */
function isAbout(task: Task, { file, created }: Outcome): boolean {
  return task.file === file || created === undefined || task.createdAt === created;
}

function isInItsWorktree({ places, dialect, here }: Checkout, layout: GitLayout, { root, file }: Outcome): boolean {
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

/** Branches are made, renamed, merged and deleted after the work, so the one it was done on proves nothing. */
async function branchWith(
  { places }: Checkout,
  layout: GitLayout,
  { time, by, status, file, branch }: Outcome,
): Promise<string | undefined> {
  const refs = await git(layout.top, [
    'for-each-ref',
    '--sort=-committerdate',
    '--count=200',
    '--format=%(refname)',
    'refs/heads',
  ]);
  const pathspec = relativePath(layout.top, path.join(places.folder, file));
  const tips = refs.stdout.split(/\r?\n/).filter(Boolean);
  const entry = ['-e', `- ${time} | ${by}`, '--and', '-e', status === 'archived' ? '| archived' : `-> ${status}`];
  const found =
    tips.length === 0 ? '' : (await git(layout.top, ['grep', '-l', '-z', '-F', ...entry, ...tips, '--', pathspec])).stdout;
  const names = found.split('\0').flatMap((each) => /^refs\/heads\/([^:]+):/.exec(each)?.[1] ?? []);
  return names.find((name) => name === branch) ?? names[0];
}

/** Where the work now is. It is gone once neither its worktree nor any branch has it. */
async function whereabouts(checkout: Checkout, outcome: Outcome): Promise<Outcome | undefined> {
  const layout = checkout.places.git;
  if (outcome.root === '' || (layout && (isInItsWorktree(checkout, layout, outcome) || !checkout.trusted))) return outcome;
  const branch = layout && (await branchWith(checkout, layout, outcome));
  return branch === undefined ? undefined : { ...outcome, root: checkout.here.root, branch };
}

/** The outcomes that this checkout's files do not show yet, and the ids of those whose work is gone. */
export async function sortOutcomes(
  checkout: Checkout,
  graph: TaskGraph,
  outcomes: ReadonlyMap<string, Outcome>,
): Promise<{ unmerged: Map<string, Outcome>; gone: string[] }> {
  const unmerged = new Map<string, Outcome>();
  const gone: string[] = [];
  for (const [id, outcome] of outcomes) {
    const task = graph.get(id);
    if (!task || !isWorkable(task) || hasSeen(task, outcome) || !isAbout(task, outcome)) continue;
    const found = await whereabouts(checkout, outcome);
    if (found) unmerged.set(id, found);
    else gone.push(id);
  }
  return { unmerged, gone };
}
