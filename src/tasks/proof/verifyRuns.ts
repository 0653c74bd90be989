import { PROCESS_RESULTS, type ProcessEnd } from '../../basics/processEnd';
import { sameWording } from '../../basics/wording';
import type { Backlog } from '../model/backlog';
import type { NewEntry } from '../model/patch';
import type { Entry, Task } from '../model/task';

/** One run of a verify command. */
export interface VerifyRun extends ProcessEnd {
  command: string;
  /** Absent outside git. */
  commit: string | undefined;
  /** Whether files outside the backlog differed from that commit. */
  dirty: boolean;
}

export interface RecordedRun extends VerifyRun {
  time: string;
  by: string | undefined;
}

export function verifyCommands({ settings }: Pick<Backlog, 'settings'>, task: Task): string[] {
  return [...new Set([...task.verify, ...settings.verify])];
}

/** Those of several tasks, each once. */
export function commandsOf(backlog: Pick<Backlog, 'settings'>, tasks: readonly Task[]): string[] {
  return [...new Set(tasks.flatMap((task) => verifyCommands(backlog, task)))];
}

/** `failed, exit 1, 4.2 s, commit 1a2b3c4, dirty` */
export function describeRun({ result, exitCode, seconds, commit, dirty }: VerifyRun): string {
  return [
    result,
    exitCode !== undefined && `exit ${exitCode}`,
    `${seconds.toFixed(1)} s`,
    commit && `commit ${commit}`,
    commit && (dirty ? 'dirty' : 'clean'),
  ]
    .filter(Boolean)
    .join(', ');
}

/** The output is not recorded: task files are shared, and output can hold secrets. */
export function runEntry(run: VerifyRun): NewEntry {
  return { kind: 'ran', text: `${describeRun(run)}: ${run.command}` };
}

const RECORD = /^(passed|failed|timed out|cancelled)(?:, exit (-?\d+))?, ([\d.]+) s(?:, commit (\w+), (dirty|clean))?: (.+)$/s;

export function runIn({ kind, text, time, actor }: Entry): RecordedRun | undefined {
  const [, typed, exit, seconds, commit, tree, command] = (kind === 'ran' && RECORD.exec(text)) || [];
  const result = PROCESS_RESULTS.find((each) => each === typed);
  if (!result || command === undefined) return undefined;
  return {
    command,
    result,
    exitCode: exit === undefined ? undefined : Number(exit),
    seconds: Number(seconds),
    commit,
    dirty: tree === 'dirty',
    time,
    by: actor?.name,
  };
}

/** Each verify command with its latest run since work on the task last began. A cancelled run shows nothing either way. */
export function latestRuns(backlog: Pick<Backlog, 'settings'>, task: Task): { command: string; run: RecordedRun | undefined }[] {
  const commands = verifyCommands(backlog, task);
  if (commands.length === 0) return [];
  const runs = task.activity
    .slice(task.activity.findLastIndex(({ kind }) => kind === 'claimed' || kind === 'repeated') + 1)
    .flatMap((entry) => runIn(entry) ?? []);
  return commands.map((command) => ({
    command,
    run: runs.findLast((run) => sameWording(run.command, command) && run.result !== 'cancelled'),
  }));
}

export function failingRun(backlog: Pick<Backlog, 'settings'>, task: Task): RecordedRun | undefined {
  return latestRuns(backlog, task).find(({ run }) => run && run.result !== 'passed')?.run;
}

export const hasFailed = ({ result }: VerifyRun): boolean => result === 'failed' || result === 'timed out';

/** Whether the entry records a failure, of this command or of any. */
export function isFailure(entry: Entry, command?: string): boolean {
  const run = runIn(entry);
  return run !== undefined && hasFailed(run) && (command ?? run.command) === run.command;
}

/** Nothing if there is no command. A command that was added to the settings later counts once it has been run. */
export function runsHavePassed(backlog: Pick<Backlog, 'settings'>, task: Task): boolean | undefined {
  const runs = latestRuns(backlog, task).filter(({ command, run }) => run !== undefined || task.verify.includes(command));
  return runs.length === 0 ? undefined : runs.every(({ run }) => run?.result === 'passed');
}
