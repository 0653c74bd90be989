import type { Backlog } from '../../tasks/model/backlog';
import type { Task } from '../../tasks/model/task';
import { verifyCommands } from '../../tasks/proof/verifyRuns';

/** The shell commands that an agent may run without asking. */
export interface Grants {
  exact: string[];
  /** These may go on with further words. */
  prefixes: string[];
}

/** What working on a task takes. The others, such as `trust` and `run`, are not for an agent that nobody watches. */
const OWN_COMMANDS = ['brief', 'view', 'list', 'search', 'create', 'edit', 'log', 'check', 'complete', 'release'];

/** Agents judge each part of `a && b` by itself. */
const partsOf = (command: string): string[] =>
  (/['"]/.test(command) ? [command] : command.split(/&&|\|\||[;|]/)).map((part) => part.trim());

/** In an agent's rules these characters have a meaning, which would grant more than the command. Completing runs it all the same. */
export const canBeGranted = (command: string): boolean => command !== '' && !/[*?()\n]/.test(command);

export const withoutStar = (prefix: string): string => prefix.replace(/[ :]?\*$/, '').trim();

export function grantsFor(backlog: Backlog, task: Task, allowed: readonly string[]): Grants {
  const prefixes = [
    ...OWN_COMMANDS.map((name) => `dotbacklog ${name}`),
    ...[...backlog.approvals.prefixes, ...allowed].map(withoutStar),
  ];
  return {
    exact: [...new Set(verifyCommands(backlog, task).flatMap(partsOf))].filter(canBeGranted),
    prefixes: [...new Set(prefixes)].filter(canBeGranted),
  };
}
