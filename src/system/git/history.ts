import { relativePath } from '../disk/paths';
import { GitError } from './gitError';
import type { GitLayout } from './layout';
import { git, gitOutput, objectNamed } from './runGit';

const COMMITS = 40;

/**
 * Which of the `candidates` existed in the commit that first made `file` pass the test. All are absolute paths.
 * Nothing, if no commit has such a version of it.
 */
export async function presentWhenFirst(
  layout: GitLayout,
  file: string,
  test: (text: string) => boolean,
  candidates: readonly string[],
): Promise<string[]> {
  const inCommit = (commit: string, path: string): Promise<Buffer | undefined> =>
    fileInGit(layout, `${commit}:${relativePath(layout.top, path)}`);
  for (const commit of (
    await commitsTo(layout, file, '--full-history', '--no-merges', '--topo-order', `--max-count=${COMMITS}`)
  ).reverse()) {
    if (!test((await inCommit(commit, file))?.toString() ?? '')) continue;
    const present = await Promise.all(candidates.map((candidate) => inCommit(commit, candidate)));
    return candidates.filter((_, index) => present[index]);
  }
  return [];
}

/** Latest first. None before the first commit. */
export async function commitsTo({ top }: GitLayout, file: string, ...options: string[]): Promise<string[]> {
  const log = await gitOutput(top, ['log', '--format=%H', ...options, '--ignore-missing', 'HEAD', '--', relativePath(top, file)]);
  return log.split(/\s+/).filter(Boolean);
}

/** A file such as `HEAD:a.md`, as it would be checked out. Nothing if there is none. */
export async function fileInGit({ top }: GitLayout, name: string): Promise<Buffer | undefined> {
  const { ok, stdout, cause } = await git(top, ['cat-file', '--filters', name], { encoding: 'latin1' });
  if (!ok && (await objectNamed(top, name)) !== undefined) throw new GitError(cause);
  return ok ? Buffer.from(stdout, 'latin1') : undefined;
}

/** The earliest commit that put this text into the file. */
export async function firstCommitWith(layout: GitLayout, file: string, text: string): Promise<string | undefined> {
  return (await commitsTo(layout, file, `-S${text}`)).at(-1);
}

/** The files under a folder that some local or remote-tracking branch has, and the commit here has not. Paths are from that folder. */
export async function filesOnOtherBranches({ top }: GitLayout, folder: string): Promise<string[]> {
  const within = relativePath(top, folder);
  const options = ['--objects', '--sparse', '--full-history', '--ignore-missing', '--missing=allow-any'];
  const stdout = await gitOutput(top, [
    'rev-list',
    ...options,
    '--branches',
    '--remotes',
    '^HEAD^{tree}',
    '--no-walk',
    '--',
    within || '.',
  ]);
  const prefix = within && `${within}/`;
  return stdout.split('\n').flatMap((line) => {
    const name = line.slice(line.indexOf(' ') + 1);
    return name !== line && name.startsWith(prefix) ? name.slice(prefix.length) : [];
  });
}
