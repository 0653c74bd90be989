import { execFile } from 'node:child_process';
import { GitError } from './gitError';

export interface GitResult {
  ok: boolean;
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

/** Runs git without a shell and without prompts. Task text only ever reaches it on standard input, or after `--`. */
export function git(
  cwd: string,
  args: readonly string[],
  { input = '', env = {}, timeout = TIMEOUT_MS, encoding = 'utf8' }: GitOptions = {},
): Promise<GitResult> {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));
  const environment = { ...inherited, GIT_TERMINAL_PROMPT: '0', GIT_LITERAL_PATHSPECS: '1', LC_ALL: 'C', ...env };
  return new Promise((resolve) => {
    const options = { cwd, env: environment, timeout, encoding, maxBuffer: 64 * 1024 * 1024, windowsHide: true };
    const child = execFile('git', args, options, (error, stdout, stderr) => {
      const lines = stderr.split('\n').filter((line) => line.trim() !== '' && !line.startsWith('hint:'));
      const said = lines.find((line) => /^(fatal|error):/.test(line)) ?? lines[0];
      const cause = error?.killed ? `no answer in ${timeout / 1000} seconds` : (said ?? error?.message ?? '');
      // A remote's address can hold a password.
      resolve({
        ok: !error,
        stdout,
        cause: cause
          .replace(/^(fatal|error): /, '')
          .replace(/\/\/[^/@\s]+@/g, '//')
          .trim(),
      });
    });
    child.stdin?.on('error', () => undefined).end(input);
  });
}

/** The output of a git command that has to succeed. */
export async function gitOutput(...call: Parameters<typeof git>): Promise<string> {
  const { ok, stdout, cause } = await git(...call);
  if (!ok) throw new GitError(cause);
  return stdout.replace(/\r?\n$/, '');
}

/** Options for a command that runs hooks, writes large files or signs, which can take minutes. */
export const SLOW = { timeout: 600_000 };
