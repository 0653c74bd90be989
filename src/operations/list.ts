import { activeHold } from '../tasks/claims/claims';
import { readyTasks } from '../tasks/claims/readiness';
import { type Backlog, requireTask } from '../tasks/model/backlog';
import { isFinished, sameName, type State, type Task } from '../tasks/model/task';
import { asksForArchived, searchTasks } from '../tasks/search/search';
import { isConflicted } from '../tasks/status/problems';

export interface Filter {
  query?: string | undefined;
  /** Default: every state but done and cancelled. A query looks at those too. */
  state?: readonly State[] | undefined;
  ready?: boolean | undefined;
  label?: string | undefined;
  assignee?: string | undefined;
  parent?: string | undefined;
  /** Finished and archived tasks too. */
  all?: boolean | undefined;
}

/** In id order, except that ready tasks come best first, and the matches of a query by rank. */
export function listTasks(
  backlog: Backlog,
  { query = '', state = [], ready, label, assignee, parent, all = false }: Filter,
): Task[] {
  const parentId = parent ? requireTask(backlog, parent).id : undefined;
  const readyOnes = ready === undefined ? undefined : readyTasks(backlog);
  const excluded = new Set(ready === false ? readyOnes : []);
  const archivedToo = all || asksForArchived(query);
  return searchTasks(backlog, query, (ready && readyOnes) || backlog.graph.tasks).filter(
    (task) =>
      (archivedToo || !task.archived) &&
      (state.length > 0 ? state.includes(task.state) : all || query !== '' || !isFinished(task) || isConflicted(backlog, task)) &&
      !excluded.has(task) &&
      (!label || task.labels.some((each) => sameName(each, label))) &&
      (!assignee || [...task.assignee, activeHold(backlog, task)?.name ?? ''].some((each) => sameName(each, assignee))) &&
      (parentId === undefined || task.parent === parentId),
  );
}
