import { activeHold, type Hold } from '../claims/claims';
import type { Backlog } from '../model/backlog';
import { type State, STATES, type Task } from '../model/task';

export interface Progress {
  done: number;
  total: number;
  percent: number;
  /** Counts drafts and cancelled tasks too, which `total` leaves out. */
  byState: Record<State, number>;
}

const NONE_IN_ANY = Object.fromEntries(STATES.map((state) => [state, 0])) as Record<State, number>;

/** Each task counts once, parent or not. Archived tasks do not count at all. */
export function progressOf(tasks: readonly Task[]): Progress {
  const byState = { ...NONE_IN_ANY };
  const live = tasks.filter((task) => !task.archived);
  for (const task of live) byState[task.state]++;
  const total = live.length - byState.draft - byState.cancelled;
  // Rounded down, so that 100% means that nothing is left.
  return { done: byState.done, total, percent: total === 0 ? 0 : Math.floor((100 * byState.done) / total), byState };
}

export function heldTasks(backlog: Backlog): { task: Task; hold: Hold }[] {
  return backlog.graph.tasks
    .filter(({ id, state }) => state === 'in-progress' || backlog.claims.has(id))
    .flatMap((task) => {
      const hold = activeHold(backlog, task);
      return hold ? [{ task, hold }] : [];
    });
}
