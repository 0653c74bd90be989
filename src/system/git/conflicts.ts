import { relativePath } from '../disk/paths';
import { commitsTo, fileInGit } from './history';
import type { GitLayout } from './layout';
import { gitAnswer, objectNamed } from './runGit';

/** What git has of a file that is being merged: the base, ours and theirs. */
export function stagesOf(layout: GitLayout, file: string): Promise<(Buffer | undefined)[]> {
  return Promise.all([1, 2, 3].map((stage) => fileInGit(layout, `:${stage}:${relativePath(layout.top, file)}`)));
}

/** The version that both sides of a conflicted file started from, even if it has been added or committed with its markers. */
export async function baseOfConflict(layout: GitLayout, file: string): Promise<Buffer | undefined> {
  const { top } = layout;
  const name = relativePath(top, file);
  const baseOf = async (ours: string, theirs: string): Promise<Buffer | undefined> => {
    const base = (await objectNamed(top, theirs)) && (await gitAnswer(top, ['merge-base', ours, theirs]));
    return base ? fileInGit(layout, `${base}:${name}`) : undefined;
  };
  const hasMarkers = async (commit: string): Promise<boolean> =>
    (await fileInGit(layout, `${commit}:${name}`))?.includes('\n>>>>>>> ') === true;
  if (!(await hasMarkers('HEAD'))) return (await fileInGit(layout, `:1:${name}`)) ?? baseOf('HEAD', 'MERGE_HEAD');
  const [merge] = await commitsTo(layout, file, '--merges', '-1');
  return merge && (await hasMarkers(merge)) ? baseOf(`${merge}^1`, `${merge}^2`) : undefined;
}
