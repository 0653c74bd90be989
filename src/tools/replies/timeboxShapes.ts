import type { Backlog } from '../../tasks/model/backlog';
import type { Task } from '../../tasks/model/task';
import { burndownOf, velocityOf } from '../../tasks/planning/burndown';
import { sprintSentence } from '../../tasks/planning/sprintReport';
import {
  daysLeft,
  isOver,
  milestonesOf,
  type Timebox,
  rollUp,
  sprintState,
  tasksByTimebox,
  tasksIn,
} from '../../tasks/planning/timeboxes';
import type { Json } from '../tool';
import { taskStub, unlessEmpty } from './taskShapes';

// The JSON forms of sprints and milestones. Their field names are public.

export function timeboxRow(backlog: Backlog, timebox: Timebox, tasks: readonly Task[] = tasksIn(backlog, timebox)) {
  const { done, total, percent, points, pointsDone } = rollUp(tasks);
  const own =
    timebox.document === 'sprint'
      ? { state: sprintState(timebox), start: timebox.start, end: timebox.end, capacity: timebox.capacity }
      : { state: timebox.archived ? 'completed' : 'open', due: timebox.due };
  const overdue = (daysLeft(timebox, backlog.now) ?? 0) < 0 && (done < total || total === 0);
  return {
    id: timebox.id,
    kind: timebox.document,
    title: timebox.title,
    ...own,
    overdue: overdue || undefined,
    done,
    total,
    percent,
    points: points || undefined,
    pointsDone: points ? pointsDone : undefined,
  };
}

/** Those that are open come first. */
export function timeboxesReply(backlog: Backlog) {
  const rows = (kind: Timebox['document'], timeboxes: readonly Timebox[]) => {
    const members = tasksByTimebox(backlog, kind);
    return [...timeboxes.filter((timebox) => !isOver(timebox)), ...timeboxes.filter(isOver).reverse()].map((timebox) =>
      timeboxRow(backlog, timebox, members.get(timebox.id) ?? []),
    );
  };
  return {
    sprints: rows('sprint', backlog.documents.sprints),
    milestones: rows('milestone', milestonesOf(backlog)),
    velocity: velocityOf(backlog),
  };
}

export function timeboxInFull(backlog: Backlog, timebox: Timebox): Json {
  const burndown = timebox.document === 'sprint' ? burndownOf(backlog, timebox) : undefined;
  return {
    ...timeboxRow(backlog, timebox),
    goal: timebox.goal,
    ...(burndown && {
      summary: sprintSentence(burndown),
      unit: burndown.unit,
      committed: burndown.committed,
      scope: burndown.scope,
      completed: burndown.completed,
      burndown: burndown.days,
      scopeChanges: burndown.changes.map(({ time, id, change, by }) => ({ time, id, change, by })),
      carried: isOver(timebox) ? unlessEmpty(burndown.unfinished.map(({ id }) => id)) : undefined,
    }),
    tasks: tasksIn(backlog, timebox).map((task) => ({ ...taskStub(task), points: task.points })),
  };
}
