import { BacklogError } from '../../basics/errors';
import { realPath } from '../../system/disk/paths';
import { stateOfTree } from '../../system/git/workingTree';
import { runCommand } from '../../system/processes/supervise';
import { workedElsewhere } from '../../tasks/claims/checkouts';
import type { Backlog } from '../../tasks/model/backlog';
import type { Task } from '../../tasks/model/task';
import { describeRun, latestRuns, type VerifyRun, runEntry, verifyCommands } from '../../tasks/proof/verifyRuns';
import { keepAlive } from '../claims/renew';
import { requirePerson, type Session } from '../session';

export interface FullRun extends VerifyRun {
  output: string;
}

const SHOWN_OUTPUT = 2000;
const TASK_VARIABLE = 'BACKLOG_TASK';

export const commandsOf = (backlog: Backlog, tasks: readonly Task[]): string[] => [
  ...new Set(tasks.flatMap((task) => verifyCommands(backlog, task))),
];

export function approveCommands({ store, actor }: Session, commands: readonly string[], { revoke = false } = {}): Promise<void> {
  requirePerson({ actor }, 'approve a command');
  return store.changeApprovals((approved) =>
    revoke ? approved.filter((each) => !commands.includes(each)) : [...approved, ...commands],
  );
}

/** Where the session can ask, the person has declined. */
export class Unapproved extends BacklogError {}

/** Commands come from files that anyone may have written. Each runs only once a person has approved that very text. */
export async function requireApproval({ store, verifying }: Session, commands: readonly string[]): Promise<void> {
  if (commands.length === 0) return;
  if (!store.isTrusted)
    throw new BacklogError(
      'unapproved',
      'Verify commands are not run in Restricted Mode.',
      'Ask the user to trust this workspace.',
    );
  const missing = verifying?.allowAll ? [] : commands.filter((command) => !store.approvals.includes(command));
  if (missing.length === 0) return;
  if (await verifying?.ask?.(missing)) return store.changeApprovals((approved) => [...approved, ...missing]);
  throw new Unapproved(
    'unapproved',
    `No person has approved the verify command ${missing.map((command) => JSON.stringify(command)).join(' or ')}. "dotbacklog trust" approves it.`,
    'Ask the user to approve it; do not do that yourself. Then call again.',
  );
}

/** Runs approved commands in turn, without the lock, keeping the caller's claim on `id` alive. */
export async function runCommands(
  session: Session,
  commands: readonly string[],
  { id = '', keepGoing = false } = {},
): Promise<FullRun[]> {
  const { store, verifying } = session;
  await requireApproval(session, commands);
  const { verifyMinutes } = store.peek().settings;
  const letGo = keepAlive(session, id);
  const runs: FullRun[] = [];
  try {
    for (const command of commands) {
      const tree = (store.git && (await stateOfTree(store.git, realPath(store.folder)).catch(() => undefined))) ?? {
        commit: undefined,
        dirty: false,
      };
      verifying?.onStart?.(command);
      const options = {
        cwd: store.root,
        timeoutMs: verifyMinutes * 60_000,
        env: { [TASK_VARIABLE]: id },
        signal: verifying?.signal,
        onOutput: verifying?.onOutput,
      };
      const run = { command, ...tree, ...(await runCommand(command, options)) };
      runs.push(run);
      if (run.result === 'cancelled' || (run.result !== 'passed' && !keepGoing)) break;
    }
  } finally {
    letGo();
  }
  return runs;
}

/** The end of the output, from the start of a line: that is where test runners say what failed. */
export function explainFailure(run: FullRun): string {
  const tail =
    run.output.length <= SHOWN_OUTPUT ? run.output : `…${run.output.slice(-SHOWN_OUTPUT).replace(/^[^\n]{0,200}(?=\n)/, '')}`;
  return `${JSON.stringify(run.command)} ${describeRun(run)}.${tail && `\n${tail}\n`}`;
}

export interface Verified {
  task: Task;
  runs: FullRun[];
}

/**
 * Runs the tasks' verify commands again, each distinct command once unless it names the task's variable. A run is
 * recorded in a task if it says something new, so that running everything nightly does not change every file.
 */
export async function verifyTasks(
  session: Session,
  backlog: Backlog,
  tasks: readonly Task[],
  { record = true } = {},
): Promise<Verified[]> {
  await requireApproval(session, commandsOf(backlog, tasks));
  const isOwn = (command: string): boolean => tasks.length === 1 || command.includes(TASK_VARIABLE);
  const shared = await runCommands(
    session,
    commandsOf(backlog, tasks).filter((command) => !isOwn(command)),
    { keepGoing: true },
  );
  const verified: Verified[] = [];
  for (const task of tasks) {
    const commands = verifyCommands(backlog, task);
    const own = await runCommands(session, commands.filter(isOwn), { id: task.id, keepGoing: true });
    verified.push({ task, runs: [...own, ...shared.filter(({ command }) => commands.includes(command))] });
  }
  if (!record) return verified;
  await session.store.write(session.actor, (transaction) => {
    const { backlog: now } = transaction;
    for (const { task: earlier, runs: own } of verified) {
      const task = now.graph.withId(earlier.id).find(({ file }) => file === earlier.file);
      if (!task) continue;
      const elsewhere = workedElsewhere(now, task);
      if (elsewhere !== undefined) {
        session.store.warn(`The run is not recorded, since it was on other code. ${elsewhere}`);
        continue;
      }
      const last = new Map(latestRuns(now, task).map(({ command, run }) => [command, run?.result]));
      const isNews = ({ command, result }: VerifyRun): boolean =>
        task.state !== 'done' ||
        (result !== 'cancelled' && result !== (last.get(command) ?? (task.verify.includes(command) ? undefined : 'passed')));
      transaction.update(task, { activity: own.filter(isNews).map(runEntry) });
    }
  });
  return verified;
}
