import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import crossSpawn from 'cross-spawn';
import type { ProcessEnd } from '../../basics/processEnd';
import type { ShellName } from '../../basics/shellNames';
import { cleanText } from '../../basics/text';
import { findProgram } from './findProgram';
import { killGroup, killTree, watchdogOf } from './processTree';
import { shellCall } from './shells';

const KEPT_CHARACTERS = 16_000;
/** How long output may still arrive after the program has ended. A daemon that it started may hold the pipe for ever. */
const DRAIN_MS = 1000;
/** Ours, and of no use to other programs. The first would turn an Electron app into plain Node. */
const WITHHELD = /^(ELECTRON_RUN_AS_NODE|BACKLOG_(AGENT|CLAIM|MCP_TOKEN|VERDICT))$/;

export interface ProcessResult extends ProcessEnd {
  /** The end of standard output and error together, as plain text. */
  output: string;
  /** Set if the program could not be started at all. */
  notStarted?: boolean;
}

export interface Supervision {
  cwd: string;
  timeoutMs: number;
  /** `undefined` withholds a variable. */
  env: Record<string, string | undefined>;
  input?: string;
  signal?: AbortSignal | undefined;
  onOutput?: ((text: string, stream: 'stdout' | 'stderr') => void) | undefined;
}

/** Progress bars redraw their line after a carriage return. Only what it ends up as is worth keeping. */
function readable(output: string): string {
  const lines = stripVTControlCharacters(output).split(/\r*\n/);
  return cleanText(lines.map((line) => line.slice(line.lastIndexOf('\r') + 1)).join('\n'));
}

/** Runs a program to its end or its time limit. When it ends, for whatever reason, so does all that it started. */
function supervise(
  start: (options: SpawnOptions) => ChildProcess,
  { cwd, timeoutMs, env, input, signal, onOutput }: Supervision,
): Promise<ProcessResult> {
  if (signal?.aborted) return Promise.resolve({ result: 'cancelled', exitCode: undefined, seconds: 0, output: '' });
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !WITHHELD.test(name)));
  const started = performance.now();
  const child = start({
    cwd,
    // Some programs work in $PWD rather than where they were started.
    env: { ...inherited, PWD: cwd, ...env },
    stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
    detached: process.platform !== 'win32',
    windowsHide: true,
  });
  const watchdog = child.pid === undefined ? undefined : watchdogOf(child.pid);
  child.stdin?.on('error', () => undefined).end(input);
  let output = '';
  let stopped: ProcessEnd['result'] | undefined;
  const collect = (text: string, stream: 'stdout' | 'stderr' = 'stderr'): void => {
    output = (output + text).slice(-KEPT_CHARACTERS);
    onOutput?.(text, stream);
  };
  for (const stream of ['stdout', 'stderr'] as const)
    child[stream]?.setEncoding('utf8').on('data', (text: string) => collect(text, stream));
  const stop = (result: ProcessEnd['result']): void => {
    stopped ??= result;
    if (child.pid !== undefined) killTree(child.pid, Date.now() - (performance.now() - started));
  };
  const cancel = (): void => stop('cancelled');
  const limit = setTimeout(() => stop('timed out'), Math.min(timeoutMs, 2 ** 31 - 1));
  signal?.addEventListener('abort', cancel);
  process.on('exit', cancel);

  return new Promise((resolve) => {
    const ended = (code: number | null, more?: Partial<ProcessResult>): void => {
      const seconds = Math.round((performance.now() - started) / 100) / 10;
      clearTimeout(limit);
      signal?.removeEventListener('abort', cancel);
      process.off('exit', cancel);
      watchdog?.kill('SIGKILL');
      if (child.pid !== undefined) killGroup(child.pid);
      const finish = (): void => {
        clearTimeout(draining);
        for (const stream of [child.stdin, child.stdout, child.stderr]) stream?.destroy();
        const result = stopped ?? (code === 0 ? 'passed' : 'failed');
        resolve({ result, exitCode: stopped ? undefined : (code ?? undefined), seconds, output: readable(output), ...more });
      };
      const draining = setTimeout(finish, DRAIN_MS);
      child.on('close', finish);
    };
    child.on('exit', (code) => ended(code));
    child.on('error', (error) => {
      collect(error.message);
      ended(null, { notStarted: true });
    });
  });
}

/** Runs a command line in a shell. Refuses if that is not there. */
export function runCommand(command: string, shell: ShellName, supervision: Supervision): Promise<ProcessResult> {
  const { file, args, verbatim, env } = shellCall(command, shell);
  return supervise((options) => spawn(file, args, { ...options, windowsVerbatimArguments: verbatim }), {
    ...supervision,
    env: { ...supervision.env, ...env },
  });
}

/** Runs a program with no shell. On Windows it may be a batch file. */
export function runProgram(program: string, args: readonly string[], supervision: Supervision): Promise<ProcessResult> {
  const file = path.isAbsolute(program)
    ? program
    : findProgram(program, { env: { ...process.env, ...supervision.env }, batchFiles: true });
  if (file !== undefined) return supervise((options) => crossSpawn(file, args, options), supervision);
  return Promise.resolve({
    result: 'failed',
    exitCode: undefined,
    seconds: 0,
    output: `${program} is not on PATH`,
    notStarted: true,
  });
}
