import { relativePath } from '../disk/paths';
import type { GitLayout } from './layout';
import { git } from './runGit';

async function blob({ top }: GitLayout, name: string): Promise<Buffer | undefined> {
  const { ok, stdout } = await git(top, ['cat-file', '--filters', name], { encoding: 'latin1' });
  return ok ? Buffer.from(stdout, 'latin1') : undefined;
}

/** What git has of a file that is being merged: the base, ours and theirs. */
export function stagesOf(layout: GitLayout, file: string): Promise<(Buffer | undefined)[]> {
  return Promise.all([1, 2, 3].map((stage) => blob(layout, `:${stage}:${relativePath(layout.top, file)}`)));
}

/** The version that both sides of a conflicted file started from, even if it has been added or committed with its markers. */
export async function baseOfConflict(layout: GitLayout, file: string): Promise<Buffer | undefined> {
  const { top } = layout;
  const name = relativePath(top, file);
  const baseOf = async (parents: readonly string[]): Promise<Buffer | undefined> => {
    const { ok, stdout } = await git(top, ['merge-base', ...parents]);
    return ok ? blob(layout, `${stdout.trim()}:${name}`) : undefined;
  };
  const hasMarkers = async (commit: string): Promise<boolean> =>
    (await blob(layout, `${commit}:${name}`))?.includes('\n>>>>>>> ') === true;
  if (!(await hasMarkers('HEAD'))) return (await blob(layout, `:1:${name}`)) ?? baseOf(['HEAD', 'MERGE_HEAD']);
  const { stdout } = await git(top, ['log', '--merges', '-1', '--format=%H %P', '--', name]);
  const [merge, ...parents] = stdout.trim().split(' ');
  return merge && (await hasMarkers(merge)) ? baseOf(parents) : undefined;
}
