import { endOf } from '../../basics/dates';
import { changedAt } from '../activity/recentChanges';
import { activeHold } from '../claims/claims';
import type { Backlog } from '../model/backlog';
import type { TaskGraph } from '../model/graph';
import { isOpen, type Task } from '../model/task';
import { type Progress, progressOf } from './progress';

const STALLED_DAYS = 3;

const isAccepted = (task: Task): boolean => isOpen(task) && task.state !== 'draft';

export function isOverdue({ now }: Pick<Backlog, 'now'>, task: Task): boolean {
  return isAccepted(task) && endOf(task.due) <= now;
}

/** Longest overdue first. */
export function overdueTasks(backlog: Backlog): Task[] {
  return backlog.graph.tasks.filter((task) => isOverdue(backlog, task)).sort((a, b) => endOf(a.due) - endOf(b.due));
}

/** Work that was begun and has not been touched for days, longest first. */
export function stalledTasks(backlog: Backlog): { task: Task; days: number }[] {
  return backlog.graph.tasks
    .filter((task) => isAccepted(task) && task.state !== 'todo')
    .map((task) => {
      const touched = Math.max(changedAt(task), activeHold(backlog, task)?.claim?.renewedAt ?? 0);
      return { task, days: Math.floor((backlog.now - touched) / 86_400_000) };
    })
    .filter(({ days }) => days >= STALLED_DAYS)
    .sort((a, b) => b.days - a.days);
}

/** A task of the type `epic`, or a top-level task with subtasks. */
export const isEpic = (graph: TaskGraph, task: Task): boolean =>
  task.type === 'epic' || (!graph.parent(task) && graph.children(task).length > 0);

export function epicOf(graph: TaskGraph, task: Task): Task | undefined {
  return graph.ancestors(task).find((above) => isEpic(graph, above));
}

/** Each with the progress of all that is below it. */
export function epicsOf({ graph }: Backlog): { task: Task; progress: Progress }[] {
  return graph.tasks
    .filter((task) => !task.archived && task.state !== 'cancelled')
    .filter((task) => isEpic(graph, task))
    .map((task) => ({ task, progress: progressOf(graph.withDescendants(graph.children(task))) }));
}
