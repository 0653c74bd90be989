import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { namesIn, readIfPresent, unlessMissing } from '../disk/files';
import { realPath } from '../disk/paths';

// Read from git's own files rather than by running git: it is faster, needs no git on PATH, and is safe in an untrusted folder.

export interface GitLayout {
  /** The top of the working tree. */
  top: string;
  /** This worktree's own git folder. */
  gitDir: string;
  /** The git folder that all worktrees share. */
  commonDir: string;
}

function readPointer(file: string, prefix = ''): string | undefined {
  const text = readIfPresent(file)?.toString().trim();
  return text?.startsWith(prefix) ? path.resolve(path.dirname(file), text.slice(prefix.length)) : undefined;
}

export function findGit(start: string): GitLayout | undefined {
  for (let top = start; ; top = path.dirname(top)) {
    const dotGit = path.join(top, '.git');
    const gitDir = unlessMissing(() => statSync(dotGit))?.isFile() ? readPointer(dotGit, 'gitdir: ') : dotGit;
    if (gitDir !== undefined && existsSync(path.join(gitDir, 'HEAD'))) {
      return { top, gitDir, commonDir: realPath(readPointer(path.join(gitDir, 'commondir')) ?? gitDir) };
    }
    if (top === path.dirname(top)) return undefined;
  }
}

/** The checkout that is no linked worktree. A submodule's is named in its config, and a bare repository has none. */
export function mainCheckoutOf({ commonDir }: Pick<GitLayout, 'commonDir'>): string | undefined {
  if (path.basename(commonDir) === '.git') return path.dirname(commonDir);
  const named = /^\s*worktree = "?(.+?)"?\r?$/m.exec(readIfPresent(path.join(commonDir, 'config'))?.toString() ?? '')?.[1];
  return named && realPath(path.resolve(commonDir, named));
}

/** Git's name for a linked worktree, and nothing for the main one. Unlike its path, that is the same from a host and its container. */
export const worktreeName = ({ gitDir, commonDir }: GitLayout): string =>
  realPath(gitDir) === commonDir ? '' : path.basename(gitDir);

/** The top of every worktree of the repository that still exists, this one first. */
export function worktreesOf({ top, commonDir }: GitLayout): string[] {
  const linked = namesIn(path.join(commonDir, 'worktrees')).flatMap(
    (name) => readPointer(path.join(commonDir, 'worktrees', name, 'gitdir')) ?? [],
  );
  const others = [mainCheckoutOf({ commonDir }) ?? [], linked.map((dotGit) => realPath(path.dirname(dotGit)))]
    .flat()
    .filter((other) => {
      const layout = findGit(other);
      return layout?.top === other && layout.commonDir === commonDir;
    });
  return [...new Set([top, ...others])];
}
