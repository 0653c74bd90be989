import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { findGit, worktreeName, worktreesOf, type GitLayout } from './layout';
import { git, gitOutput, objectNamed, SLOW } from './runGit';

// In a worktree of ours, a submodule is a worktree of the submodule that the user has. That needs no network, and commits made in it last.

async function recordedIn({ top }: GitLayout): Promise<{ folder: string; commit: string }[]> {
  if (!existsSync(path.join(top, '.gitmodules'))) return [];
  const listed = await gitOutput(top, ['ls-files', '--stage', '-z']);
  return [...listed.matchAll(/(?:^|\0)160000 (\w+) 0\t([^\0]+)/g)].map(([, commit = '', folder = '']) => ({ folder, commit }));
}

export const submodulesOf = async (layout: GitLayout): Promise<string[]> =>
  (await recordedIn(layout)).map(({ folder }) => folder);

function repositoryAt(folder: string): GitLayout | undefined {
  const layout = findGit(folder);
  return layout?.top === folder ? layout : undefined;
}

const isLinked = (layout: GitLayout): boolean => worktreeName(layout) !== '';

/** Puts each submodule of a linked worktree at the commit that its index has. One that the user has not checked out stays empty. */
export async function fillSubmodules(layout: GitLayout): Promise<void> {
  for (const { folder, commit } of isLinked(layout) ? await recordedIn(layout) : []) {
    const top = path.join(layout.top, folder);
    const source = worktreesOf(layout)
      .map((each) => repositoryAt(path.join(each, folder)))
      .find(Boolean);
    if (!source) continue;
    if (source.top !== top)
      await gitOutput(source.top, ['worktree', 'add', '--quiet', '--force', '--detach', '--', top, commit], SLOW);
    else if ((await objectNamed(top, 'HEAD')) !== commit)
      await gitOutput(top, ['checkout', '--quiet', '--detach', commit, '--'], SLOW);
    const filled = repositoryAt(top);
    if (filled) await fillSubmodules(filled);
  }
}

/** Git removes no worktree while it has submodules in it. One that has changes stays, and so does the worktree. */
export async function emptySubmodules(layout: GitLayout): Promise<void> {
  for (const folder of await submodulesOf(layout)) {
    const filled = repositoryAt(path.join(layout.top, folder));
    if (!filled || !isLinked(filled)) continue;
    await emptySubmodules(filled);
    await git(filled.commonDir, ['worktree', 'remove', '--', filled.top], SLOW);
    mkdirSync(filled.top, { recursive: true });
  }
}
