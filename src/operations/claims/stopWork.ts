import { usageEntry, type Usage } from '../../tasks/activity/usage';
import { requireTask } from '../../tasks/model/backlog';
import { statusFor } from '../../tasks/model/settings';
import { isWorkable, type Task } from '../../tasks/model/task';
import type { Session } from '../session';
import { endingClaim, giveUp, type ReleaseOutcome } from './release';

// What an unattended run records for an agent that is no longer there to say it.

/** Ends the work on a task, whatever the agent has made of its claim and its status. */
export function stopWork(session: Session, id: string, outcome: ReleaseOutcome, reason: string): Promise<Task> {
  return endingClaim(session, id, (transaction) => {
    const { backlog } = transaction;
    const task = requireTask(backlog, id);
    const moveTo = (state: 'todo' | 'in-progress' | 'blocked') => ({
      archived: false,
      fields: { status: statusFor(backlog.settings, state) },
    });
    transaction.label = `Release ${task.id}`;
    if (backlog.unmerged.has(task.id)) transaction.forgetUnmerged(task.id);
    if (transaction.claimOn(task.id))
      return giveUp(transaction, isWorkable(task) ? task : transaction.update(task, moveTo('in-progress')), outcome, reason);
    return transaction.update(task, {
      ...moveTo(outcome === 'blocked' ? 'blocked' : 'todo'),
      activity: [{ kind: outcome, text: reason }],
    });
  });
}

/** For a claim whose task can no longer be read. */
export function dropClaim({ store, actor }: Session, id: string): Promise<void> {
  return store.write(actor, (transaction) => transaction.setClaim(id, undefined));
}

/** The code that the task's evidence was about is no longer in this checkout. */
export function setAside({ store, actor }: Session, id: string, whereabouts: string): Promise<Task> {
  return store.write(actor, (transaction) => {
    const noted = transaction.update(requireTask(transaction.backlog, id), { activity: [{ kind: 'note', text: whereabouts }] });
    return noted.criteria
      .filter(({ checked }) => checked)
      .reduce((task, { number }) => transaction.update(task, { criteria: { marks: new Map([[number, false]]) } }), noted);
  });
}

export async function recordUsage({ store, actor }: Session, id: string, usage: Usage): Promise<void> {
  await store.write(actor, (transaction) => {
    const task = transaction.backlog.graph.get(id);
    if (task) transaction.update(task, { activity: [usageEntry(usage)] });
  });
}
