import { memoize } from '../../basics/memoize';
import type { Approvals, Backlog } from '../model/backlog';
import { isWorkable, type Task } from '../model/task';
import { verifyCommands } from './verifyRuns';

/** Words and paths. No shell gives any of these characters a meaning. */
const PLAIN_ARGUMENTS = /^[\p{L}\p{M}\p{N}_@+=:,./ -]*$/u;

export const isPrefix = (typed: string): boolean => typed.endsWith('*');

function covers(prefix: string, command: string): boolean {
  const start = prefix.slice(0, -1);
  return (
    command === prefix ||
    command === start.trimEnd() ||
    (command.startsWith(start) && PLAIN_ARGUMENTS.test(command.slice(start.length)))
  );
}

export function isApproved({ commands, prefixes }: Approvals, command: string): boolean {
  return commands.includes(command) || prefixes.some((prefix) => covers(prefix, command));
}

export function unapprovedCommands(backlog: Backlog, task: Task): string[] {
  return verifyCommands(backlog, task).filter((command) => !isApproved(backlog.approvals, command));
}

/** For each command that lacks approval, the first open task that has it. */
const firstToNeed = memoize((backlog: Backlog): Set<Task> => {
  const first = new Map<string, Task>();
  for (const task of backlog.graph.tasks)
    if (task.verify.length + backlog.settings.verify.length > 0 && isWorkable(task))
      for (const command of unapprovedCommands(backlog, task)) if (!first.has(command)) first.set(command, task);
  return new Set(first.values());
});

/** Whether to ask a person about the task's commands. A command that hundreds of tasks share is asked about once, and where it holds up work. */
export function awaitsApproval(backlog: Backlog, task: Task): boolean {
  return (
    firstToNeed(backlog).has(task) ||
    (backlog.claims.has(task.id) && isWorkable(task) && unapprovedCommands(backlog, task).length > 0)
  );
}
