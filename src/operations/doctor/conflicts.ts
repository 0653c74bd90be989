import path from 'node:path';
import type { Dialect } from '../../format/dialects/dialect';
import { versionsIn } from '../../format/merge/markers';
import type { MergeSide } from '../../format/merge/merge';
import { describeClash, mergeTask, tryMergeTask, type Diverged, type MergedTask } from '../../format/merge/mergeTask';
import { warnOfGit } from '../../store/failures';
import { Store } from '../../store/store';
import { Transaction } from '../../store/writing/transaction';
import { readIfPresent } from '../../system/disk/files';
import { realPath } from '../../system/disk/paths';
import { asGitLeftIt, baseOfConflict, baseOfCopies, stagesOf } from '../../system/git/conflicts';
import type { Task } from '../../tasks/model/task';
import type { Finding } from '../../tasks/status/findings';
import type { Diagnosis, Repair } from './diagnosis';

/**
 * Git's own versions, if the file is as git left it. Otherwise its markers come first, since a person has begun to mend it.
 * Those are second best: git's line merge can leave sides that make no sense.
 */
async function readableVersions(store: Store, dialect: Dialect, file: string, bytes: Buffer): Promise<Diverged | undefined> {
  const git = store.backlogGit;
  const whole = path.join(realPath(store.folder), file);
  const orWarn = warnOfGit(store, 'find the base of a merge');
  const marked = versionsIn(bytes);
  const isReadable = (versions: Diverged | undefined): boolean => Boolean(versions && tryMergeTask(dialect, file, versions));
  const [first, ours, theirs] = (git && (await stagesOf(git, whole).catch(orWarn))) ?? [];
  const staged = ours && theirs && { base: first, ours, theirs };
  const isUntouched = git && staged && (await asGitLeftIt(git, whole).catch(orWarn))?.equals(bytes);
  if (isUntouched && isReadable(staged)) return staged;
  const base = marked.base ?? (git && (await baseOfConflict(git, whole).catch(orWarn)));
  return [{ ...marked, base }, staged, { ...marked, base: undefined }].find(isReadable);
}

/** The repair that merges two versions. If they clash, there is one for each side instead, and a person chooses. */
function withMerge(
  finding: Finding,
  description: string,
  merged: (side?: MergeSide) => MergedTask,
  write: (transaction: Transaction, bytes: Buffer) => void,
): Diagnosis {
  const repair = (ending: string, side?: MergeSide): Repair => ({
    description: description + ending,
    apply: (transaction) => write(transaction, merged(side).bytes),
  });
  const { clashes } = merged();
  if (clashes.length === 0) return { ...finding, repair: repair('') };
  const choice = (side: MergeSide): Repair => repair(`, and ${side} where they clash`, side);
  const listed = clashes.slice(0, 3).map(describeClash).join('; ') + (clashes.length > 3 ? ' and more' : '');
  return {
    ...finding,
    message: `${finding.message.replace(/\.$/, '')}. Both sides changed ${listed}.`,
    repair: undefined,
    clashes,
    choices: { ours: choice('ours'), theirs: choice('theirs') },
  };
}

export async function diagnoseConflict(store: Store, finding: Finding): Promise<Diagnosis> {
  const { dialect } = store;
  const { file } = finding;
  const bytes = readIfPresent(path.join(store.folder, file));
  const versions = dialect && bytes && (await readableVersions(store, dialect, file, bytes));
  if (!dialect || !bytes || !versions)
    return { ...finding, message: `${finding.message} Resolve it in the file.`, repair: undefined };
  return withMerge(
    finding,
    "Keep both sides' changes",
    (side) => mergeTask(dialect, file, versions, side),
    (transaction, merged) => transaction.rewrite(file, (now) => (now.equals(bytes) ? merged : now)),
  );
}

/** The copy that has been moved stays, and counts as ours. Without a base, that is taken to be the `other`. */
export async function diagnoseCopies(store: Store, finding: Finding, other: Task): Promise<Diagnosis> {
  const { dialect, backlogGit: git } = store;
  const whole = (file: string): string => path.join(realPath(store.folder), file);
  const base =
    git && (await baseOfCopies(git, [finding.file, other.file].map(whole)).catch(warnOfGit(store, 'find the base of a merge')));
  const [kept, left] = base?.file === whole(other.file) ? [finding.file, other.file] : [other.file, finding.file];
  const [ours, theirs] = [kept, left].map((file) => readIfPresent(whole(file)));
  const versions = ours && theirs && { base: base?.bytes, ours, theirs };
  if (!dialect || !versions || !tryMergeTask(dialect, kept, versions)) return { ...finding, repair: undefined };
  return withMerge(
    finding,
    `Keep the changes of both in ${kept}`,
    (side) => mergeTask(dialect, kept, versions, side),
    (transaction, merged) => {
      if (!transaction.read(kept)?.equals(versions.ours) || !transaction.read(left)?.equals(versions.theirs)) return;
      transaction.rewrite(kept, () => merged);
      transaction.moveDocument(left, undefined);
    },
  );
}
