import { timeOf } from '../../basics/dates';
import { activeHold } from '../claims/claims';
import type { Backlog } from '../model/backlog';
import type { Task } from '../model/task';
import { statusChangeIn } from './entries';

export interface Stint {
  by: string;
  from: number;
  to: number;
}

/**
 * The stretches in which the task was in progress, from one entry to the next. A silence counts for no longer than a
 * claim would have lasted, and not at all if it ended with somebody having to take the task over.
 */
export function stintsOf(backlog: Backlog, task: Task): Stint[] {
  const longest = backlog.settings.claimMinutes * 60_000;
  const stints: Stint[] = [];
  let open: Omit<Stint, 'to'> | undefined;
  const close = (time: number): void => {
    if (open && time > open.from) stints.push({ ...open, to: Math.min(time, open.from + longest) });
  };
  for (const entry of task.activity) {
    const [time, by] = [timeOf(entry.time), entry.actor?.name];
    if (Number.isNaN(time) || by === undefined) continue;
    const state = statusChangeIn(backlog.settings, entry)?.to;
    const takenOver = entry.kind === 'claimed' && /^(resumed|after )/.test(entry.text);
    if (!takenOver && (by === open?.by || state !== undefined)) close(time);
    if (entry.kind === 'claimed' || state === 'in-progress') open = { by, from: time };
    else if (state !== undefined) open = undefined;
    else if (by === open?.by) open = { by, from: time };
  }
  if (task.state === 'in-progress' && activeHold(backlog, task)) close(backlog.now);
  return stints;
}

export function minutesIn(stints: readonly Stint[], since = -Infinity): number {
  return Math.round(stints.reduce((sum, { from, to }) => sum + Math.max(0, to - Math.max(from, since)), 0) / 60_000);
}

export function minutesSpent(backlog: Backlog, task: Task): number {
  return minutesIn(stintsOf(backlog, task));
}
