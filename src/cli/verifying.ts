import { createInterface } from 'node:readline/promises';
import { revealed } from '../basics/text';
import type { Verifying } from '../operations/session';
import { indent, styled } from './text/terminal';

export const isInteractive = (): boolean => process.stdin.isTTY && process.stderr.isTTY;

async function confirm(shown: string, question: string): Promise<boolean> {
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  try {
    console.error(shown);
    return /^y(es)?$/i.test((await prompt.question(`${question} [y/N] `).catch(() => '')).trim());
  } finally {
    prompt.close();
  }
}

export function askApproval(commands: readonly string[]): Promise<boolean> {
  const shown = `From a task file, to run in your shell with your rights:\n\n${indent(commands.map(revealed).join('\n'), 4)}\n`;
  return confirm(shown, 'Approve this exact text from now on?');
}

export function askPrefixApproval(prefix: string): Promise<boolean> {
  return confirm(
    `To run in your shell with your rights:\n\n${indent(revealed(prefix), 4)}\n`,
    'Approve it from now on, with any plain words for the *?',
  );
}

/** Ctrl+C does not reach a verify command, which has a process group of its own. It cancels the run instead. */
export function verifyingOnTerminal({ allowedBy, person }: Pick<Verifying, 'allowedBy'> & { person: boolean }): Verifying {
  const interrupt = new AbortController();
  let listening = false;
  return {
    allowedBy,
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
