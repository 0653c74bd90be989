import type { Backlog, UnmergedWork, Checkout } from '../model/backlog';
import { isWorkable, type Task } from '../model/task';

/** Where something was done, in words, unless that is right here. */
export function describeCheckout({ here }: Pick<Backlog, 'here'>, { root, branch }: Checkout): string | undefined {
  if (root === '') return `another clone${branch === undefined ? '' : ` (${branch})`}`;
  if (root === here.root) return undefined;
  return branch === undefined ? `worktree ${root.split(/[\\/]/).at(-1)}` : `worktree ${branch}`;
}

/** `done in worktree fix-login` */
export function describeUnmerged(backlog: Pick<Backlog, 'here'>, work: UnmergedWork): string {
  return `${work.status} in ${describeCheckout(backlog, work) ?? `branch ${work.branch}`}${work.reason ? ` (${work.reason})` : ''}`;
}

/** Says where to turn, if the task's current file and code are in another checkout. */
export function workedElsewhere(backlog: Backlog, task: Task): string | undefined {
  const work = backlog.unmerged.get(task.id);
  const checkout = work ?? (isWorkable(task) ? backlog.claims.get(task.id) : undefined);
  const place = checkout && describeCheckout(backlog, checkout);
  if (!checkout || place === undefined) return undefined;
  const way = checkout.root === '' ? 'Merge that first.' : `Open ${checkout.root}, or give it to the command line with -C.`;
  return `${task.id} is ${work?.status ?? 'held'} in ${place}. ${way}`;
}
