import { BacklogError } from '../../basics/errors';
import { cleanText, shorten } from '../../basics/text';
import { Transaction } from '../../store/writing/transaction';
import { requireHolder } from '../../tasks/claims/claims';
import type { Task } from '../../tasks/model/task';
import { describeDoubt } from '../../tasks/proof/doubts';
import { evidenceEntry } from '../../tasks/proof/evidence';
import type { EditOptions } from '../editing/edit';
import type { Session } from '../session';
import { requireCriterion, requireLiveTask } from '../values';
import { doubtsAboutEvidence } from './findDoubts';
import { requireApprovedPlan } from './gateRefusal';

export interface Check {
  id: string;
  criterion: number;
  /** For `met: false`, the reason. */
  evidence?: string | undefined;
  met?: boolean | undefined;
}

/** Refuses if the numbered criterion is no longer the one that the person was looking at. */
export function criterionIs(number: number, text: string): (task: Task) => void {
  return (task) => {
    if (task.criteria[number - 1]?.text !== text)
      throw new BacklogError('conflict', `The criteria of ${task.id} have just changed. Look again.`);
  };
}

function mark(transaction: Transaction, session: Session, task: Task, check: Omit<Check, 'id'>): Task {
  const { met = true } = check;
  const evidence = cleanText(check.evidence ?? '');
  const criterion = requireCriterion(task, check.criterion);
  if (session.actor.kind === 'agent') {
    requireHolder(transaction.backlog, task, session);
    if (met) requireApprovedPlan(transaction.backlog, task);
    if (met && evidence === '')
      throw new BacklogError(
        'invalid',
        `Criterion #${criterion.number} needs evidence.`,
        'Say what you ran or looked at, and what it showed.',
      );
  }
  if (criterion.checked === met && evidence === '') return task;
  transaction.label = `${met ? 'Check' : 'Uncheck'} #${criterion.number} of ${task.id}`;
  return transaction.update(task, {
    criteria: { mark: { number: criterion.number, checked: met } },
    evidence: evidence !== '' || criterion.evidence ? [evidenceEntry(criterion, met, evidence)] : [],
  });
}

/** An agent is warned of evidence that would be doubted, while it can still give better. */
export async function checkCriterion(
  session: Session,
  check: Check,
  { precondition }: Pick<EditOptions, 'precondition'> = {},
): Promise<Task> {
  const { actor, store } = session;
  const { backlog, task } = await store.write(actor, (transaction) => {
    const before = requireLiveTask(transaction.backlog, check.id);
    precondition?.(before);
    return { task: mark(transaction, session, before, check), backlog: transaction.backlog };
  });
  const shown = task.criteria.filter(({ number, evidence }) => actor.kind === 'agent' && number === check.criterion && evidence);
  for (const doubt of await doubtsAboutEvidence(store, backlog, task, shown))
    store.warn(`${shorten(describeDoubt(doubt), 160)} Check it again with what you observed, or the work will be doubted.`);
  return task;
}

/** All of them or none. */
export async function checkCriteria(session: Session, id: string, checks: readonly Omit<Check, 'id'>[]): Promise<void> {
  if (checks.length === 0) return;
  await session.store.write(session.actor, (transaction) =>
    checks.reduce((task, check) => mark(transaction, session, task, check), requireLiveTask(transaction.backlog, id)),
  );
}
