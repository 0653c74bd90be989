import { relativePath } from '../disk/paths';
import { commitsTo, fileInGit } from './history';
import type { GitLayout } from './layout';
import { gitAnswer, objectNamed } from './runGit';

/** What git has of a file that is being merged: the base, ours and theirs. */
export function stagesOf(layout: GitLayout, file: string): Promise<(Buffer | undefined)[]> {
  return Promise.all([1, 2, 3].map((stage) => fileInGit(layout, `:${stage}:${relativePath(layout.top, file)}`)));
}

async function inBaseOf(layout: GitLayout, ours: string, theirs: string, name: string): Promise<Buffer | undefined> {
  const base = (await objectNamed(layout.top, theirs)) && (await gitAnswer(layout.top, ['merge-base', ours, theirs]));
  return base ? fileInGit(layout, `${base}:${name}`) : undefined;
}

/** The file as it was before the two sides of the merge that is under way. */
async function inCurrentBase(layout: GitLayout, name: string): Promise<Buffer | undefined> {
  return (await fileInGit(layout, `:1:${name}`)) ?? inBaseOf(layout, 'HEAD', 'MERGE_HEAD', name);
}

/** The version that both sides of a conflicted file started from, even if it has been added or committed with its markers. */
export async function baseOfConflict(layout: GitLayout, file: string): Promise<Buffer | undefined> {
  const name = relativePath(layout.top, file);
  const hasMarkers = async (commit: string): Promise<boolean> =>
    (await fileInGit(layout, `${commit}:${name}`))?.includes('\n>>>>>>> ') === true;
  if (!(await hasMarkers('HEAD'))) return inCurrentBase(layout, name);
  const [merge] = await commitsTo(layout, file, '--merges', '-1');
  return merge && (await hasMarkers(merge)) ? inBaseOf(layout, `${merge}^1`, `${merge}^2`, name) : undefined;
}

/** Of two files that a merge has left for one: the one that was there before, and what it held. */
export async function baseOfCopies(
  layout: GitLayout,
  files: readonly string[],
): Promise<{ file: string; bytes: Buffer } | undefined> {
  for (const file of files) {
    const name = relativePath(layout.top, file);
    const [merge] = await commitsTo(layout, file, '--merges', '--full-history', '-1');
    const committed = await Promise.all(files.map((each) => objectNamed(layout.top, `HEAD:${relativePath(layout.top, each)}`)));
    const bytes = committed.every(Boolean)
      ? merge && (await inBaseOf(layout, `${merge}^1`, `${merge}^2`, name))
      : await inCurrentBase(layout, name);
    if (bytes) return { file, bytes };
  }
  return undefined;
}

/** The file with its markers, as the merge that is under way wrote it. Git keeps that from version 2.38. */
export const asGitLeftIt = (layout: GitLayout, file: string): Promise<Buffer | undefined> =>
  fileInGit(layout, `AUTO_MERGE:${relativePath(layout.top, file)}`);
