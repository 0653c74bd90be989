import path from 'node:path';
import type { Dialect } from '../../format/dialects/dialect';
import { versionsIn } from '../../format/merge/markers';
import type { MergeSide } from '../../format/merge/merge';
import { describeClash, mergeTask, tryMergeTask, type Diverged } from '../../format/merge/mergeTask';
import { warnOfGit } from '../../store/failures';
import { Store } from '../../store/store';
import { readIfPresent } from '../../system/disk/files';
import { realPath } from '../../system/disk/paths';
import { baseOfConflict, stagesOf } from '../../system/git/conflicts';
import type { Finding } from '../../tasks/status/findings';
import type { Diagnosis, Repair } from './diagnosis';

/** The file's own markers come first, since a person may have begun to mend it. Git's line merge can leave sides that make no sense. */
async function readableVersions(store: Store, dialect: Dialect, file: string, bytes: Buffer): Promise<Diverged | undefined> {
  const { git } = store;
  const whole = path.join(realPath(store.folder), file);
  const marked = versionsIn(bytes);
  const base = marked.base ?? (git && (await baseOfConflict(git, whole).catch(warnOfGit(store, 'find the base of a merge'))));
  if (tryMergeTask(dialect, file, { ...marked, base })) return { ...marked, base };
  const [first, ours, theirs] = (git && (await stagesOf(git, whole).catch(warnOfGit(store, 'find the base of a merge')))) ?? [];
  const staged = ours && theirs && { base: first, ours, theirs };
  return [staged, { ...marked, base: undefined }].find((each) => each && tryMergeTask(dialect, file, each));
}

/** The repair of a conflicted task. If the sides clash, there is one for each side instead, and a person chooses. */
export async function diagnoseConflict(store: Store, finding: Finding): Promise<Diagnosis> {
  const { dialect } = store;
  const { file } = finding;
  const bytes = readIfPresent(path.join(store.folder, file));
  const versions = dialect && bytes && (await readableVersions(store, dialect, file, bytes));
  if (!dialect || !bytes || !versions)
    return { ...finding, message: `${finding.message} Resolve it in the file.`, repair: undefined };
  const repair = (description: string, side?: MergeSide): Repair => ({
    description,
    apply: (transaction) =>
      transaction.rewrite(file, (now) => (now.equals(bytes) ? mergeTask(dialect, file, versions, side).bytes : now)),
  });
  const { clashes } = mergeTask(dialect, file, versions);
  if (clashes.length === 0) return { ...finding, repair: repair("Keep both sides' changes") };
  const choice = (side: MergeSide): Repair => repair(`Keep both sides' changes, and ${side} where they clash`, side);
  return {
    ...finding,
    message: `${finding.message} Both sides changed ${clashes.slice(0, 3).map(describeClash).join('; ')}${clashes.length > 3 ? ' and more' : ''}.`,
    repair: undefined,
    clashes,
    choices: { ours: choice('ours'), theirs: choice('theirs') },
  };
}
