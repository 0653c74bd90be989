import { randomUUID } from 'node:crypto';
import { cpSync, existsSync, lstatSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { BacklogError } from '../basics/errors';
import { digest } from '../system/digest';
import { errorCode, unlessMissing } from '../system/disk/files';
import { realPath, relativePath } from '../system/disk/paths';
import { findGit, type GitLayout, worktreesOf } from '../system/git/layout';

export const BACKLOG_FOLDER = '.backlog';
const LOCAL_STATE = '.state';

export interface Places {
  /** The folder of task files, with links resolved. */
  folder: string;
  /** Locks, claims, id counters, undo and deleted tasks. Shared by all worktrees, and never tracked. */
  state: string;
  git: GitLayout | undefined;
}

export function placesOf(backlogFolder: string): Places {
  const folder = realPath(backlogFolder);
  const git = findGit(folder);
  if (!git) return { folder, state: path.join(folder, LOCAL_STATE), git };
  const within = relativePath(git.top, folder);
  const state = path.join(git.commonDir, 'dotbacklog', ...(within === BACKLOG_FOLDER ? [] : ['folders', digest(within)]));
  adoptLocalState(path.join(folder, LOCAL_STATE), state);
  return { folder, state, git };
}

/** A backlog that is older than its repository keeps its claims, used ids and deleted tasks through `git init`. */
function adoptLocalState(local: string, state: string): void {
  if (!existsSync(local) || existsSync(state)) return;
  const staging = `${state}.${randomUUID()}`;
  try {
    for (const name of ['claims.json', 'ids.json', 'trash'].filter((each) => existsSync(path.join(local, each)))) {
      cpSync(path.join(local, name), path.join(staging, name), {
        recursive: true,
        filter: (file) => !lstatSync(file).isSymbolicLink(),
      });
    }
    renameSync(staging, state);
  } catch {
    // There was nothing to adopt, or another process was first.
    rmSync(staging, { recursive: true, force: true });
  }
}

export function prepareState({ state, git }: Places): void {
  if (unlessMissing(() => lstatSync(state))?.isSymbolicLink())
    throw new BacklogError('refused', `${state} is a symbolic link. Remove it.`);
  try {
    // A recursive mkdir reports a read-only file system as a missing folder.
    mkdirSync(state, { recursive: !existsSync(path.dirname(state)) });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
  const ignore = path.join(state, '.gitignore');
  if (!git && !unlessMissing(() => lstatSync(ignore))) writeFileSync(ignore, '*\n');
}

/** The same folder in each worktree of its repository, the given one first. */
export function counterparts(folder: string): string[] {
  const real = realPath(folder);
  const git = findGit(real);
  return git ? worktreesOf(git).map((top) => path.join(top, path.relative(git.top, real))) : [real];
}
