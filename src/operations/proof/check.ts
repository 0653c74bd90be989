import { BacklogError } from '../../basics/errors';
import { cleanText } from '../../basics/text';
import { requireHolder } from '../../tasks/claims/claims';
import type { Task } from '../../tasks/model/task';
import { evidenceEntry } from '../../tasks/proof/evidence';
import type { EditOptions } from '../editing/edit';
import type { Session } from '../session';
import { requireCriterion, requireLiveTask } from '../values';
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

export function checkCriterion(
  session: Session,
  check: Check,
  { precondition }: Pick<EditOptions, 'precondition'> = {},
): Promise<Task> {
  const { actor, store } = session;
  const { met = true } = check;
  const evidence = cleanText(check.evidence ?? '');
  return store.write(actor, (transaction) => {
    const task = requireLiveTask(transaction.backlog, check.id);
    precondition?.(task);
    const criterion = requireCriterion(task, check.criterion);
    if (actor.kind === 'agent') {
      requireHolder(transaction.backlog, task, session);
      if (met) requireApprovedPlan(transaction.backlog, task);
      if (met && evidence === '') {
        throw new BacklogError(
          'invalid',
          `Criterion #${criterion.number} needs evidence.`,
          'Say what you ran or looked at, and what it showed.',
        );
      }
    }
    if (criterion.checked === met && evidence === '') return task;
    transaction.label = `${met ? 'Check' : 'Uncheck'} #${criterion.number} of ${task.id}`;
    return transaction.update(task, {
      criteria: { mark: { number: criterion.number, checked: met } },
      evidence: evidence !== '' || criterion.evidence ? [evidenceEntry(criterion, met, evidence)] : [],
    });
  });
}
