import type { Backlog } from '../model/backlog';
import type { Entry, Task } from '../model/task';
import { statusChangeIn, thisRound } from './entries';

// One piece of work on a task can take several claims: it is given up, sent back, or reopened by an agent.

/** Whether the work starts anew after this entry: the task has come round, or a person has reopened it with no complaint. */
function startsAnew({ settings }: Pick<Backlog, 'settings'>, entry: Entry, previous: Entry | undefined): boolean {
  if (entry.kind === 'repeated') return true;
  return entry.actor?.kind === 'person' && statusChangeIn(settings, entry)?.from === 'done' && previous?.kind !== 'rejected';
}

export function currentWork(backlog: Pick<Backlog, 'settings'>, { activity }: Task): Entry[] {
  return activity.slice(activity.findLastIndex((entry, index) => startsAnew(backlog, entry, activity[index - 1])) + 1);
}

export function claimsOfWork(backlog: Pick<Backlog, 'settings'>, task: Task): Entry[] {
  return currentWork(backlog, task).filter(({ kind }) => kind === 'claimed');
}

/** Work that is sent back gets another summary, which often tells only what was mended. These are all of them, as one text. */
export function summaryOf({ activity }: Pick<Task, 'activity'>): string {
  const untilLatest = activity.slice(0, activity.findLastIndex(({ kind }) => kind === 'completed') + 1);
  const summaries = thisRound({ activity: untilLatest }).flatMap(({ kind, text }) => (kind === 'completed' && text) || []);
  return [...new Set(summaries)].join('\n\n');
}
