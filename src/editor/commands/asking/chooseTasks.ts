import * as vscode from 'vscode';
import { BacklogError } from '../../../basics/errors';
import { type Backlog, requireTask } from '../../../tasks/model/backlog';
import { isFinished, type Task } from '../../../tasks/model/task';
import { SEARCH_HINT } from '../../../tasks/search/query';
import { searchTasks } from '../../../tasks/search/search';
import { escapeUi } from '../../escapeUi';
import { tell } from '../../feedback';
import type { OpenBacklog } from '../../workspace/backlogs';
import type { LiveBacklog } from '../../workspace/liveBacklog';
import type { Invocation } from '../command';
import { pickBySearch, taskPick } from './pickers';

/** The tasks that a command acts on, all of one backlog. */
export interface ChosenTasks extends OpenBacklog {
  tasks: Task[];
  ids: string[];
  /** The first of them. */
  task: Task;
}

/** By its path or its name. With neither, any folder will do. */
const isMeant = (live: LiveBacklog, root: string | undefined): boolean =>
  root === undefined || root === live.store.root || root === live.folder.name;

function requireOpen({ backlogs, root, nodes }: Invocation): OpenBacklog[] {
  const wanted = root ?? nodes[0]?.live?.store.root;
  const open = backlogs.open.filter(({ live }) => isMeant(live, wanted));
  if (open.length > 0) return open;
  const failure = backlogs.all.find((live) => live.failure !== undefined)?.failure?.message;
  throw new BacklogError('no_backlog', failure ?? 'There is no backlog here yet. Run "Backlog: Initialise Backlog".');
}

export async function chooseBacklog(invocation: Invocation): Promise<OpenBacklog | undefined> {
  const open = requireOpen(invocation);
  if (open.length === 1) return open[0];
  const items = open.map((each) => ({ label: `$(root-folder) ${escapeUi(each.live.folder.name)}`, each }));
  return (await vscode.window.showQuickPick(items, { placeHolder: 'Which backlog?' }))?.each;
}

/** A workspace folder, whether or not it has a backlog. */
export async function chooseFolder(
  { backlogs, root }: Invocation,
  placeHolder: string,
  among = backlogs.all,
): Promise<LiveBacklog | undefined> {
  const items = among
    .filter((live) => isMeant(live, root))
    .map((live) => ({ label: `$(root-folder) ${escapeUi(live.folder.name)}`, live }));
  if (items.length === 0) throw new BacklogError('no_backlog', 'Open a folder first: the backlog is kept in it.');
  return (items.length === 1 ? items[0] : await vscode.window.showQuickPick(items, { placeHolder }))?.live;
}

export interface Choice {
  title: string;
  /** Which tasks to offer. Default: all that are not archived. */
  offer?: (task: Task, backlog: Backlog) => boolean;
  /** What to say if there are none. */
  none?: string;
}

/** The task that the person is looking at is offered first, so that Enter means "this one". */
function currentIds({ detail, tree }: Invocation, { live }: OpenBacklog): string[] {
  if (detail.visibleTask) return detail.visibleTask.root === live.store.root ? [detail.visibleTask.id] : [];
  return tree.nodes.selectedTasks.flatMap((node) => (node.live === live ? node.task.id : []));
}

async function pickTask(
  invocation: Invocation,
  { title, offer = (task) => !task.archived, none }: Choice,
): Promise<ChosenTasks | undefined> {
  const offered = requireOpen(invocation).map((open) => {
    const current = currentIds(invocation, open);
    const rank = (task: Task): number =>
      current.includes(task.id) ? 0 : task.archived ? 4 : isFinished(task) ? 3 : task.state === 'in-progress' ? 1 : 2;
    const ranked = open.backlog.graph.tasks
      .filter((task) => offer(task, open.backlog))
      .map((task) => ({ task, rank: rank(task) }));
    return { open, tasks: ranked.sort((a, b) => a.rank - b.rank).map(({ task }) => task) };
  });
  if (offered.every(({ open }) => open.backlog.graph.tasks.length === 0))
    return void tell('There are no tasks yet. "Backlog: Create Task" makes one.');
  if (offered.every(({ tasks }) => tasks.length === 0)) return void tell(none ?? 'Every task is archived.');
  const found = await pickBySearch(
    { title, placeholder: SEARCH_HINT },
    // The folders take turns, so that the best of each is near the top.
    (typed) =>
      offered
        .flatMap(({ open, tasks }) => searchTasks(open.backlog, typed, tasks).map((task, place) => ({ open, task, place })))
        .sort((a, b) => a.place - b.place),
    ({ open, task }) => taskPick(open.backlog, task, invocation.backlogs.several ? open.live.folder.name : undefined),
  );
  return found && { ...found.open, tasks: [found.task], ids: [found.task.id], task: found.task };
}

/** From the rows or ids that the command was given; otherwise the person is asked. */
export async function chooseTasks(invocation: Invocation, choice: Choice): Promise<ChosenTasks | undefined> {
  const rows = invocation.nodes.filter((node) => node.kind === 'task' || node.kind === 'criterion');
  if (rows.some(({ live }) => live !== rows[0]?.live)) throw new BacklogError('invalid', 'Select tasks of one folder at a time.');
  const given = invocation.id === undefined ? rows.map(({ task }) => task.id) : [invocation.id].flat();
  if (given.length === 0) return pickTask(invocation, choice);

  // A program may name a task that it has only just written.
  if (rows.length === 0) await invocation.backlogs.refresh();
  const open = await chooseBacklog(invocation);
  const tasks = open ? [...new Set(given.map((id) => requireTask(open.backlog, id)))] : [];
  return open && tasks[0] && { ...open, tasks, ids: tasks.map(({ id }) => id), task: tasks[0] };
}
