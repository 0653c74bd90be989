import { timestamp } from '../../basics/dates';
import type { Backlog, UnmergedWork } from '../../tasks/model/backlog';
import { type Actor, isWorkable, type Task } from '../../tasks/model/task';
import { blockedReason } from '../../tasks/status/needsPerson';
import type { Ledger } from './ledger';

/** A file that has the activity entry has been merged with that work, whatever has happened to it since. */
export function hasSeen(task: Task, { time, status }: UnmergedWork): boolean {
  return task.activity.some(
    (entry) => entry.time === time && (entry.kind === status || (entry.kind === 'status' && entry.text.endsWith(`-> ${status}`))),
  );
}

/**
 * Notes in the ledger that a task has stopped being open here, or is open again. Other checkouts still have the old
 * file, and must not offer the task before they have merged this. `after` is absent for a deleted task.
 */
export function recordUnmerged(
  { outcomes }: Ledger,
  opening: Backlog,
  actor: Actor,
  before: Task,
  after: Task | undefined,
): void {
  const known = outcomes.get(before.id);
  // If this checkout has not merged the recorded work, its change must not replace that record.
  const behind =
    known &&
    (opening.unmerged.has(before.id) || (!isWorkable(before) && known.root !== opening.here.root && !hasSeen(before, known)));
  if (behind) return;
  if (after && isWorkable(after)) {
    if (!isWorkable(before)) outcomes.delete(before.id);
    return;
  }
  const shelved = !after || after.archived;
  if (shelved ? !isWorkable(before) : after.status === before.status) return;
  outcomes.set(before.id, {
    status: after ? (after.archived ? 'archived' : after.status) : 'deleted',
    state: shelved ? 'cancelled' : after.state,
    time: timestamp(opening.now),
    by: actor.name,
    file: (after ?? before).file,
    ...opening.here,
    created: before.createdAt,
    reason: after && blockedReason(after),
  });
}
