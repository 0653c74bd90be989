import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { BacklogError } from '../../basics/errors';
import { errorCode, namesIn } from '../../system/disk/files';
import { isInside, relativePath, staysWithin } from '../../system/disk/paths';
import type { Loaded } from '../reader';
import { type FileChange, ChangedUnderneath } from './commit';

/** Whether the folder's own tool is writing, in place, so that a file may have been caught half written. */
export function toolIsWriting({ places, dialect }: Loaded): boolean {
  return dialect.locks !== undefined && namesIn(path.dirname(path.join(places.folder, dialect.locks.create.inFolder))).length > 0;
}

/**
 * Commits under the locks of the folder's own tool, taken its way. They are held only for the commit, because that
 * tool does not wait for an edit lock. What it changed since we read is noticed there, and we start again.
 */
export async function withToolLocks(
  { places, dialect, backlog, isListingCurrent }: Loaded,
  changes: readonly FileChange[],
  commit: () => Promise<void>,
): Promise<void> {
  const { locks } = dialect;
  if (!locks) return commit();
  const { folder, git } = places;
  const touched = changes
    .filter((change) => isInside(folder, change.path))
    .map((change) => ({ ...change, file: relativePath(folder, change.path) }));
  const edited = new Set(touched.filter(({ before }) => before).map(({ file }) => file));
  const creates = touched.some(({ before, file }) => !before && dialect.isTaskFile(file));
  const createLock =
    git && locks.create.inGit !== undefined
      ? path.join(git.commonDir, locks.create.inGit)
      : path.join(folder, locks.create.inFolder);
  const editLocks = [...edited]
    .flatMap((file) => backlog.graph.inFile(file) ?? [])
    .map(({ id }) => path.join(folder, locks.edit(id)));

  const { lock } = (await import('proper-lockfile')).default;
  const releases: (() => Promise<void>)[] = [];
  try {
    for (const lockfilePath of new Set([...(creates ? [createLock] : []), ...editLocks])) {
      if (!staysWithin([folder, git?.commonDir ?? folder], lockfilePath))
        throw new BacklogError('refused', `${lockfilePath} leads outside the backlog.`);
      mkdirSync(path.dirname(lockfilePath), { recursive: true });
      const retries = { retries: 600, minTimeout: 50, maxTimeout: 50 };
      releases.push(
        await lock(lockfilePath, { lockfilePath, realpath: false, stale: 10_000, retries, onCompromised: () => undefined }),
      );
    }
    // It may have taken the id that we chose.
    if (creates && !(await isListingCurrent())) throw new ChangedUnderneath(folder);
    await commit();
  } catch (error) {
    throw errorCode(error) === 'ELOCKED' ? new BacklogError('io', 'Backlog.md has kept a task locked for 30 seconds.') : error;
  } finally {
    await Promise.allSettled(releases.map((release) => release()));
  }
}
