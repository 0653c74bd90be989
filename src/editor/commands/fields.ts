import * as vscode from 'vscode';
import { capitalise } from '../../basics/text';
import { type Edit, editTasks } from '../../operations/editing/edit';
import { nameTasks } from '../../operations/session';
import { validTitle } from '../../operations/values';
import { namesInUse } from '../../tasks/model/namesInUse';
import { priorityNames } from '../../tasks/model/priorities';
import { isFinished, sameName } from '../../tasks/model/task';
import { openTimeboxes, type TimeboxKind } from '../../tasks/planning/timeboxes';
import { STATE_LOOKS, statusLabel, TIMEBOX_ICONS } from '../../webview/looks';
import { escapeUi } from '../escapeUi';
import { offeringOverride } from '../feedback';
import { chooseTasks, type ChosenTasks } from './asking/chooseTasks';
import { askText, pickNames, taskPick } from './asking/pickers';
import type { Commands } from './command';

type Ask = (targets: ChosenTasks, title: string, given: string | undefined) => Promise<Edit | undefined>;

function editCommand(name: string, ask: Ask): Commands[string] {
  return async (invocation) => {
    const targets = await chooseTasks(invocation, { title: name });
    const edit = targets && (await ask(targets, escapeUi(`${name}: ${nameTasks(targets.tasks)}`), invocation.value));
    if (!targets || !edit) return;
    await offeringOverride((override) =>
      targets.live.act(targets.ids, (session) => editTasks(session, targets.ids, edit, { override })),
    );
  };
}

function pickOne(
  field: 'status' | 'priority' | 'parent' | TimeboxKind,
  choices: (targets: ChosenTasks) => (vscode.QuickPickItem & { value: string })[],
): Ask {
  return async (targets, title, given) => {
    const isCurrent = (value: string): boolean => targets.tasks.every((task) => (task[field] ?? '') === value);
    const items = choices(targets).map((item) => (isCurrent(item.value) ? { ...item, description: 'current' } : item));
    const value = given ?? (await vscode.window.showQuickPick(items, { title }))?.value;
    return value === undefined ? undefined : { [field]: value };
  };
}

/** The values that all the tasks share start ticked. Only what the person then ticks or unticks is changed. */
function pickMany(
  field: 'labels' | 'assignee' | 'dependencies',
  pick: (targets: ChosenTasks, title: string, shared: string[]) => Promise<string[] | undefined>,
  toEdit: (added: string[], removed: string[]) => Edit,
): Ask {
  const without = (names: string[], others: string[]): string[] =>
    names.filter((name) => !others.some((other) => sameName(name, other)));
  return async (targets, title, given) => {
    const shared = targets.tasks.reduce((names, task) => without(names, without(names, task[field])), targets.task[field]);
    const chosen =
      given
        ?.split(',')
        .map((name) => name.trim())
        .filter(Boolean) ?? (await pick(targets, title, shared));
    return chosen && toEdit(without(chosen, shared), without(shared, chosen));
  };
}

async function pickDependencies({ backlog, ids }: ChosenTasks, title: string, shared: string[]): Promise<string[] | undefined> {
  const current = shared.map((id) => {
    const task = backlog.graph.get(id);
    return {
      ...(task ? taskPick(backlog, task) : { label: `$(warning) ${escapeUi(id)}`, description: 'missing' }),
      id,
      picked: true,
    };
  });
  const others = backlog.graph.tasks
    .filter((task) => !task.archived && !ids.includes(task.id) && !shared.includes(task.id))
    .sort((a, b) => Number(isFinished(a)) - Number(isFinished(b)))
    .map((task) => ({ ...taskPick(backlog, task), id: task.id }));
  const chosen = await vscode.window.showQuickPick([...current, ...others], {
    title,
    placeHolder: 'Tick the tasks that must be done first',
    canPickMany: true,
  });
  return chosen?.map(({ id }) => id);
}

function pickTimebox(kind: TimeboxKind): Ask {
  return pickOne(kind, ({ backlog }) => {
    const plans = openTimeboxes(backlog, kind).map(({ id, title }) => ({
      label: `$(${TIMEBOX_ICONS[kind]}) ${escapeUi(title)}`,
      value: id,
    }));
    const detail =
      plans.length === 0 ? `There is no ${kind} yet. "Backlog: Open Sprints and Milestones" creates one.` : undefined;
    return [...plans, { label: `$(dash) No ${kind}`, detail, value: '' }];
  });
}

export const fieldCommands: Commands = {
  setSprint: editCommand('Set Sprint', pickTimebox('sprint')),
  setMilestone: editCommand('Set Milestone', pickTimebox('milestone')),
  rename: editCommand('Rename', async ({ task, ids }, title, given) => {
    const typed = ids.length > 1 ? undefined : (given ?? (await askText({ title, value: task.title }, validTitle)));
    return typed === undefined ? undefined : { title: typed };
  }),

  setStatus: editCommand(
    'Set Status',
    pickOne('status', ({ backlog }) =>
      [...backlog.settings.statuses].map(([value, state]) => ({
        label: `$(${STATE_LOOKS[state].icon}) ${escapeUi(statusLabel(value))}`,
        value,
      })),
    ),
  ),

  setPriority: editCommand(
    'Set Priority',
    pickOne('priority', ({ backlog }) =>
      [...priorityNames(backlog.settings), ''].map((value) => ({ label: escapeUi(capitalise(value)) || 'None', value })),
    ),
  ),

  setParent: editCommand(
    'Set Parent',
    pickOne('parent', ({ backlog, tasks }) => {
      const below = new Set(backlog.graph.withDescendants(tasks));
      const candidates = backlog.graph.tasks.filter((task) => !task.archived && !below.has(task));
      return [
        { label: '$(list-flat) No parent', value: '' },
        ...candidates.map((task) => ({ ...taskPick(backlog, task), value: task.id })),
      ];
    }),
  ),

  setLabels: editCommand(
    'Set Labels',
    pickMany(
      'labels',
      ({ backlog }, title, shared) =>
        pickNames(title, 'Tick labels, or type a new one', namesInUse(backlog, 'labels', shared), shared),
      (addLabels, removeLabels) => ({ addLabels, removeLabels }),
    ),
  ),

  setAssignee: editCommand(
    'Set Assignee',
    pickMany(
      'assignee',
      async ({ backlog, live }, title, shared) =>
        pickNames(
          title,
          'Tick people, or type a name',
          namesInUse(backlog, 'assignee', [(await live.person()).name, ...shared]),
          shared,
        ),
      (addAssignees, removeAssignees) => ({ addAssignees, removeAssignees }),
    ),
  ),

  setDependencies: editCommand(
    'Set Dependencies',
    pickMany('dependencies', pickDependencies, (addDependencies, removeDependencies) => ({
      addDependencies,
      removeDependencies,
    })),
  ),
};
