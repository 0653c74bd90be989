import type { Backlog, Outcome, Site } from '../model/backlog';
import { isWorkable, type Task } from '../model/task';

/** Where something was done, in words, unless that is right here. */
export function describeSite({ here }: Pick<Backlog, 'here'>, { root, branch }: Site): string | undefined {
  if (root === '') return `another clone${branch === undefined ? '' : ` (${branch})`}`;
  if (root === here.root) return undefined;
  return branch === undefined ? `worktree ${root.split(/[\\/]/).at(-1)}` : `worktree ${branch}`;
}

/** `done in worktree fix-login` */
export function describeOutcome(backlog: Pick<Backlog, 'here'>, outcome: Outcome): string {
  return `${outcome.status} in ${describeSite(backlog, outcome) ?? `branch ${outcome.branch}`}${outcome.reason ? ` (${outcome.reason})` : ''}`;
}

/** Says where to turn, if the task's current file and code are in another checkout. */
export function workedElsewhere(backlog: Backlog, task: Task): string | undefined {
  const outcome = backlog.unmerged.get(task.id);
  const site = outcome ?? (isWorkable(task) ? backlog.claims.get(task.id) : undefined);
  const place = site && describeSite(backlog, site);
  if (!site || place === undefined) return undefined;
  const way = site.root === '' ? 'Merge that first.' : `Open ${site.root}, or give it to the command line with -C.`;
  return `${task.id} is ${outcome?.status ?? 'held'} in ${place}. ${way}`;
}
