import { sameValue } from '../../basics/compare';
import { sameWording } from '../../basics/wording';
import type { Transaction } from '../../store/writing/transaction';
import type { Backlog } from '../../tasks/model/backlog';
import { type Actor, isFinished, type Task } from '../../tasks/model/task';
import { easings, hasBegun, unrecordedEasings } from '../../tasks/proof/requirements';
import { rechecks } from '../../tasks/proof/review';

// What one task's change means for that task's review, and for the tasks around it.

/** Records what an agent's edit takes away from work that has begun. Returns the task as it then is. */
export function recordEasings(transaction: Transaction, actor: Actor, earlier: Backlog, before: Task, after: Task): Task {
  if (actor.kind !== 'agent') return after;
  const { backlog } = transaction;
  const changes = hasBegun(earlier, before) ? easings(earlier, before, backlog, after) : [];
  const parent =
    before.parent !== undefined && before.parent !== after.parent && !isFinished(before)
      ? backlog.graph.get(before.parent)
      : undefined;
  if (parent && hasBegun(backlog, parent))
    transaction.update(parent, { activity: [{ kind: 'goalposts', text: `moved the open subtask ${before.id} away` }] });
  return transaction.update(after, { activity: changes.map((text) => ({ kind: 'goalposts', text })) });
}

/** An open subtask that is archived no longer holds up its parent. */
export function recordArchiving(transaction: Transaction, tasks: readonly Task[]): void {
  for (const task of transaction.actor.kind === 'agent' ? tasks : []) {
    const parent = transaction.backlog.graph.parent(task);
    if (parent && !isFinished(task) && !tasks.some(({ id }) => id === parent.id) && hasBegun(transaction.backlog, parent))
      transaction.update(parent, { activity: [{ kind: 'goalposts', text: `archived the open subtask ${task.id}` }] });
  }
}

/** Records what has gone from the files during an agent's claim. To be called before the claim, which knows the old terms, ends. */
export function recordFileEasings(transaction: Transaction, task: Task): Task {
  const claim = transaction.claimOn(task.id);
  const changes =
    claim?.holder.kind === 'agent' && claim.root === transaction.here.root
      ? unrecordedEasings(transaction.backlog, task, claim)
      : [];
  return transaction.update(task, { activity: changes.map((text) => ({ kind: 'goalposts', text })) });
}

const CRITERIA_CHANGED = 'had its criteria changed';

function newsForDependants(backlog: Backlog, before: Task, after: Task): string | undefined {
  const asks = (task: Task): string[] => task.criteria.map(({ text }) => text);
  if (after.state === 'cancelled' && before.state !== 'cancelled') return 'was cancelled';
  if (isFinished(before) && !isFinished(after)) return 'was reopened';
  // Adding to work that has not begun is planning, which nobody can have built on yet.
  const isPlanning = !hasBegun(backlog, after) && asks(before).every((text) => asks(after).includes(text));
  return isPlanning || sameValue(asks(before), asks(after)) ? undefined : CRITERIA_CHANGED;
}

/** Flags the tasks that counted on these as they were. To be called last: the flagged tasks' files change. */
export function flagDependants(transaction: Transaction, changes: readonly { before: Task; after: Task }[]): void {
  for (const { before, after } of changes) {
    const what = newsForDependants(transaction.backlog, before, after);
    if (what === undefined) continue;
    const text = `${after.id} ${what}`;
    const { graph } = transaction.backlog;
    const parent = graph.parent(transaction.current(after));
    for (const dependant of new Set([
      ...graph.dependants(after),
      ...(parent?.state === 'done' && !isFinished(after) ? [parent] : []),
    ])) {
      const concerned = !dependant.archived && dependant.state !== 'cancelled' && dependant.state !== 'draft';
      if (concerned && !rechecks(dependant).some((entry) => sameWording(entry.text, text)))
        transaction.update(dependant, { activity: [{ kind: 'recheck', text }] });
    }
  }
}

/** Whoever approves a task has judged its criteria as they now are, so its dependants need no look on that account. */
export function clearDependants(transaction: Transaction, approved: Task): void {
  const text = `${approved.id} ${CRITERIA_CHANGED}`;
  for (const dependant of transaction.backlog.graph.dependants(approved))
    if (!dependant.archived && rechecks(dependant).some((entry) => sameWording(entry.text, text)))
      transaction.update(dependant, { activity: [{ kind: 'cleared', text }] });
}
