import { sameValue } from '../../basics/compare';
import { BacklogError } from '../../basics/errors';
import { cleanText } from '../../basics/text';
import type { Transaction } from '../../store/writing/transaction';
import { requireHolder } from '../../tasks/claims/claims';
import { isReady } from '../../tasks/claims/readiness';
import { type Backlog, requireTask } from '../../tasks/model/backlog';
import { statusFor } from '../../tasks/model/settings';
import type { Task } from '../../tasks/model/task';
import { unmetConditions, unmetReview } from '../../tasks/proof/gate';
import { reviewReason } from '../../tasks/proof/review';
import { runEntry, verifyCommands } from '../../tasks/proof/verifyRuns';
import { recordFileEasings } from '../editing/consequences';
import { personsCompletions } from '../editing/statusChange';
import type { Session } from '../session';
import { requiredText, requireLiveTask } from '../values';
import { GateRefusal, passGate, requireApprovedPlan } from './gateRefusal';
import { explainFailure, type FullRun, runCommands } from './verify';

export interface Completed {
  task: Task;
  /** Tasks that are ready now and were not before. */
  unblocked: Task[];
  /** Why the task went to review instead of done. */
  review: string | undefined;
  runs: FullRun[];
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

function finish(
  transaction: Transaction,
  { actor }: Session,
  admitted: Task,
  summary: string,
  override: boolean,
): Omit<Completed, 'runs'> {
  const { backlog } = transaction;
  const byAgent = actor.kind === 'agent';
  const task = byAgent ? recordFileEasings(transaction, admitted) : admitted;
  const review = byAgent ? reviewReason(backlog, task) : undefined;
  const completed = transaction.update(task, {
    fields: { status: statusFor(backlog.settings, review ? 'review' : 'done') },
    activity: byAgent
      ? [{ kind: 'completed', text: summary }]
      : personsCompletions(backlog, actor, [task], override, summary).get(task),
  });
  transaction.setClaim(task.id, undefined);
  transaction.label = `Complete ${task.id}`;
  return { task: completed, unblocked: newlyReady(backlog, transaction.backlog, completed), review };
}

/** The commands that a person's completion runs. If something else is unmet, they hear of that first, and at once. */
function personsCommands(backlog: Backlog, { actor }: Session, task: Task, override: boolean): string[] {
  const unmet = unmetConditions(backlog, task, 'person').length + unmetReview(backlog, task, actor).length > 0;
  return override || unmet ? [] : verifyCommands(backlog, task);
}

/** The only way to `done` for an agent. `override` counts for a person alone, and runs nothing. */
export async function completeTask(
  session: Session,
  id: string,
  typedSummary: string,
  { override = false } = {},
): Promise<Completed> {
  const { actor, store } = session;
  const byAgent = actor.kind === 'agent';
  const summary = byAgent ? requiredText('summary', typedSummary) : cleanText(typedSummary);
  const commandsFor = (backlog: Backlog, task: Task): string[] =>
    byAgent ? verifyCommands(backlog, task) : personsCommands(backlog, session, task, override);

  const first = await store.write(actor, (transaction) => {
    const task = admit(transaction.backlog, session, id);
    const commands = commandsFor(transaction.backlog, task);
    return commands.length === 0 ? finish(transaction, session, task, summary, override) : { id: task.id, commands };
  });
  if (!('commands' in first)) return { ...first, runs: [] };

  const runs = await runCommands(session, first.commands, { id: first.id }).catch((error: unknown) => {
    const declined = !byAgent && error instanceof BacklogError && error.code === 'unapproved';
    throw declined ? new GateRefusal([{ id: first.id, conditions: [error.message.replace(/\.$/, '')] }]) : error;
  });
  // Recorded by itself, so that it stands even if what follows is refused.
  await store.write(actor, (transaction) =>
    transaction.update(requireTask(transaction.backlog, first.id), { activity: runs.map(runEntry) }),
  );
  const failed = runs.find(({ result }) => result !== 'passed');
  if (failed?.result === 'cancelled')
    throw new BacklogError('refused', `Verifying ${first.id} was cancelled, so it is not done.`);
  if (failed) {
    const conditions = [`the verify command ${explainFailure(failed)}`];
    throw new GateRefusal(
      [{ id: first.id, conditions }],
      'Fix that, then call backlog_complete again. You still hold the task.',
      'verify_failed',
    );
  }

  return store.write(actor, (transaction) => {
    const task = admit(transaction.backlog, session, first.id);
    if (!sameValue(verifyCommands(transaction.backlog, task), first.commands)) {
      throw new BacklogError(
        'conflict',
        `The verify commands of ${task.id} changed while they ran.`,
        'Call backlog_complete again.',
      );
    }
    return { ...finish(transaction, session, task, summary, override), runs };
  });
}
