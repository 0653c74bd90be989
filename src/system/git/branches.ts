import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { resolveConflicts } from '../../format/conflicts';
import { unlessMissing } from '../disk/files';
import { isInside, relativePath } from '../disk/paths';
import { uncommittedIn } from './commitFiles';
import { GitError } from './gitError';
import type { GitLayout } from './layout';
import { git, gitOutput } from './runGit';

// Committing and merging whole working trees. Revisions here are our own names or hashes, never task text.

/** Hooks, large files and signing can take minutes. */
export const SLOW = { timeout: 600_000 };

export const tipOf = ({ top }: GitLayout, revision = 'HEAD'): Promise<string> =>
  gitOutput(top, ['rev-parse', '--verify', revision]);

export async function isAncestor({ top }: GitLayout, earlier: string, later: string): Promise<boolean> {
  return (await git(top, ['merge-base', '--is-ancestor', earlier, later])).ok;
}

export async function checkOut({ top }: GitLayout, ...what: string[]): Promise<void> {
  await gitOutput(top, ['checkout', '--quiet', ...what, '--'], SLOW);
}

async function commitStaged({ top }: GitLayout, message: string, ...flags: string[]): Promise<void> {
  await gitOutput(top, ['commit', '--quiet', '--file=-', ...flags], { ...SLOW, input: message });
}

/** Commits all that has changed, if anything has. */
export async function commitEverything(layout: GitLayout, message: string, { hooks }: { hooks: boolean }): Promise<void> {
  await gitOutput(layout.top, ['add', '--all'], SLOW);
  if ((await uncommittedIn(layout, layout.top)).length > 0)
    await commitStaged(layout, message, ...(hooks ? [] : ['--no-verify']));
}

/**
 * Merges into HEAD, settling the routine conflicts of the task files in `folder`. If others remain, the tree is put
 * back as it was, and they are returned. The tree must be clean.
 */
export async function mergeIntoHead(
  layout: GitLayout,
  folder: string,
  revision: string,
  { message, squash = false }: { message: string; squash?: boolean },
): Promise<string[]> {
  const { top } = layout;
  if (await isAncestor(layout, revision, 'HEAD')) return [];
  if (!squash && (await isAncestor(layout, 'HEAD', revision))) {
    await gitOutput(top, ['merge', '--quiet', '--ff-only', revision], SLOW);
    return [];
  }
  const merged = await git(
    top,
    ['merge', '--quiet', '--no-commit', ...(squash ? ['--squash', '--ff'] : ['--no-ff']), revision],
    SLOW,
  );
  const unmerged = (await gitOutput(top, ['diff', '--name-only', '--diff-filter=U', '-z'])).split('\0').filter(Boolean);
  if (!merged.ok && unmerged.length === 0) throw new GitError(merged.cause);
  const conflicts = unmerged.filter((name) => {
    const file = path.join(top, name);
    const resolved = isInside(folder, file) ? unlessMissing(() => resolveConflicts(readFileSync(file))) : undefined;
    if (resolved) writeFileSync(file, resolved);
    return !resolved;
  });
  if (conflicts.length > 0) {
    await gitOutput(top, ['reset', '--quiet', '--hard'], SLOW);
    return conflicts;
  }
  await gitOutput(top, ['add', '--all'], SLOW);
  await commitStaged(layout, message, '--no-verify', '--allow-empty');
  return [];
}

/**
 * A commit with the changes that `branch` has made to `folder` since it left `target`, and no others. The branch is
 * made to descend from it, so that merging the rest later does not meet the same changes twice.
 */
export async function splitOff(
  layout: GitLayout,
  folder: string,
  branch: string,
  target: string,
  message: string,
): Promise<string> {
  const { top } = layout;
  await checkOut(layout, '--detach', await gitOutput(top, ['merge-base', branch, target]));
  await gitOutput(top, ['restore', `--source=${branch}`, '--staged', '--worktree', '--', relativePath(top, folder)]);
  await commitEverything(layout, message, { hooks: false });
  const part = await tipOf(layout);
  await checkOut(layout, branch);
  await gitOutput(top, ['merge', '--quiet', '--strategy=ours', '--no-ff', '--no-verify', '--no-edit', part], SLOW);
  return part;
}
