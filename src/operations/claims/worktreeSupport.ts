import path from 'node:path';
import { BacklogError } from '../../basics/errors';
import { shellWord } from '../../basics/text';
import { Store } from '../../store/store';
import { realPath } from '../../system/disk/paths';
import type { GitLayout } from '../../system/git/layout';
import { isIgnored } from '../../system/git/workingTree';

/** The repository, if a new worktree of it would have both the project and its backlog. */
export async function requireWorktreeSupport(store: Store): Promise<GitLayout> {
  const layout = store.requireGit('backlogGit');
  const cause = !store.git
    ? 'it is in a repository or worktree of its own'
    : (await isIgnored(layout, path.join(realPath(store.folder), 'task.md')))
      ? 'git ignores it'
      : undefined;
  if (cause === undefined) return layout;
  throw new BacklogError(
    'refused',
    `The backlog is not committed in this repository (${cause}), so a new worktree would not have it. Commit it here, or make the worktree with git and work there with --folder ${shellWord(store.folder)}.`,
  );
}
