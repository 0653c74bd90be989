import { existsSync, rmdirSync } from 'node:fs';
import path from 'node:path';
import { realPath } from '../disk/paths';
import { findGit, worktreesOf, type GitLayout } from './layout';
import { branchExists, currentBranch } from './refs';
import { git, gitOutput, SLOW } from './runGit';
import { emptySubmodules, fillSubmodules } from './submodules';

export interface Worktree {
  top: string;
  /** Removes what was made for it. */
  discard(): Promise<void>;
}

/** Returns whether git did so. */
async function removeWorktree(layout: GitLayout, top: string): Promise<boolean> {
  const own = findGit(realPath(top));
  if (own?.top === realPath(top)) await emptySubmodules(own);
  return (await git(layout.top, ['worktree', 'remove', '--', top], SLOW)).ok;
}

/** The worktree that has `branch` checked out. Worktree and branch are made, from HEAD, as far as they do not exist, after `prepare`. */
export async function ensureWorktree(layout: GitLayout, branch: string, top: string, prepare: () => void): Promise<Worktree> {
  const existing = worktreesOf(layout).find((each) => currentBranch(findGit(each) ?? layout) === branch);
  if (existing !== undefined) return { top: existing, discard: () => Promise.resolve() };

  await gitOutput(layout.top, ['check-ref-format', '--branch', branch]);
  prepare();
  const isNew = !branchExists(layout, branch);
  const existed = existsSync(top);
  const discard = async (): Promise<void> => {
    await removeWorktree(layout, top).catch(() => false);
    if (isNew) await git(layout.top, ['branch', '--delete', '--', branch]);
    try {
      rmdirSync(path.dirname(top));
    } catch {
      // It holds other worktrees.
    }
  };
  try {
    await gitOutput(
      layout.top,
      ['worktree', 'add', '--quiet', ...(isNew ? ['-b', branch, '--', top] : ['--', top, branch])],
      SLOW,
    );
    await fillSubmodules(findGit(realPath(top)) ?? layout);
  } catch (error) {
    if (!existed) await discard();
    throw error;
  }
  return { top: realPath(top), discard };
}

/** Whether the branch exists, and HEAD has commits to this file that it does not. */
export async function lacksChangesTo(layout: GitLayout, branch: string, file: string): Promise<boolean> {
  return (
    branchExists(layout, branch) &&
    (await gitOutput(layout.top, ['rev-list', '-1', `refs/heads/${branch}..HEAD`, '--', file])) !== ''
  );
}

export async function addDetachedWorktree(layout: GitLayout, top: string, commit: string): Promise<void> {
  // --force lets git reuse the name of a worktree whose folder has been deleted.
  await gitOutput(layout.top, ['worktree', 'add', '--quiet', '--force', '--detach', '--', top, commit], SLOW);
  await fillSubmodules(findGit(realPath(top)) ?? layout);
}

/** Returns false, and leaves it, if it has changes or ignored files. */
export async function removeCleanWorktree(layout: GitLayout, top: string): Promise<boolean> {
  const { ok, stdout } = await git(top, ['status', '--porcelain', '--ignored']);
  return ok && stdout === '' && removeWorktree(layout, top);
}
