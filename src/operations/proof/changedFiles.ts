import type { Store } from '../../store/store';
import { realPath } from '../../system/disk/paths';
import { type ChangedFile, filesChangedSince } from '../../system/git/workingTree';
import { commitIn, entriesSince } from '../../tasks/activity/entries';
import type { Task } from '../../tasks/model/task';

/** The commit at which this stretch of work began: that of its first claim, however often it has been sent back since. */
function baseOf(task: Task): string | undefined {
  const reopening = task.activity.findLast(({ kind, text }) => kind === 'status' && /^done ->/i.test(text));
  const claims = entriesSince(task, (entry) => entry === reopening).filter(({ kind }) => kind === 'claimed');
  return claims.map(commitIn).find(Boolean);
}

/** The files that have changed since the task was claimed, by anyone. Nothing if that cannot be told. */
export async function changedFiles(store: Store, task: Task): Promise<{ base: string; files: ChangedFile[] } | undefined> {
  const [base, layout] = [baseOf(task), store.git];
  if (base === undefined || !layout) return undefined;
  return filesChangedSince(layout, realPath(store.folder), base).then(
    (files) => ({ base, files }),
    () => undefined,
  );
}
