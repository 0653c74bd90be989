import { InvalidArgumentError } from 'commander';
import path from 'node:path';
import { BacklogError } from '../../basics/errors';
import { agentNamed } from '../../operations/session';
import type { RunReport } from '../../runner/run';
import type { RunEvent, RunRequest } from '../../runner/types';
import { realPath } from '../../system/disk/paths';
import { selectTasks } from '../../tasks/model/idPatterns';
import { sameName } from '../../tasks/model/task';
import type { Context } from '../context';
import { EXIT_CODES } from '../exitCodes';
import { commaSeparated, IDS } from '../options';
import { eventLine, runReportText } from '../text/run';
import { printable } from '../text/terminal';
import { askApproval, isInteractive } from '../verifying';

interface RunOptions {
  tasks?: string[];
  label?: string;
  parallel?: number;
  commit?: boolean;
  prepare?: string;
  attempts: number;
  taskMinutes: number;
  maxAttempts?: number;
  maxMinutes?: number;
  maxStalls: number;
  verbose?: boolean;
}

const MOST_WORKERS = 32;
const INTERRUPTED = 130;

function positive(value: string): number {
  if (!(Number(value) > 0)) throw new InvalidArgumentError('It must be a number above 0.');
  return Number(value);
}

function count(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(value);
}

/** Subtasks that are added during the run are covered too. */
async function coverage({ store }: Context, { tasks, label }: RunOptions): Promise<RunRequest['covers']> {
  const backlog = await store.read();
  const ids = tasks && new Set(backlog.graph.withDescendants(selectTasks(backlog, tasks)).map(({ id }) => id));
  return (task) => {
    if (ids?.has(task.parent ?? '')) ids.add(task.id);
    return (ids?.has(task.id) ?? true) && (label === undefined || task.labels.some((each) => sameName(each, label)));
  };
}

function progress({ globals }: Context, { verbose, parallel }: RunOptions): (event: RunEvent) => void {
  return (event) => {
    if (event.event === 'output' && !verbose) return;
    if (globals.json) console.error(JSON.stringify(event));
    else if (event.event !== 'output') console.error(eventLine(event));
    else process.stderr.write(printable(event.text.replaceAll('\r', '').replace(/^(?=.)/gm, parallel ? `${event.id} | ` : '')));
  };
}

function exitCodeOf({ stopped, tasks }: RunReport): number {
  if (stopped === 'interrupted') return INTERRUPTED;
  if (stopped === 'error') return EXIT_CODES.unexpected;
  return stopped === 'stalled' || tasks.some(({ result }) => result === 'blocked') ? EXIT_CODES.refused : 0;
}

async function run(cli: Context, command: string[], options: RunOptions): Promise<void> {
  const { parallel, prepare } = options;
  if (parallel !== undefined && parallel > MOST_WORKERS)
    throw new BacklogError('invalid', `--parallel can be at most ${MOST_WORKERS}.`);
  if (prepare !== undefined && parallel === undefined)
    throw new BacklogError('invalid', '--prepare is for the worktrees of --parallel.');
  const { runBacklog } = await import('../../runner/run');
  cli.lasting = true;
  const interrupt = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(name, () => (interrupt.signal.aborted && name === 'SIGINT' ? process.exit(INTERRUPTED) : interrupt.abort()));
  // The terminal may be closed while the claims are being released.
  process.stderr.on('error', () => undefined);
  const [program = '', ...args] = command;
  const report = await runBacklog({
    store: cli.store,
    // The agent starts in the project folder, which need not be where a relative path was typed.
    command: [path.basename(program) === program ? program : path.resolve(program), ...args],
    agent: agentNamed(cli.globals.agent || path.parse(program).name).name,
    covers: await coverage(cli, options),
    parallel,
    prepare,
    commit: options.commit ?? false,
    attempts: options.attempts,
    taskMinutes: options.taskMinutes,
    limits: { attempts: options.maxAttempts ?? Infinity, minutes: options.maxMinutes ?? Infinity, stalls: options.maxStalls },
    script: realPath(process.argv[1] ?? ''),
    verifying: { allowedBy: cli.allowedBy, ask: isInteractive() && !cli.agent ? askApproval : undefined },
    signal: interrupt.signal,
    tell: progress(cli, options),
  });
  process.exitCode = exitCodeOf(report);
  cli.print({ ok: true, ...report }, `\n${runReportText(report)}`);
}

export function addRunCommand(cli: Context): void {
  cli.program
    .command('run')
    .description('work through the ready tasks unattended, with a fresh agent for each')
    .usage('[options] -- <agent command...>')
    .argument('<command...>', 'the agent, such as: claude -p. It gets the task on standard input')
    .option('--tasks <ids>', `only these and their subtasks: ${IDS}`, commaSeparated)
    .option('--label <label>', 'only tasks with this label')
    .option('--parallel <workers>', 'give each worker a git worktree, and merge finished work back', count)
    .option('--prepare <command>', 'run this once in each worktree, such as "npm ci"')
    .option('--commit', 'make one commit for each task')
    .option('--attempts <count>', 'block a task after this many failures', count, 3)
    .option('--task-minutes <minutes>', 'end an agent after this long', positive, 60)
    .option('--max-attempts <count>', 'stop after this many attempts in all', count)
    .option('--max-minutes <minutes>', 'stop after this long', positive)
    .option('--max-stalls <count>', 'stop after this many attempts in a row without progress', count, 10)
    .option('--verbose', "show the agents' output as well as logging it")
    .showHelpAfterError('The agent comes last, after "--": dotbacklog run --commit -- claude -p')
    .action((command: string[], options: RunOptions) => run(cli, command, options));
}
