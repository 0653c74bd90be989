import type { Backlog } from '../model/backlog';
import type { TaskGraph } from '../model/graph';
import { isFinished, isOpen, type Task } from '../model/task';

// Tasks as a diagram.

/** `from` comes first: it is the dependency, the subtask, or the duplicate. */
export interface Edge {
  from: string;
  to: string;
  kind: 'dependency' | 'subtask' | 'related' | 'duplicate';
  critical: boolean;
}

export interface Network {
  tasks: Task[];
  edges: Edge[];
  /** In the order of work. */
  critical: string[];
}

function waitsFor(graph: TaskGraph, task: Task): Task[] {
  const dependencies = [task, ...graph.ancestors(task)].flatMap((each) => each.dependencies).flatMap((id) => graph.get(id) ?? []);
  return [...dependencies, ...graph.children(task)];
}

/** The heaviest chain of open tasks in which each waits for the one before. A task weighs its points, or 1; a parent without points nothing. */
export function criticalPath(graph: TaskGraph, among: readonly Task[]): Task[] {
  const nodes = new Map(
    among
      .filter(isOpen)
      .map((task) => [
        task,
        { task, next: [] as Task[], waiting: 0, weight: 0, length: 1, before: undefined as Task | undefined },
      ]),
  );
  for (const node of nodes.values())
    for (const earlier of new Set(waitsFor(graph, node.task))) if (nodes.get(earlier)?.next.push(node.task)) node.waiting++;
  const order = [...nodes.values()].filter(({ waiting }) => waiting === 0);
  let [last] = order;
  for (const node of order) {
    node.weight += node.task.points ?? (graph.children(node.task).length > 0 ? 0 : 1);
    if (!last || last.length === 1 || (node.length > 1 && (node.weight - last.weight || node.length - last.length) > 0))
      last = node;
    for (const later of node.next.flatMap((task) => nodes.get(task) ?? [])) {
      if (!later.before || (node.weight - later.weight || node.length + 1 - later.length) > 0)
        Object.assign(later, { weight: node.weight, length: node.length + 1, before: node.task });
      if (--later.waiting === 0) order.push(later);
    }
  }
  const path: Task[] = [];
  for (let task = last?.task; task; task = nodes.get(task)?.before) path.push(task);
  return path.filter((task) => graph.children(task).length === 0).length > 1 ? path.reverse() : [];
}

/** The tasks that this one links to, and those that link to it, each with what it is to this one. */
export function linksOf(
  { graph }: Pick<Backlog, 'graph'>,
  task: Task,
): { id: string; link: 'related' | 'duplicate of' | 'duplicated by' }[] {
  const inward = graph.tasks.filter(
    (other) => !other.archived && (other.duplicateOf === task.id || other.related.includes(task.id)),
  );
  const related = new Set([...task.related, ...inward.flatMap(({ id, related: ids }) => (ids.includes(task.id) ? id : []))]);
  return [
    ...(task.duplicateOf === undefined ? [] : [{ id: task.duplicateOf, link: 'duplicate of' as const }]),
    ...inward.flatMap(({ id, duplicateOf }) => (duplicateOf === task.id ? { id, link: 'duplicated by' as const } : [])),
    ...[...related].map((id) => ({ id, link: 'related' as const })),
  ];
}

/** A task with its subtasks, all that they wait for, and all that waits for them. Nearest first. */
function around(backlog: Backlog, focus: Task): Task[] {
  const { graph } = backlog;
  const own = graph.withDescendants([focus]);
  const distances = new Map(own.map((task) => [task, 0]));
  const reach = (step: (task: Task) => readonly Task[]): void => {
    const reached = new Map(own.map((task) => [task, 0]));
    for (const [task, distance] of reached)
      for (const other of step(task)) if (!reached.has(other)) reached.set(other, distance + 1);
    for (const [task, distance] of reached) if (!distances.has(task)) distances.set(task, distance);
  };
  reach((task) => waitsFor(graph, task));
  reach((task) => graph.dependants(task));
  const beside = [...graph.ancestors(focus), ...linksOf(backlog, focus).flatMap(({ id }) => graph.get(id) ?? [])];
  for (const task of beside) if (!distances.has(task)) distances.set(task, 1);
  return [...distances].sort(([, a], [, b]) => a - b).map(([task]) => task);
}

export interface Scope {
  focus?: Task | undefined;
  /** Finished tasks too. With a focus they are always there. */
  finished?: boolean | undefined;
}

function edgesAmong(graph: TaskGraph, tasks: readonly Task[], critical: readonly string[]): Edge[] {
  const ids = new Set(tasks.map(({ id }) => id));
  const after = new Map(critical.map((id, index) => [id, graph.get(critical[index + 1] ?? '')]));
  const isStep = (kind: Edge['kind'], from: string, to: string): boolean => {
    const next = after.get(from);
    // A subtask may be waiting for a dependency of its parent, which is where the arrow is.
    if (kind === 'dependency') return next !== undefined && [next, ...graph.ancestors(next)].some(({ id }) => id === to);
    return kind === 'subtask' && next?.id === to;
  };
  return tasks.flatMap((task) => {
    const edge = (kind: Edge['kind'], from: string | undefined, to: string | undefined): Edge[] =>
      from !== undefined && to !== undefined && from !== to && ids.has(from) && ids.has(to)
        ? [{ from, to, kind, critical: isStep(kind, from, to) }]
        : [];
    return [
      ...task.dependencies.flatMap((id) => edge('dependency', id, task.id)),
      ...edge('subtask', task.id, graph.parent(task)?.id),
      ...task.related.flatMap((id) =>
        id < task.id && graph.get(id)?.related.includes(task.id) ? [] : edge('related', task.id, id),
      ),
      ...edge('duplicate', task.id, task.duplicateOf),
    ];
  });
}

export function networkOf(backlog: Backlog, { focus, finished }: Scope): Network {
  const { graph } = backlog;
  const scope = focus ? around(backlog, focus) : graph.tasks.filter((task) => finished || !isFinished(task));
  const tasks = scope.filter((task) => (!task.archived || task === focus) && graph.get(task.id) === task);
  const critical = criticalPath(graph, tasks).map(({ id }) => id);
  return { tasks, edges: edgesAmong(graph, tasks, critical), critical };
}
