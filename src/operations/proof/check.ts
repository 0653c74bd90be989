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

function mark(transaction: Transaction, session: Session, task: Task, checks: readonly Omit<Check, 'id'>[]): Task {
  const wanted = checks.map(({ criterion, met = true, evidence = '' }) => ({
    criterion: requireCriterion(task, criterion),
    met,
    evidence: cleanText(evidence),
  }));
  if (session.actor.kind === 'agent') {
    requireHolder(transaction.backlog, task, session);
    if (wanted.some(({ met }) => met)) requireApprovedPlan(transaction.backlog, task);
    const bare = wanted.find(({ met, evidence }) => met && evidence === '');
    if (bare)
      throw new BacklogError(
        'invalid',
        `Criterion #${bare.criterion.number} needs evidence.`,
        'Say what you ran or looked at, and what it showed.',
      );
  }
  const changes = wanted.filter(({ criterion, met, evidence }) => criterion.checked !== met || evidence !== '');
  const last = changes.at(-1);
  if (!last) return task;
  transaction.label = `${last.met ? 'Check' : 'Uncheck'} #${last.criterion.number} of ${task.id}`;
  return transaction.update(task, {
    criteria: { marks: new Map(changes.map(({ criterion, met }) => [criterion.number, met])) },
    evidence: changes.flatMap(({ criterion, met, evidence }) =>
      evidence !== '' || criterion.evidence ? evidenceEntry(criterion, met, evidence) : [],
    ),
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
    return { task: mark(transaction, session, before, [check]), backlog: transaction.backlog };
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
    mark(transaction, session, requireLiveTask(transaction.backlog, id), checks),
  );
}
