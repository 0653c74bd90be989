import { memoize } from '../../basics/memoize';
import { plural } from '../../basics/text';
import type { Backlog } from '../model/backlog';
import { statusFor, type Settings } from '../model/settings';
import { isOpen, type Problem, type Task } from '../model/task';

// Which files that cannot be read are put before a person, and how. The doctor lists them all.

/** Those that hold no finished work, or that open work waits for. */
export function pressingProblems({ unreadable, graph }: Backlog): Problem[] {
  const holdsUp = ({ id, parent }: Problem): boolean =>
    graph.tasks.some((task) => isOpen(task) && (task.id === parent || (id !== undefined && task.dependencies.includes(id))));
  return unreadable.filter((problem) => !problem.finished || problem.conflict === true || holdsUp(problem));
}

/** `3 files cannot be read` */
export function countProblems(problems: readonly Problem[]): string {
  const files = plural(problems.length, 'file');
  if (!problems.every(({ conflict }) => conflict)) return `${files} cannot be read`;
  return `${files} ${problems.length === 1 ? 'has a merge conflict' : 'have merge conflicts'}`;
}

/** For lists only: the backlog with its conflicted tasks in their places. */
export const withConflicted = memoize((backlog: Backlog): Backlog => {
  const shown = new Map(backlog.unreadable.flatMap(({ file, task }) => (task ? [[file, task] as const] : [])));
  return shown.size === 0 ? backlog : { ...backlog, graph: backlog.graph.with(shown) };
});

export const isConflicted = ({ unreadable }: Backlog, task: Task): boolean => unreadable.some((problem) => problem.task === task);

/** How the statuses were read, if that was a guess, and how to correct it. */
export function describeGuess({ guessedStatuses, statuses }: Settings): string | undefined {
  if (guessedStatuses.length === 0) return undefined;
  const readings = guessedStatuses.map((name) => `"${name}" as ${statuses.get(name)}`).join(', ');
  return `Statuses were read by their place in the list: ${readings}. To confirm or correct that, give each its state under "statuses" in settings.yml.`;
}

/** The guess, if it decides what finishing a task writes. */
export function pressingGuess(settings: Settings): string | undefined {
  return settings.guessedStatuses.includes(statusFor(settings, 'done')) ? describeGuess(settings) : undefined;
}
