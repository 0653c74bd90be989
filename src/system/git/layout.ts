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

/** The top of every worktree of the repository that still exists, this one first. */
export function worktreesOf({ top, commonDir }: GitLayout): string[] {
  const linked = namesIn(path.join(commonDir, 'worktrees')).flatMap(
    (name) => readPointer(path.join(commonDir, 'worktrees', name, 'gitdir')) ?? [],
  );
  const others = [commonDir, ...linked]
    .map((dotGit) => realPath(path.dirname(dotGit)))
    .filter((other) => {
      const layout = findGit(other);
      return layout?.top === other && layout.commonDir === commonDir;
    });
  return [...new Set([top, ...others])];
}

/** The branch that is checked out, unless HEAD is detached. */
export function currentBranch({ gitDir }: GitLayout): string | undefined {
  const branch = /^ref: refs\/heads\/(.+)/.exec(readIfPresent(path.join(gitDir, 'HEAD'))?.toString() ?? '')?.[1];
  // A repository that keeps its refs in a reftable has this placeholder in HEAD.
  return branch === '.invalid' ? undefined : branch;
}

export function branchExists({ commonDir }: GitLayout, branch: string): boolean {
  const packed = readIfPresent(path.join(commonDir, 'packed-refs'))?.toString() ?? '';
  return existsSync(path.join(commonDir, 'refs', 'heads', branch)) || packed.includes(` refs/heads/${branch}\n`);
}

/** The commit that is checked out, shortened. Absent before the first commit, and where refs are in a reftable. */
export function headCommit(layout: GitLayout): string | undefined {
  const branch = currentBranch(layout);
  const read = (...parts: string[]): string | undefined => readIfPresent(path.join(...parts))?.toString();
  const packed = (): string | undefined =>
    read(layout.commonDir, 'packed-refs')
      ?.split('\n')
      .find((line) => line.endsWith(` refs/heads/${branch}`));
  const text = branch === undefined ? read(layout.gitDir, 'HEAD') : (read(layout.commonDir, 'refs', 'heads', branch) ?? packed());
  return /^[\da-f]{10}/.exec(text ?? '')?.[0];
}
