import * as vscode from 'vscode';
import { plural } from '../../basics/text';
import { assignTasks, completePlan, deletePlan, startSprint } from '../../operations/planning/timeboxes';
import { isFinished, isOpen } from '../../tasks/model/task';
import { openPlans, type Plan, planOf, requirePlan, tasksIn } from '../../tasks/planning/timeboxes';
import { PLAN_ICONS } from '../../webview/looks';
import { taskPick } from '../commands/asking/pickers';
import { inert } from '../escapeUi';
import { offerUndo } from '../feedback';
import type { OpenBacklog } from '../workspace/backlogs';

async function pickTasks({ live, backlog }: OpenBacklog, plan: Plan): Promise<void> {
  const kind = plan.document;
  const own = new Set(tasksIn(backlog, plan).filter((task) => task[kind] !== undefined));
  const items = [...own, ...backlog.graph.tasks.filter((task) => isOpen(task) && !own.has(task))].map((task) => {
    const facts = [
      task.points !== undefined && plural(task.points, 'point'),
      !own.has(task) && planOf(backlog, task, kind)?.title,
    ];
    return { ...taskPick(backlog, task, facts.filter(Boolean).join(' · ')), task, picked: own.has(task) };
  });
  const options = {
    title: inert(`Tasks in ${plan.title}`),
    placeHolder: 'Tick the tasks that belong in it',
    canPickMany: true,
    matchOnDescription: true,
  } as const;
  const chosen = (await vscode.window.showQuickPick(items, options))?.map(({ task }) => task);
  if (!chosen) return;
  const added = chosen.filter((task) => !own.has(task)).map(({ id }) => id);
  const removed = [...own].filter((task) => !chosen.includes(task)).map(({ id }) => id);
  if (removed.length > 0) await live.act([], (session) => assignTasks(session, plan.id, removed, { remove: true }));
  if (added.length > 0) await live.act([], (session) => assignTasks(session, plan.id, added));
}

async function complete({ live, backlog }: OpenBacklog, plan: Plan): Promise<void> {
  const kind = plan.document;
  const open = tasksIn(backlog, plan).filter((task) => !isFinished(task)).length;
  const others = openPlans(backlog, kind).filter(({ id }) => id !== plan.id);
  const items = [
    ...others.map(({ id, title }) => ({ label: `$(${PLAN_ICONS[kind]}) ${inert(title)}`, value: id })),
    ...(kind === 'sprint' && others.length === 0 ? [{ label: '$(add) A new sprint', value: 'next' }] : []),
    { label: '$(list-flat) Back to the backlog', value: 'backlog' },
  ];
  const options = { title: inert(`Complete ${plan.title}`), placeHolder: `Where should its ${plural(open, 'open task')} go?` };
  const carryTo = open === 0 ? 'backlog' : (await vscode.window.showQuickPick(items, options))?.value;
  if (carryTo === undefined) return;
  await live.act([], (session) => completePlan(session, plan.id, carryTo));
  offerUndo(live, `Completed ${plan.title}.`);
}

/** What the buttons of a sprint or milestone do. */
export async function actOnPlan(
  open: OpenBacklog,
  action: 'pickTasks' | 'start' | 'complete' | 'delete',
  id: string,
): Promise<unknown> {
  const plan = requirePlan(open.backlog, id);
  switch (action) {
    case 'pickTasks':
      return pickTasks(open, plan);
    case 'start':
      return open.live.act([], (session) => startSprint(session, plan.id));
    case 'complete':
      return complete(open, plan);
    case 'delete':
      await open.live.act([], (session) => deletePlan(session, plan.id));
      return offerUndo(open.live, `Deleted ${plan.title}. Its tasks stay.`);
  }
}
