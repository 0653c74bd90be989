import { BacklogError, type ErrorCode } from '../basics/errors';
import { gist, plural } from '../basics/text';
import { type Claimed, claimTask } from '../operations/claims/claim';
import { dropClaim, stopWork } from '../operations/claims/stopWork';
import type { Session } from '../operations/session';
import { entriesSince } from '../tasks/activity/entries';
import { requireTask } from '../tasks/model/backlog';
import type { Task } from '../tasks/model/task';
import { runAgent } from './agentProcess';
import { type Failure, attemptResult } from './attemptResult';
import type { Limits } from './limits';
import { pause, releaseExtras } from './orphanedClaims';
import { type Ending, hasResult, type Run } from './types';

/** Somebody else was quicker, or the task's file has been broken. The run can go on with other tasks. */
const ABOUT_THE_TASK: readonly ErrorCode[] = ['held', 'not_ready', 'not_found', 'unreadable', 'conflict', 'refused'];

/** They are counted from the activity, so that a new run does not start from nought. Unblocking the task does. */
function failuresOf(task: Task): string[] {
  return entriesSince(task, ({ kind }) => ['blocked', 'completed', 'repeated'].includes(kind)).flatMap(({ kind, text }) =>
    kind === 'failed' ? text : [],
  );
}

/** Returns an ending if that was one failure too many. */
async function recordFailure(
  run: Run,
  session: Session,
  id: string,
  { failure, recorded }: Failure,
): Promise<Ending | undefined> {
  const failures = failuresOf(
    recorded ? requireTask(await session.store.read(), id) : await stopWork(session, id, 'failed', failure),
  );
  if (failures.length < run.attempts) return undefined;
  const reasons = [...new Set(failures.slice(-run.attempts).map((text) => gist(text, 400)))];
  const reason = `Failed ${plural(failures.length, 'time')}. ${reasons.join(' Then: ')}`;
  await stopWork(session, id, 'blocked', reason);
  return { result: 'blocked', reason };
}

/** Gives one task to one fresh agent after another, until it has ended or the run must stop. The first attempt is already counted. */
export async function workOn(run: Run, limits: Limits, worker: Session, id: string): Promise<Ending & { attempts: number }> {
  const verifying = { allowedBy: run.verifying.allowedBy, signal: run.signal };
  let attempts = 0;
  let claimed: Claimed | undefined;
  const attemptAll = async (): Promise<Ending> => {
    for (let refusal: string | undefined; ; limits.attempts++) {
      claimed = await claimTask({ ...worker, verifying }, { id, run: run.name });
      const session = { ...worker, token: claimed.token, verifying };
      const ran = await runAgent(run, session, claimed, ++attempts, refusal);
      if (ran.notStarted) {
        await stopWork(session, id, 'paused', 'The agent could not be started.');
        limits.fail(
          new BacklogError(
            'invalid',
            `The agent could not be started: ${ran.output}. Its program is the first word after "--", and is not run by a shell.`,
          ),
        );
        return { result: 'paused', reason: 'The agent could not be started.' };
      }
      await releaseExtras(session, id, claimed.backlog.now);
      const outcome = await attemptResult(session, claimed, ran);
      limits.noteResult(outcome.progress === true || 'pause' in outcome || ('result' in outcome && hasResult(outcome)));
      if ('result' in outcome) return { result: outcome.result, reason: outcome.reason };
      if ('pause' in outcome)
        return stopWork(session, id, 'paused', outcome.pause).then(() => ({ result: 'paused', reason: outcome.pause }));
      if ('failure' in outcome && !run.signal.aborted) {
        run.tell({ event: 'failed', id, attempt: attempts, reason: outcome.failure });
        refusal = outcome.refusal;
        const ending = await recordFailure(run, session, id, outcome);
        if (ending) return ending;
      }
      if (limits.stop) return { result: 'paused', reason: await pause(session, id, limits.why) };
    }
  };
  try {
    return { ...(await attemptAll()), attempts };
  } catch (error) {
    if (!(error instanceof BacklogError) || !ABOUT_THE_TASK.includes(error.code)) throw error;
    if (claimed && worker.store.peek().claims.get(id)?.token === claimed.token) await dropClaim(worker, id);
    return { result: 'left', reason: error.message, attempts };
  }
}
