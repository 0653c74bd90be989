import { timeOf, timestamp } from '../../basics/dates';
import { BacklogError } from '../../basics/errors';
import type { DeletedTask } from '../../store/localState/trash';
import { lastEntry } from '../../tasks/activity/entries';
import { activeHold } from '../../tasks/claims/claims';
import { type Backlog, idMeant, requireTask } from '../../tasks/model/backlog';
import type { Task } from '../../tasks/model/task';
import { nameTasks, requireHousekeeper, requirePerson, type Session } from '../session';
import { checkRelations } from '../values';
import { recordArchiving } from './consequences';

// Taking tasks out of the backlog and bringing them back. Each of these takes a task's subtasks along.

/** The activity of a task whose dependency was deleted. Restoring finds the dependants by it. */
const UNLINKED = 'unlinked';

function subtrees(backlog: Backlog, ids: readonly string[]): Task[] {
  return backlog.graph.withDescendants(ids.map((id) => requireTask(backlog, id)));
}

/** The archived tasks among these, their subtasks and their ancestors. Of several with one id, the last to be archived. */
function restorable(backlog: Backlog, ids: readonly string[]): Task[] {
  const { graph } = backlog;
  const named = ids.flatMap((id) => {
    const archived = graph.withId(idMeant(backlog, id)).filter((task) => task.archived);
    return archived.length > 0 ? archived : requireTask(backlog, id);
  });
  const family = graph.withDescendants(named).flatMap((task) => [task, ...graph.ancestors(task)]);
  const archivedAt = (task: Task): number => timeOf(lastEntry(task, 'archived')?.time ?? task.updatedAt) || 0;
  return [...new Set(family.map(({ id }) => id))]
    .flatMap((id) => graph.withId(id).toSorted((a, b) => archivedAt(b) - archivedAt(a))[0] ?? [])
    .filter((task) => task.archived);
}

function checkNotHeld(backlog: Backlog, tasks: readonly Task[]): void {
  for (const task of tasks) {
    const hold = activeHold(backlog, task);
    if (hold) throw new BacklogError('held', `${task.id} is held by ${hold.name}. Release it first.`);
  }
}

export function archiveTasks(session: Session, ids: readonly string[]): Promise<Task[]> {
  return session.store.write(session.actor, (transaction) => {
    requireHousekeeper(session, 'archive tasks');
    const tasks = subtrees(transaction.backlog, ids).filter((task) => !task.archived);
    checkNotHeld(transaction.backlog, tasks);
    transaction.label = `Archive ${nameTasks(tasks)}`;
    transaction.undoable = true;
    recordArchiving(transaction, tasks);
    for (const { id } of tasks) transaction.setClaim(id, undefined);
    return tasks.map((task) => transaction.update(task, { archived: true }));
  });
}

/** Brings back archived tasks, with their archived ancestors, and deleted ones. */
export function restoreTasks(session: Session, ids: readonly string[], deleted: readonly DeletedTask[] = []): Promise<Task[]> {
  return session.store.write(session.actor, (transaction) => {
    requireHousekeeper(session, 'restore tasks');
    const { backlog } = transaction;
    const taken = deleted.find(({ id }) => backlog.graph.get(id));
    if (taken) throw new BacklogError('conflict', `There already is a task ${taken.id}.`);
    const restored = [
      ...restorable(backlog, ids).map((task) => transaction.update(task, { archived: false })),
      ...deleted.map((task) => transaction.undelete(task)),
    ];
    for (const task of transaction.backlog.graph.tasks) {
      const lost = deleted.filter(({ id, deletedAt }) =>
        task.activity.some(({ kind, text, time }) => kind === UNLINKED && text === id && time === timestamp(deletedAt)),
      );
      if (lost.length > 0)
        transaction.update(task, { fields: { dependencies: [...new Set([...task.dependencies, ...lost.map(({ id }) => id)])] } });
    }
    for (const { id } of deleted) checkRelations(transaction.backlog, requireTask(transaction.backlog, id), backlog.graph);
    transaction.undoable = true;
    transaction.label = `Restore ${nameTasks(restored)}`;
    return restored;
  });
}

/** Moves the files to the trash, and takes their ids off the tasks that depend on them. */
export function deleteTasks(session: Session, ids: readonly string[]): Promise<Task[]> {
  return session.store.write(session.actor, (transaction) => {
    requirePerson(session, 'delete tasks');
    const { backlog } = transaction;
    const tasks = subtrees(backlog, ids);
    checkNotHeld(backlog, tasks);
    const gone = new Set(tasks.map(({ id }) => id));
    for (const dependant of new Set(tasks.flatMap((task) => backlog.graph.dependants(task)))) {
      if (!gone.has(dependant.id))
        transaction.update(dependant, {
          fields: { dependencies: dependant.dependencies.filter((id) => !gone.has(id)) },
          activity: dependant.dependencies.filter((id) => gone.has(id)).map((id) => ({ kind: UNLINKED, text: id })),
        });
    }
    for (const task of tasks) {
      transaction.delete(task);
      transaction.setClaim(task.id, undefined);
    }
    transaction.label = `Delete ${nameTasks(tasks)}`;
    return tasks;
  });
}
