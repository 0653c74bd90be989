import { execFile, spawnSync } from 'node:child_process';
import { findGitProgram } from '../processes/gitProgram';
import { GitError } from './gitError';

export interface GitResult {
  ok: boolean;
  /** Absent if git could not be started, or did not end by itself. */
  code: number | undefined;
  stdout: string;
  /** Git's own account of a failure, on one line. */
  cause: string;
}

interface GitOptions {
  input?: string;
  env?: Record<string, string | undefined>;
  timeout?: number;
  /** `latin1` keeps every byte of the output. */
  encoding?: BufferEncoding;
}

const TIMEOUT_MS = 30_000;

/** Set when we are run from a git hook, and would point git at that hook's repository and index. */
const INHERITED = /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR)$/;

const NOT_FOUND = 'git is not on PATH';

function environmentWith(env: GitOptions['env']): NodeJS.ProcessEnv {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));
  return { ...inherited, GIT_TERMINAL_PROMPT: '0', GIT_LITERAL_PATHSPECS: '1', LC_ALL: 'C', ...env };
}

function causeIn(stderr: string, otherwise = ''): string {
  const lines = stderr.split('\n').filter((line) => line.trim() !== '' && !line.startsWith('hint:'));
  const said = lines.find((line) => /^(fatal|error):/.test(line)) ?? lines[0] ?? otherwise;
  // A remote's address can hold a password.
  return said
    .replace(/^(fatal|error): /, '')
    .replace(/\/\/[^/@\s]+@/g, '//')
    .trim();
}

/**
 * Runs git without a shell and without prompts. Task text only ever reaches it on standard input, or after `--`.
 * A failure is never an answer, so a caller that does not pass on the `cause` wants one of the functions below.
 */
export function git(
  cwd: string,
  args: readonly string[],
  { input = '', env, timeout = TIMEOUT_MS, encoding = 'utf8' }: GitOptions = {},
): Promise<GitResult> {
  const program = findGitProgram();
  if (program === undefined) return Promise.resolve({ ok: false, code: undefined, stdout: '', cause: NOT_FOUND });
  return new Promise((resolve) => {
    const options = { cwd, env: environmentWith(env), timeout, encoding, maxBuffer: 64 * 1024 * 1024, windowsHide: true };
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      const cause = error?.killed ? `no answer in ${timeout / 1000} seconds` : causeIn(stderr, error?.message);
      resolve({ ok: !error, code: !error ? 0 : typeof error.code === 'number' ? error.code : undefined, stdout, cause });
    });
    child.stdin?.on('error', () => undefined).end(input);
  });
}

/** The output of a git command that exits with 1 to say no. Nothing if it does. */
export async function gitAnswer(...call: Parameters<typeof git>): Promise<string | undefined> {
  const { code, stdout, cause } = await git(...call);
  if (code !== 0 && code !== 1) throw new GitError(cause);
  return code === 0 ? stdout.replace(/\r?\n$/, '') : undefined;
}

/** The same, for the few callers that cannot wait. */
export function gitAnswerNow(cwd: string, args: readonly string[]): string | undefined {
  const program = findGitProgram();
  if (program === undefined) throw new GitError(NOT_FOUND);
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env: environmentWith({}),
    timeout: TIMEOUT_MS,
    encoding: 'utf8',
    windowsHide: true,
  });
  if (status !== 0 && status !== 1) throw new GitError(error?.message ?? causeIn(stderr));
  return status === 0 ? stdout.trim() : undefined;
}

/** The object that a name such as `HEAD` or `HEAD:file` stands for, if there is one. */
export const objectNamed = (top: string, name: string): Promise<string | undefined> =>
  gitAnswer(top, ['rev-parse', '--verify', '--quiet', name]);

export const hasCommit = async (top: string, commit: string): Promise<boolean> =>
  (await objectNamed(top, `${commit}^{commit}`)) !== undefined;

/** The output of a git command that has to succeed. */
export async function gitOutput(...call: Parameters<typeof git>): Promise<string> {
  const { ok, stdout, cause } = await git(...call);
  if (!ok) throw new GitError(cause);
  return stdout.replace(/\r?\n$/, '');
}

/** Options for a command that runs hooks, writes large files or signs, which can take minutes. */
export const SLOW = { timeout: 600_000 };
