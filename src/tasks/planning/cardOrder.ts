import { memoize } from '../../basics/memoize';
import { finishedAt } from '../activity/entries';
import { isFinished, type Task } from '../model/task';

// The order of cards in a column.

const STEP = 1000;
const PER_PRIORITY = 1e9;

/**
 * A task without an ordinal stands where its priority and id put it. That gives every card a number, so moving
 * one writes one file. These numbers are above Backlog.md's, which also lists placed tasks first.
 */
function placeOf(task: Task): number {
  if (task.ordinal !== undefined) return task.ordinal;
  const [first = 0, second = 0] = (task.id.match(/\d+/g) ?? []).map(Number);
  return (task.priorityRank + 1) * PER_PRIORITY + Math.min(first * STEP + Math.min(second, 99) * 10, PER_PRIORITY - 1);
}

/** Finished work is shown latest first, and cannot be arranged. */
export const sortKeyOf = memoize((task: Task) => (isFinished(task) ? -(finishedAt(task) || 0) : placeOf(task)));

export function inColumnOrder(tasks: readonly Task[]): Task[] {
  const keyed = tasks.map((task) => ({ task, key: sortKeyOf(task) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ task }) => task);
}

/** The ordinals that put a task before `next` in a column, or last. Others get one only where two cards share a number. */
export function ordinalsFor(column: readonly Task[], task: Task, next: Task | undefined): Map<string, number> {
  const others = column.filter((each) => each !== task);
  const index = next && others.includes(next) ? others.indexOf(next) : others.length;
  const places = others.map(sortKeyOf);
  const [above = -Infinity, below = Infinity] = [places[index - 1], places[index]];
  if (above < placeOf(task) && placeOf(task) < below) return new Map();
  if (above === -Infinity) return new Map([[task.id, below > 2 ? Math.max(below - STEP, Math.floor(below / 2)) : below - STEP]]);
  let end = index;
  while ((places[end] ?? Infinity) - above < 0.01 * (end - index + 1)) end++;
  const moved = [task, ...others.slice(index, end)];
  const step = Math.min(STEP, ((places[end] ?? Infinity) - above) / (moved.length + 1));
  return new Map(moved.map(({ id }, position) => [id, Number((above + step * (position + 1)).toFixed(step >= 1 ? 0 : 4))]));
}
