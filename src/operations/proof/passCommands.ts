import { BacklogError } from '../../basics/errors';
import { requireTask } from '../../tasks/model/backlog';
import type { Task } from '../../tasks/model/task';
import { runEntry } from '../../tasks/proof/verifyRuns';
import type { Session } from '../session';
import { GateRefusal } from './gateRefusal';
import { apartFromWork } from './taskChange';
import { explainFailure, keepOutput, runCommands, type FullRun } from './verify';

/** Runs the commands and records that, so that it stands even if what follows is refused. Refuses unless they pass. */
export async function passCommands(session: Session, { id, state }: Task, commands: readonly string[]): Promise<FullRun[]> {
  const { actor, store } = session;
  if (commands.length === 0) return [];
  const runs = await apartFromWork(session, id, () => runCommands(session, commands, { id })).catch((error: unknown) => {
    const declined = actor.kind === 'person' && error instanceof BacklogError && error.code === 'unapproved';
    throw declined ? new GateRefusal([{ id, conditions: [error.message.replace(/\.$/, '')] }]) : error;
  });
  await store.write(actor, (transaction) =>
    transaction.update(requireTask(transaction.backlog, id), { activity: runs.map(runEntry) }),
  );
  const failed = runs.find(({ result }) => result !== 'passed');
  if (!failed) return runs;
  if (failed.result === 'cancelled') throw new BacklogError('refused', `Verifying ${id} was cancelled, so it is not done.`);
  await keepOutput(session, id, failed);
  const next = `Fix that, then call backlog_complete again.${state === 'done' ? '' : ' You still hold the task.'}`;
  throw new GateRefusal([{ id, conditions: [`the verify command ${explainFailure(failed)}`] }], next, 'verify_failed');
}
