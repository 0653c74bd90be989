import { summaryOf } from '../../tasks/activity/currentWork';
import { requireTask, type Backlog } from '../../tasks/model/backlog';
import type { TaskChange } from '../../tasks/model/patch';
import type { Actor, Task } from '../../tasks/model/task';
import { aboutEvidence, doubtEntry, doubtsOf, isAboutEvidence } from '../../tasks/proof/doubts';
import { evidenceEntry } from '../../tasks/proof/evidence';
import { isAuthor } from '../../tasks/proof/review';
import { failingRun, verifyCommands } from '../../tasks/proof/verifyRuns';
import type { Session } from '../session';
import { requireCriterion, requiredText } from '../values';
import { doubtsAboutApproval } from './approveCommands';
import type { Check } from './check';
import { doubtsAboutEvidence } from './findDoubts';
import { passCommands } from './passCommands';
import type { FullRun } from './verify';

// What an agent can put right in a done task, with no new claim: the code behind a failing command, and its own evidence.

type Checks = readonly Omit<Check, 'id'>[];

const mendsEvidence = (backlog: Backlog, task: Task, actor: Actor, evidence: Checks): boolean =>
  evidence.length > 0 && doubtsOf(backlog, task).some(isAboutEvidence) && isAuthor(task, 'work', actor);

export function canMend(backlog: Backlog, task: Task, actor: Actor, evidence: Checks): boolean {
  if (actor.kind !== 'agent' || task.state !== 'done') return false;
  return failingRun(backlog, task) !== undefined || mendsEvidence(backlog, task, actor, evidence);
}

/** The entries that replace the evidence for these criteria, and the doubts about it. */
async function newEvidence(
  { store }: Session,
  backlog: Backlog,
  task: Task,
  checks: Checks,
): Promise<Required<Pick<TaskChange, 'evidence' | 'activity'>>> {
  const criteria = checks.map(({ criterion, evidence = '' }) => ({
    ...requireCriterion(task, criterion),
    evidence: { text: requiredText('evidence', evidence), time: '', by: undefined },
  }));
  const old = doubtsOf(backlog, task).filter(({ message }) =>
    criteria.some(({ number }) => message.startsWith(aboutEvidence(number))),
  );
  return {
    evidence: criteria.map((criterion) => evidenceEntry(criterion, true, criterion.evidence.text)),
    activity: [
      ...criteria.map(({ number, text }) => ({ kind: 'checked', text: `#${number} ${text}` })),
      ...old.map((doubt) => ({ ...doubtEntry(doubt), kind: 'cleared' })),
      ...(await doubtsAboutEvidence(store, backlog, task, criteria)).map(doubtEntry),
    ],
  };
}

export async function mendTask(
  session: Session,
  backlog: Backlog,
  done: Task,
  summary: string,
  checks: Checks,
): Promise<{ backlog: Backlog; task: Task; runs: FullRun[] }> {
  const { evidence, activity } = await newEvidence(
    session,
    backlog,
    done,
    mendsEvidence(backlog, done, session.actor, checks) ? checks : [],
  );
  const runs = failingRun(backlog, done) ? await passCommands(session, done, verifyCommands(backlog, done)) : [];
  const doubts = runs.length > 0 ? doubtsAboutApproval(session, backlog, done).map(doubtEntry) : [];
  const note = summaryOf(done).includes(summary) ? [] : [{ kind: 'note', text: summary }];
  return session.store.write(session.actor, (transaction) => {
    const task = transaction.update(requireTask(transaction.backlog, done.id), {
      evidence,
      activity: [...note, ...activity, ...doubts],
    });
    return { task, runs, backlog: transaction.backlog };
  });
}
