import { createInterface } from 'node:readline/promises';
import { revealed } from '../basics/text';
import type { Verifying } from '../operations/session';
import { indent, styled } from './text/terminal';

export const isInteractive = (): boolean => process.stdin.isTTY && process.stderr.isTTY;

export async function askApproval(commands: readonly string[]): Promise<boolean> {
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  try {
    console.error(
      `From a task file, to run in your shell with your rights:\n\n${indent(commands.map(revealed).join('\n'), 4)}\n`,
    );
    return /^y(es)?$/i.test((await prompt.question('Approve this exact text from now on? [y/N] ').catch(() => '')).trim());
  } finally {
    prompt.close();
  }
}

/** Ctrl+C does not reach a verify command, which has a process group of its own. It cancels the run instead. */
export function verifyingOnTerminal({ allowAll, person }: { allowAll: boolean; person: boolean }): Verifying {
  const interrupt = new AbortController();
  let listening = false;
  return {
    allowAll,
    ask: person && isInteractive() ? askApproval : undefined,
    signal: interrupt.signal,
    onStart(command) {
      if (process.stderr.isTTY) console.error(styled('dim', `$ ${revealed(command)}`));
      if (!listening) for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(name, () => interrupt.abort());
      listening = true;
    },
    onOutput: process.stderr.isTTY ? (text) => process.stderr.write(text) : undefined,
  };
}
