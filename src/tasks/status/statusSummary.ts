import { plural } from '../../basics/text';
import { describeUnmerged } from '../claims/checkouts';
import { holdOn } from '../claims/claims';
import { readyTasks, unblockCount } from '../claims/readiness';
import type { Backlog } from '../model/backlog';
import { isFinished, type Task } from '../model/task';
import { blockedReason, flawOf } from './needsPerson';
import { progressOf } from './progress';

/** `12 of 30 tasks are done (40%); 2 in progress, 5 ready, 1 blocked.` */
export function progressSentence(backlog: Backlog, ready = readyTasks(backlog).length): string {
  const { done, total, percent, byState } = progressOf(backlog.graph.tasks);
  const counts = {
    'in progress': backlog.graph.tasks.filter(
      (task) => !(holdOn(backlog, task)?.lapsed ?? (task.archived || task.state !== 'in-progress')),
    ).length,
    ready,
    'in review': byState.review,
    blocked: byState.blocked,
    'in draft': byState.draft,
  };
  const open = Object.entries(counts).flatMap(([what, count]) => (count > 0 ? `${count} ${what}` : []));
  if (total === 0) return open.length > 0 ? `No task is accepted yet; ${open.join(', ')}.` : 'There are no tasks yet.';
  return `${done} of ${plural(total, 'task')} done (${percent}%)${open.length > 0 ? `; ${open.join(', ')}` : ''}.`;
}

export interface Blocker {
  task: Task;
  reason: string;
  /** How many open tasks wait for it. */
  holdsUp: number;
}

/** Tasks that cannot move without help, those that hold up the most first. */
export function blockersOf(backlog: Backlog): Blocker[] {
  return backlog.graph.tasks
    .flatMap((task) => {
      if (task.archived || isFinished(task)) return [];
      const elsewhere = backlog.unmerged.get(task.id);
      const reason =
        task.state === 'blocked'
          ? (blockedReason(task) ?? 'no reason given')
          : elsewhere?.state === 'blocked'
            ? describeUnmerged(backlog, elsewhere)
            : flawOf(backlog, task);
      return reason === undefined ? [] : [{ task, reason, holdsUp: unblockCount(backlog, task) }];
    })
    .sort((a, b) => b.holdsUp - a.holdsUp);
}
