import { plural } from '../../basics/text';
import type { Backlog } from '../../tasks/model/backlog';
import { isFinished, type Task } from '../../tasks/model/task';
import { burndownOf, velocityOf } from '../../tasks/planning/burndown';
import { sprintSentence } from '../../tasks/planning/sprintReport';
import {
  daysLeft,
  isOver,
  milestonesOf,
  type Plan,
  type PlanKind,
  rollUp,
  sprintState,
  tasksByPlan,
} from '../../tasks/planning/timeboxes';
import type { PlanCard, PlanView } from '../../webview/panelProtocol';
import { rowOf, some } from './rows';

const TASKS = 30;
/** Of those that are over. */
const PAST = 8;

function cardOf(backlog: Backlog, plan: Plan, tasks: readonly Task[]): PlanCard {
  const sprint = plan.document === 'sprint' ? plan : undefined;
  const burndown = sprint && burndownOf(backlog, sprint);
  const carried = new Set(isOver(plan) ? burndown?.unfinished : []);
  const listed = [...new Set([...carried, ...tasks])].sort((a, b) => Number(isFinished(a)) - Number(isFinished(b)));
  const note = (task: Task): string =>
    [carried.has(task) && 'carried over', task.points !== undefined && plural(task.points, 'point')].filter(Boolean).join(' · ');
  return {
    ...rollUp(tasks),
    kind: plan.document,
    id: plan.id,
    state: sprint ? sprintState(sprint) : isOver(plan) ? 'completed' : 'open',
    form: {
      title: plan.title,
      goal: plan.goal,
      start: sprint?.start ?? '',
      end: (plan.document === 'sprint' ? plan.end : plan.due?.slice(0, 10)) ?? '',
      capacity: String(sprint?.capacity ?? ''),
    },
    daysLeft: daysLeft(plan, Date.now()),
    tasks: some(listed, TASKS, (task) => rowOf(backlog, task, note(task))),
    burndown: burndown && {
      unit: burndown.unit,
      committed: burndown.committed,
      days: burndown.days,
      changes: burndown.changes.slice(-TASKS),
      summary: sprintSentence(burndown),
    },
  };
}

export function planView(backlog: Backlog): PlanView {
  const cards = (kind: PlanKind, plans: readonly Plan[]): PlanCard[] => {
    const members = tasksByPlan(backlog, kind);
    const shown = [...plans.filter((plan) => !isOver(plan)), ...plans.filter(isOver).slice(-PAST).reverse()];
    return shown
      .map((plan) => cardOf(backlog, plan, members.get(plan.id) ?? []))
      .sort((a, b) => Number(b.state === 'active') - Number(a.state === 'active'));
  };
  return {
    tab: 'plan',
    sprints: cards('sprint', backlog.documents.sprints),
    milestones: cards('milestone', milestonesOf(backlog)),
    velocity: velocityOf(backlog),
  };
}
