import { existsSync } from 'node:fs';
import path from 'node:path';
import { relativePath } from '../disk/paths';
import { GitError } from './gitError';
import type { GitLayout } from './layout';
import { currentBranch } from './refs';
import { git, gitOutput } from './runGit';

const UNDER_WAY = ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'rebase-merge', 'rebase-apply', 'BISECT_LOG'];

export interface Uncommitted {
  /** From the top of the worktree. */
  file: string;
  untracked: boolean;
}

/** The files that differ from the last commit, among those that the arguments `paths` name. */
export async function statusOf({ top }: GitLayout, paths: readonly string[], options = {}): Promise<Uncommitted[]> {
  const flags = ['--porcelain', '-z', '--no-renames', '--untracked-files=all'];
  const status = await gitOutput(top, ['--no-optional-locks', 'status', ...flags, ...paths], options);
  return status
    .split('\0')
    .filter(Boolean)
    .map((line) => ({ file: line.slice(3), untracked: line.startsWith('??') }));
}

export function uncommittedIn(layout: GitLayout, folder: string): Promise<Uncommitted[]> {
  return statusOf(layout, ['--', relativePath(layout.top, folder) || '.']);
}

/**
 * Commits these files of `folder` and no others: whatever else is staged stays staged. Hooks that could stop the
 * commit are passed over, because they can also add files to it.
 */
export async function commitFiles(layout: GitLayout, folder: string, files: readonly string[], message: string): Promise<void> {
  if (UNDER_WAY.some((name) => existsSync(path.join(layout.gitDir, name))))
    throw new GitError('a merge, rebase or bisect is under way');
  if (currentBranch(layout) === undefined) throw new GitError('HEAD is on no branch');
  const wanted = new Set(files.map((file) => relativePath(layout.top, file).normalize()));
  const changed = (await uncommittedIn(layout, folder)).filter(({ file }) => wanted.has(file.normalize()));
  if (changed.length === 0) return;
  const untracked = changed.filter((each) => each.untracked);
  const withPaths = (args: string[], paths: typeof changed): Parameters<typeof git> => [
    layout.top,
    [...args, '--pathspec-from-file=-', '--pathspec-file-nul'],
    { input: paths.map(({ file }) => file).join('\0') },
  ];
  if (untracked.length > 0) await gitOutput(...withPaths(['add', '--intent-to-add'], untracked));
  try {
    await gitOutput(...withPaths(['commit', '--quiet', '--only', '--no-verify', `--message=${message}`], changed));
  } catch (error) {
    if (untracked.length > 0) await git(...withPaths(['rm', '--quiet', '--cached'], untracked));
    throw error;
  }
}

/** Commits whatever has changed in `folder`, and nothing else. */
export async function commitFolder(layout: GitLayout, folder: string, message: string): Promise<void> {
  const files = (await uncommittedIn(layout, folder)).map(({ file }) => path.join(layout.top, file));
  if (files.length > 0) await commitFiles(layout, folder, files, message);
}
