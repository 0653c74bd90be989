import { minimatch } from 'minimatch';
import { BacklogError } from '../../basics/errors';
import { type Backlog, requireTask } from './backlog';
import type { IdStyle } from './ids';
import type { Task } from './task';

export const isPattern = (typed: string): boolean => /[*?[{]/.test(typed);

/** `3.*` as `T03.*`, and `3*` as `T03*`. `T0*` stays. */
function normalizePattern({ prefix, padding }: IdStyle, typed: string): string {
  const pattern = typed.toUpperCase();
  const numbers = pattern.startsWith(prefix) ? pattern.slice(prefix.length) : pattern;
  if (!/^[\d?[{]/.test(numbers)) return pattern;
  const pad = (segment: string, index: number): string =>
    segment.replace(/^0*([1-9]\d*)(?=\*?$)/, (_all, digits: string) => digits.padStart(padding[index === 0 ? 0 : 1], '0'));
  return prefix + numbers.split('.').map(pad).join('.');
}

/** The tasks that ids and patterns such as `T03.*` name. A pattern matches archived tasks only if they are what is `wanted`. */
export function selectTasks(
  backlog: Backlog,
  typed: readonly string[],
  wanted: (task: Task) => boolean = (task) => !task.archived,
): Task[] {
  const selected = typed.flatMap((each) => {
    if (!isPattern(each)) return [requireTask(backlog, each)];
    const matches = minimatch.filter(normalizePattern(backlog.settings.ids, each), { nonegate: true, nocomment: true });
    const tasks = backlog.graph.tasks.filter((task) => wanted(task) && matches(task.id));
    if (tasks.length === 0) throw new BacklogError('not_found', `No task matches ${each}.`);
    return tasks;
  });
  return [...new Set(selected)];
}
