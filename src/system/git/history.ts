import { relativePath } from '../disk/paths';
import type { GitLayout } from './layout';
import { git } from './runGit';

const COMMITS = 40;

/**
 * Which of the `candidates` existed in the commit that first made `file` pass the test. All are absolute paths.
 * Nothing, if no commit has such a version of it.
 */
export async function presentWhenFirst(
  { top }: GitLayout,
  file: string,
  test: (text: string) => boolean,
  candidates: readonly string[],
): Promise<string[]> {
  const history = await git(top, [
    'log',
    '--full-history',
    '--no-merges',
    '--topo-order',
    `--max-count=${COMMITS}`,
    '--format=%H',
    '--',
    relativePath(top, file),
  ]);
  const inCommit = (commit: string, path: string): ReturnType<typeof git> =>
    git(top, ['cat-file', 'blob', `${commit}:${relativePath(top, path)}`]);
  for (const commit of history.stdout.split(/\s+/).filter(Boolean).reverse()) {
    if (!test((await inCommit(commit, file)).stdout)) continue;
    const present = await Promise.all(candidates.map((candidate) => inCommit(commit, candidate)));
    return candidates.filter((_, index) => present[index]?.ok);
  }
  return [];
}

/** The earliest commit that put this text into the file. */
export async function firstCommitWith({ top }: GitLayout, file: string, text: string): Promise<string | undefined> {
  const { stdout } = await git(top, ['log', '--format=%H', `-S${text}`, '--', relativePath(top, file)]);
  return stdout.trim().split(/\s+/).at(-1) || undefined;
}

/** The files under a folder that some local or remote-tracking branch has, and the commit here has not. Paths are from that folder. */
export async function filesOnOtherBranches({ top }: GitLayout, folder: string): Promise<string[]> {
  const within = relativePath(top, folder);
  const options = ['--objects', '--sparse', '--full-history', '--ignore-missing', '--missing=allow-any'];
  const { stdout } = await git(top, [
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
