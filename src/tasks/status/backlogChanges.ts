import { differences, sameValue } from '../../basics/compare';
import { activeHold } from '../claims/claims';
import type { Backlog } from '../model/backlog';
import type { Problem, Task } from '../model/task';

export type BacklogChange =
  | { event: 'created' | 'removed'; task: Task }
  | { event: 'changed'; task: Task; fields: string[] }
  | { event: 'problem' | 'problem-solved'; problem: Problem };

function changedFields(before: Backlog, old: Task, after: Backlog, task: Task): string[] {
  const holder = (backlog: Backlog, each: Task): unknown => {
    const hold = activeHold(backlog, each);
    return [hold?.name, hold?.claim?.token];
  };
  return [
    ...(old === task ? [] : Object.keys(differences(old, task)).filter((field) => field !== 'updatedAt')),
    ...(sameValue(holder(before, old), holder(after, task)) ? [] : ['holder']),
    ...(sameValue(before.unmerged.get(task.id), after.unmerged.get(task.id)) ? [] : ['unmerged']),
  ];
}

/** What happened between two snapshots. A task whose file has become unreadable is a problem, not a removal. */
export function changesBetween(before: Backlog, after: Backlog): BacklogChange[] {
  const onlyIn = (a: Backlog, b: Backlog): Problem[] =>
    a.unreadable.filter((problem) => !b.unreadable.some((other) => sameValue(problem, other)));
  const counterpart = (backlog: Backlog, task: Task): Task | undefined =>
    backlog.graph.withId(task.id).find(({ file }) => file === task.file) ?? backlog.graph.get(task.id);
  const isBroken = (backlog: Backlog, { file }: Task): boolean => backlog.unreadable.some((problem) => problem.file === file);
  return [
    ...onlyIn(after, before).map((problem) => ({ event: 'problem' as const, problem })),
    ...onlyIn(before, after)
      .filter(({ file }) => !after.unreadable.some((problem) => problem.file === file))
      .map((problem) => ({ event: 'problem-solved' as const, problem })),
    ...after.graph.tasks.flatMap((task): BacklogChange[] => {
      const old = counterpart(before, task);
      if (!old) return [{ event: 'created', task }];
      const fields = changedFields(before, old, after, task);
      return fields.length > 0 ? [{ event: 'changed', task, fields }] : [];
    }),
    ...before.graph.tasks
      .filter((task) => !counterpart(after, task) && !isBroken(after, task))
      .map((task) => ({ event: 'removed' as const, task })),
  ];
}
