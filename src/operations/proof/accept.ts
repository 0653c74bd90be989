import { BacklogError } from '../../basics/errors';
import type { Transaction } from '../../store/writing/transaction';
import type { Backlog } from '../../tasks/model/backlog';
import { statusFor } from '../../tasks/model/settings';
import type { Task } from '../../tasks/model/task';
import { nameTasks, requirePerson, type Session } from '../session';
import { requireLiveTask } from '../values';

/** The drafts without which these could never be finished: their subtasks, their parents, and what any of those depend on. */
export function draftsNeededBy({ graph }: Backlog, tasks: readonly Task[]): Task[] {
  const isDraft = (task: Task): boolean => task.state === 'draft' && !task.archived;
  const needed = new Set(tasks);
  const parents = new Set<Task>();
  for (const task of needed) {
    const lineage = [task, ...graph.ancestors(task)];
    for (const ancestor of lineage.slice(1).filter(isDraft)) parents.add(ancestor);
    const dependencies = lineage.flatMap((each) => each.dependencies.flatMap((id) => graph.get(id) ?? []));
    for (const other of [...graph.children(task), ...dependencies].filter(isDraft)) needed.add(other);
  }
  return graph.tasks.filter((task) => needed.has(task) || parents.has(task));
}

export function accept(transaction: Transaction, tasks: readonly Task[], comment = ''): Task[] {
  const status = statusFor(transaction.backlog.settings, 'todo');
  // Accepting can give a draft a new id, which changes those that refer to it. So each is looked up as it is by then.
  return draftsNeededBy(transaction.backlog, tasks).map(({ id }) =>
    transaction.update(requireLiveTask(transaction.backlog, id), {
      fields: { status },
      activity: [{ kind: 'accepted', text: comment }],
    }),
  );
}

/** Makes drafts into work that can be claimed, with the drafts that they need. */
export function acceptTasks({ store, actor }: Session, ids: readonly string[]): Promise<Task[]> {
  return store.write(actor, (transaction) => {
    requirePerson({ actor }, 'accept a proposal');
    const tasks = ids.map((id) => requireLiveTask(transaction.backlog, id));
    const other = tasks.find(({ state }) => state !== 'draft');
    if (other) throw new BacklogError('refused', `${other.id} is not a draft: its status is ${other.status}.`);
    const accepted = accept(transaction, tasks);
    transaction.label = `Accept ${nameTasks(accepted)}`;
    return accepted;
  });
}
