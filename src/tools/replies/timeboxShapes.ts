import type { Backlog } from '../../tasks/model/backlog';
import type { Task } from '../../tasks/model/task';
import { burndownOf, velocityOf } from '../../tasks/planning/burndown';
import { sprintSentence } from '../../tasks/planning/sprintReport';
import {
  daysLeft,
  isOver,
  milestonesOf,
  type Plan,
  rollUp,
  sprintState,
  tasksByPlan,
  tasksIn,
} from '../../tasks/planning/timeboxes';
import type { Json } from '../tool';
import { taskStub, unlessEmpty } from './taskShapes';

// The JSON forms of sprints and milestones. Their field names are public.

export function planRow(backlog: Backlog, plan: Plan, tasks: readonly Task[] = tasksIn(backlog, plan)) {
  const { done, total, percent, points, pointsDone } = rollUp(tasks);
  const own =
    plan.document === 'sprint'
      ? { state: sprintState(plan), start: plan.start, end: plan.end, capacity: plan.capacity }
      : { state: plan.archived ? 'completed' : 'open', due: plan.due };
  const overdue = (daysLeft(plan, backlog.now) ?? 0) < 0 && (done < total || total === 0);
  return {
    id: plan.id,
    kind: plan.document,
    title: plan.title,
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
export function plansReply(backlog: Backlog) {
  const rows = (kind: Plan['document'], plans: readonly Plan[]) => {
    const members = tasksByPlan(backlog, kind);
    return [...plans.filter((plan) => !isOver(plan)), ...plans.filter(isOver).reverse()].map((plan) =>
      planRow(backlog, plan, members.get(plan.id) ?? []),
    );
  };
  return {
    sprints: rows('sprint', backlog.documents.sprints),
    milestones: rows('milestone', milestonesOf(backlog)),
    velocity: velocityOf(backlog),
  };
}

export function planInFull(backlog: Backlog, plan: Plan): Json {
  const burndown = plan.document === 'sprint' ? burndownOf(backlog, plan) : undefined;
  return {
    ...planRow(backlog, plan),
    goal: plan.goal,
    ...(burndown && {
      summary: sprintSentence(burndown),
      unit: burndown.unit,
      committed: burndown.committed,
      scope: burndown.scope,
      completed: burndown.completed,
      burndown: burndown.days,
      scopeChanges: burndown.changes.map(({ time, id, change, by }) => ({ time, id, change, by })),
      carried: isOver(plan) ? unlessEmpty(burndown.unfinished.map(({ id }) => id)) : undefined,
    }),
    tasks: tasksIn(backlog, plan).map((task) => ({ ...taskStub(task), points: task.points })),
  };
}
