import { existsSync, rmdirSync } from 'node:fs';
import path from 'node:path';
import { realPath } from '../disk/paths';
import { branchExists, currentBranch, findGit, type GitLayout, worktreesOf } from './layout';
import { git, gitOutput, SLOW } from './runGit';

export interface Worktree {
  top: string;
  /** Removes what was made for it. */
  discard(): Promise<void>;
}

/** Beside the main checkout, so that no tool which walks the project finds a second copy of it. */
export function defaultWorktreePath(layout: GitLayout, name: string): string {
  const main = path.basename(layout.commonDir) === '.git' ? path.dirname(layout.commonDir) : layout.top;
  return path.join(`${main}.worktrees`, name);
}

/** The worktree that has `branch` checked out. Worktree and branch are made, from HEAD, as far as they do not exist. */
export async function ensureWorktree(layout: GitLayout, branch: string, top: string): Promise<Worktree> {
  const existing = worktreesOf(layout).find((each) => currentBranch(findGit(each) ?? layout) === branch);
  if (existing !== undefined) return { top: existing, discard: () => Promise.resolve() };

  await gitOutput(layout.top, ['check-ref-format', '--branch', branch]);
  const isNew = !branchExists(layout, branch);
  const existed = existsSync(top);
  const discard = async (): Promise<void> => {
    await git(layout.top, ['worktree', 'remove', '--', top]);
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
}

/** Returns false, and leaves it, if it has changes or ignored files. */
export async function removeCleanWorktree(layout: GitLayout, top: string): Promise<boolean> {
  const { ok, stdout } = await git(top, ['status', '--porcelain', '--ignored']);
  if (!ok || stdout !== '') return false;
  await git(layout.top, ['worktree', 'remove', '--', top], SLOW);
  return true;
}
