import path from 'node:path';
import { relativePath } from '../disk/paths';
import { uncommittedIn } from './commitFiles';
import { GitError } from './gitError';
import type { GitLayout } from './layout';
import { git, gitAnswer, gitOutput, SLOW } from './runGit';
import { fillSubmodules, keepSubmoduleWork } from './submodules';
import { allBut } from './workingTree';

// Committing and merging whole working trees. Revisions here are our own names or hashes, never task text.

export const tipOf = ({ top }: GitLayout, revision = 'HEAD'): Promise<string> =>
  gitOutput(top, ['rev-parse', '--verify', revision]);

export async function isAncestor({ top }: GitLayout, earlier: string, later: string): Promise<boolean> {
  return (await gitAnswer(top, ['merge-base', '--is-ancestor', earlier, later])) !== undefined;
}

export async function checkOut(layout: GitLayout, ...what: string[]): Promise<void> {
  await gitOutput(layout.top, ['checkout', '--quiet', '--no-recurse-submodules', ...what, '--'], SLOW);
  await fillSubmodules(layout);
}

async function commitStaged({ top }: GitLayout, message: string, ...flags: string[]): Promise<void> {
  await gitOutput(top, ['commit', '--quiet', '--file=-', ...flags], { ...SLOW, input: message });
}

/** Commits all that has changed, if anything has. */
export async function commitEverything(layout: GitLayout, message: string, { hooks }: { hooks: boolean }): Promise<void> {
  await keepSubmoduleWork(layout, message);
  await gitOutput(layout.top, ['add', '--all'], SLOW);
  if ((await uncommittedIn(layout, layout.top)).length > 0)
    await commitStaged(layout, message, ...(hooks ? [] : ['--no-verify']));
}

/** Commits what has changed in a folder, without hooks, in a worktree whose index is ours. HEAD may be on no branch. */
export async function commitOnly(layout: GitLayout, folder: string, message: string): Promise<void> {
  if ((await uncommittedIn(layout, folder)).length === 0) return;
  await gitOutput(layout.top, ['reset', '--quiet']);
  await gitOutput(layout.top, ['add', '--all', '--', relativePath(layout.top, folder)], SLOW);
  await commitStaged(layout, message, '--no-verify');
}

/**
 * Merges into HEAD. `resolve` is given each file in conflict, and says whether it has settled it. If conflicts remain, the
 * tree is put back as it was, and their files are returned. The tree must be clean.
 */
export async function mergeIntoHead(
  layout: GitLayout,
  revision: string,
  { message, squash = false }: { message: string; squash?: boolean },
  resolve: (file: string) => Promise<boolean>,
): Promise<string[]> {
  const { top } = layout;
  if (await isAncestor(layout, revision, 'HEAD')) return [];
  if (!squash && (await isAncestor(layout, 'HEAD', revision))) {
    await gitOutput(top, ['merge', '--quiet', '--ff-only', revision], SLOW);
    await fillSubmodules(layout);
    return [];
  }
  const merged = await git(
    top,
    ['merge', '--quiet', '--no-commit', ...(squash ? ['--squash', '--ff'] : ['--no-ff']), revision],
    SLOW,
  );
  const unmerged = (await gitOutput(top, ['diff', '--name-only', '--diff-filter=U', '-z'])).split('\0').filter(Boolean);
  if (!merged.ok && unmerged.length === 0) throw new GitError(merged.cause);
  const conflicts: string[] = [];
  for (const name of unmerged) if (!(await resolve(path.join(top, name)))) conflicts.push(name);
  if (conflicts.length > 0) {
    await gitOutput(top, ['reset', '--quiet', '--hard', '--no-recurse-submodules'], SLOW);
    return conflicts;
  }
  // A submodule that stayed at its old commit would be added as a change back to that.
  await fillSubmodules(layout);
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

/** Moves the checked-out branch forward to `commit`. Returns git's reason if it could not. */
export async function fastForward({ top }: GitLayout, commit: string): Promise<string | undefined> {
  const { ok, cause } = await git(top, ['merge', '--quiet', '--ff-only', '--no-autostash', commit], SLOW);
  return ok ? undefined : cause;
}

/** Tags HEAD, unless the tag exists. Returns git's reason if it could not. `name` must not start with a dash. */
export async function addTag({ top }: GitLayout, name: string, message: string): Promise<string | undefined> {
  const { ok, cause } = await git(top, ['tag', '--annotate', '--file=-', name], { ...SLOW, input: message });
  return ok ? undefined : cause;
}

export async function renameCurrentBranch({ top }: GitLayout, name: string): Promise<void> {
  await gitOutput(top, ['branch', '--move', '--force', name]);
}

export async function deleteBranch({ top }: GitLayout, branch: string): Promise<void> {
  await gitOutput(top, ['branch', '--quiet', '--delete', '--force', branch]);
}

/** Whether `branch` has changed nothing outside `folder` since it left HEAD. */
export async function changesOnly(layout: GitLayout, folder: string, branch: string): Promise<boolean> {
  const [paths, options] = allBut(layout, folder);
  return (await gitAnswer(layout.top, ['diff', '--quiet', `HEAD...${branch}`, ...paths], options)) !== undefined;
}

/** Of the 200 latest local branches and the `likely` one, those in which one line of `file` has all the texts. */
export async function branchesWithLine(
  { top }: GitLayout,
  file: string,
  texts: readonly string[],
  likely?: string,
): Promise<string[]> {
  const refs = await gitOutput(top, ['for-each-ref', '--sort=-committerdate', '--format=%(refname)', 'refs/heads']);
  const tips = refs.split(/\r?\n/).filter((ref, index) => ref !== '' && (index < 200 || ref === `refs/heads/${likely}`));
  if (tips.length === 0) return [];
  const patterns = texts.flatMap((text) => ['--and', '-e', text]).slice(1);
  const found = await gitAnswer(top, ['grep', '-l', '-z', '-F', ...patterns, ...tips, '--', relativePath(top, file)]);
  return (found ?? '').split('\0').flatMap((each) => /^refs\/heads\/([^:]+):/.exec(each)?.[1] ?? []);
}
