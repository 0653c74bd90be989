import { sameValue } from '../../basics/compare';
import { BacklogError } from '../../basics/errors';
import { cleanText } from '../../basics/text';
import type { Transaction } from '../../store/writing/transaction';
import { claimsOfWork, currentWork } from '../../tasks/activity/currentWork';
import { requireHolder } from '../../tasks/claims/claims';
import { isReady } from '../../tasks/claims/readiness';
import type { Backlog } from '../../tasks/model/backlog';
import { statusFor } from '../../tasks/model/settings';
import type { Task } from '../../tasks/model/task';
import { challengeEntry, type ChallengeResult } from '../../tasks/proof/challengeResults';
import { doubtEntry, type Doubt } from '../../tasks/proof/doubts';
import { unmetConditions, unmetReview } from '../../tasks/proof/gate';
import { reviewReason } from '../../tasks/proof/review';
import { verifyCommands } from '../../tasks/proof/verifyRuns';
import { clearDependants, recordFileEasings } from '../editing/consequences';
import { personsCompletions } from '../editing/statusChange';
import type { Session } from '../session';
import { requiredText, requireLiveTask } from '../values';
import { doubtsAboutApproval } from './approveCommands';
import { runChallenge } from './challenge';
import { checkCriteria, type Check } from './check';
import { findDoubts } from './findDoubts';
import { passGate, requireApprovedPlan } from './gateRefusal';
import { canMend, mendTask } from './mend';
import { passCommands } from './passCommands';
import { recordEnd } from './taskChange';
import type { FullRun } from './verify';

export interface Completed {
  task: Task;
  /** Tasks that are ready now and were not before. */
  unblocked: Task[];
  /** Why the task went to review instead of done. */
  review: string | undefined;
  runs: FullRun[];
  /** As it is afterwards. */
  backlog: Backlog;
}

export function newlyReady(before: Backlog, after: Backlog, task: Task): Task[] {
  const { graph } = after;
  const parent = graph.parent(task);
  const candidates = new Set([...graph.withDescendants(graph.dependants(task)), ...(parent ? [parent] : [])]);
  return [...candidates].filter((each) => isReady(after, each) && !isReady(before, each));
}

/** Everything that can be judged without running a command. It is judged before the run, and again after it. */
function admit(backlog: Backlog, session: Session, id: string): Task {
  const task = requireLiveTask(backlog, id);
  if (task.state === 'done')
    throw new BacklogError('refused', `${task.id} is already done.`, 'Call backlog_claim for other work.');
  if (session.actor.kind === 'agent') {
    requireHolder(backlog, task, session);
    requireApprovedPlan(backlog, task);
    passGate(backlog, task, session.actor);
  }
  return task;
}

interface Completion {
  summary: string;
  override: boolean;
  doubts: Doubt[];
  challenge?: ChallengeResult | undefined;
}

function finish(
  transaction: Transaction,
  { actor }: Session,
  admitted: Task,
  { summary, override, doubts, challenge }: Completion,
): Omit<Completed, 'runs'> {
  const { backlog } = transaction;
  const byAgent = actor.kind === 'agent';
  const completion = byAgent
    ? [{ kind: 'completed', text: summary }]
    : personsCompletions(backlog, actor, [admitted], override, summary).get(admitted);
  const recorded = transaction.update(byAgent ? recordFileEasings(transaction, admitted) : admitted, {
    activity: [...(completion ?? []), ...doubts.map(doubtEntry), ...(challenge ? [challengeEntry(challenge)] : [])],
  });
  const review = byAgent ? reviewReason(backlog, recorded) : undefined;
  const task = transaction.update(recorded, { fields: { status: statusFor(backlog.settings, review ? 'review' : 'done') } });
  transaction.setClaim(task.id, undefined);
  transaction.label = `Complete ${task.id}`;
  if (admitted.state === 'review') clearDependants(transaction, task);
  return { task, unblocked: newlyReady(backlog, transaction.backlog, task), review, backlog: transaction.backlog };
}

/** The commands that a person's completion runs. If something else is unmet, they hear of that first, and at once. */
function personsCommands(backlog: Backlog, { actor }: Session, task: Task, override: boolean): string[] {
  const unmet = unmetConditions(backlog, task, 'person').length + unmetReview(backlog, task, actor).length > 0;
  return override || unmet ? [] : verifyCommands(backlog, task);
}

/** Whoever says --person is taken for one, but that does not turn the claim of an agent into their own work. */
function isAgentsWork(backlog: Backlog, { actor }: Session, task: Task): boolean {
  return actor.kind === 'agent' || (actor.personFlag === true && claimsOfWork(backlog, task).at(-1)?.actor?.kind === 'agent');
}

const whatIsJudged = (backlog: Backlog, task: Task): unknown => [
  verifyCommands(backlog, task),
  task.criteria.map(({ evidence }) => evidence?.text),
];

export interface CompleteOptions {
  /** It counts for a person alone, and runs nothing. */
  override?: boolean | undefined;
  /** Checks to make first. They stand even if the task is then refused. */
  evidence?: readonly Omit<Check, 'id'>[] | undefined;
}

/** The only way to `done` for an agent. */
export async function completeTask(
  session: Session,
  id: string,
  typedSummary: string,
  { override = false, evidence = [] }: CompleteOptions = {},
): Promise<Completed> {
  const { actor, store } = session;
  const byAgent = actor.kind === 'agent';
  const summary = byAgent ? requiredText('summary', typedSummary) : cleanText(typedSummary);
  const opening = await store.read();
  const found = requireLiveTask(opening, id);
  if (canMend(opening, found, actor, evidence))
    return { ...(await mendTask(session, opening, found, summary, evidence)), unblocked: [], review: undefined };

  if (found.state !== 'done') await checkCriteria(session, id, evidence);
  const { backlog, task } = await store.write(actor, (transaction) => ({
    backlog: transaction.backlog,
    task: admit(transaction.backlog, session, id),
  }));
  const commands = byAgent ? verifyCommands(backlog, task) : personsCommands(backlog, session, task, override);
  const { doubts, tree } = isAgentsWork(backlog, session, task)
    ? await findDoubts(store, backlog, task)
    : { doubts: [], tree: undefined };
  const runs = await passCommands(session, task, commands);
  if (runs.length > 0) doubts.push(...doubtsAboutApproval(session, backlog, task));
  // A challenge that was made during the work is of code that may have changed since, so it is made again.
  const isChallenged =
    runs.length > 0 &&
    (backlog.settings.challenge ||
      backlog.claims.get(task.id)?.runRules?.challenge ||
      currentWork(backlog, task).some(({ kind }) => kind === 'challenged'));
  const challenge = isChallenged ? await runChallenge(session, backlog, task) : undefined;

  const completed = await store.write(actor, (transaction) => {
    const now = admit(transaction.backlog, session, task.id);
    if (!sameValue(whatIsJudged(transaction.backlog, now), whatIsJudged(backlog, task))) {
      const what = sameValue(verifyCommands(transaction.backlog, now), verifyCommands(backlog, task))
        ? 'criteria'
        : 'verify commands';
      throw new BacklogError(
        'conflict',
        `The ${what} of ${task.id} changed while they ${what === 'criteria' ? 'were checked' : 'ran'}.`,
        'Call backlog_complete again.',
      );
    }
    return finish(transaction, session, now, { summary, override, doubts, challenge });
  });
  if (backlog.claims.get(task.id)?.root === backlog.here.root) await recordEnd(store, backlog, task, tree);
  return { ...completed, runs };
}
