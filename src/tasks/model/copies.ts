import { groupBy } from '../../basics/groupBy';
import { memoize } from '../../basics/memoize';
import { valuesIn } from '../activity/entries';
import { TaskGraph } from './graph';
import type { Task } from './task';

// When one branch moves a task's file and another edits it, git may keep both files.

const archivedById = memoize((graph: TaskGraph) =>
  groupBy(
    graph.tasks.filter(({ archived }) => archived),
    ({ id }) => id,
  ),
);

function firstTitle({ title, activity }: Task): string | undefined {
  const change = activity.find(({ kind }) => kind === 'title');
  return change ? valuesIn(change)[0] : title;
}

/** Another file of this very task, as against another task with its id: it was created at the same time, under the same title. */
export function otherCopyOf(graph: TaskGraph, task: Task): Task | undefined {
  if (task.createdAt === undefined) return undefined;
  const isCopy = (other: Task): boolean =>
    other !== task && other.createdAt === task.createdAt && firstTitle(other) === firstTitle(task);
  return graph.withId(task.id).find(isCopy) ?? archivedById(graph).get(task.id)?.find(isCopy);
}
