import { addTo } from '../../basics/groupBy';
import { compareIds } from './ids';
import { LIMITS } from './limits';
import type { Task } from './task';

const NONE = -1;
const NOTHING: readonly never[] = [];

/** How tasks are related, by their positions in id order. Most edits leave it as it is. */
export class Shape {
  readonly byFile = new Map<string, number>();
  /** More than one means a duplicate. Other tools reuse archived ids, so a live task hides an archived namesake. */
  readonly byId = new Map<string, number[]>();
  readonly parents: Int32Array;
  readonly children = new Map<number, number[]>();
  readonly dependants = new Map<string, number[]>();
  readonly detached = new Set<number>();

  constructor(tasks: readonly Task[]) {
    tasks.forEach(({ id, file, archived, dependencies }, position) => {
      this.byFile.set(file, position);
      const namesake = tasks[this.byId.get(id)?.[0] ?? NONE];
      if (!namesake || (namesake.archived && !archived)) this.byId.set(id, [position]);
      else if (namesake.archived === archived) addTo(this.byId, id, position);
      for (const dependency of dependencies) addTo(this.dependants, dependency, position);
    });
    const parents = (this.parents = Int32Array.from(tasks, ({ parent }) =>
      parent === undefined ? NONE : (this.byId.get(parent)?.[0] ?? NONE),
    ));
    parents.forEach((parent, position) => {
      if (parent === NONE) return;
      let above = parent;
      for (let depth = 1; above !== NONE && above !== position && depth < LIMITS.nesting; depth++) above = parents[above] ?? NONE;
      if (above === NONE) return addTo(this.children, parent, position);
      this.detached.add(position);
      parents[position] = NONE;
    });
  }
}

const hasSamePlace = (a: Task, b: Task | undefined): boolean =>
  a.id === b?.id && a.parent === b.parent && a.archived === b.archived && a.dependencies.join('\n') === b.dependencies.join('\n');

/** Tasks and their relations. Dangling references, duplicate ids and parent loops are tolerated: no task drops out. */
export class TaskGraph {
  readonly tasks: readonly Task[];
  readonly shape: Shape;

  /** With a `shape`, the tasks must be those that it was made for, in order. */
  constructor(tasks: readonly Task[], shape?: Shape) {
    this.tasks = shape ? tasks : tasks.toSorted((a, b) => compareIds(a.id, b.id) || compareIds(a.file, b.file));
    this.shape = shape ?? new Shape(this.tasks);
  }

  /** The graph in which each of these files holds the given task, or none. */
  with(changes: ReadonlyMap<string, Task | undefined>): TaskGraph {
    if (changes.size === 0) return this;
    if ([...changes].every(([file, task]) => task && hasSamePlace(task, this.inFile(file)))) {
      const tasks = [...this.tasks];
      for (const [file, task] of changes) if (task) tasks[this.shape.byFile.get(file) ?? NONE] = task;
      return new TaskGraph(tasks, this.shape);
    }
    return new TaskGraph(
      this.tasks.filter(({ file }) => !changes.has(file)).concat([...changes.values()].filter((task) => task !== undefined)),
    );
  }

  /** Tasks that are shown without their parent, because their parents form a loop or are nested too deep. */
  get detached(): readonly Task[] {
    return this.at([...this.shape.detached]);
  }

  isDetached(task: Task): boolean {
    return this.shape.detached.size > 0 && this.shape.detached.has(this.positionOf(task));
  }

  inFile(file: string): Task | undefined {
    return this.one(this.shape.byFile.get(file));
  }

  get(id: string): Task | undefined {
    return this.one(this.shape.byId.get(id)?.[0]);
  }

  /** More than one means a duplicate. */
  withId(id: string): readonly Task[] {
    return this.at(this.shape.byId.get(id));
  }

  parent(task: Task): Task | undefined {
    return task.parent === undefined ? undefined : this.one(this.shape.parents[this.positionOf(task)]);
  }

  /** Nearest first. */
  ancestors(task: Task): Task[] {
    const chain: Task[] = [];
    for (let above = this.parent(task); above; above = this.parent(above)) chain.push(above);
    return chain;
  }

  children(task: Task): readonly Task[] {
    return this.at(this.shape.children.get(this.positionOf(task)));
  }

  /** The given tasks and everything below them, each once. */
  withDescendants(tasks: readonly Task[]): Task[] {
    const found = new Set(tasks);
    for (const task of found) for (const child of this.children(task)) found.add(child);
    return [...found];
  }

  dependants(task: Task): readonly Task[] {
    return this.at(this.shape.dependants.get(task.id));
  }

  private positionOf({ file }: Task): number {
    return this.shape.byFile.get(file) ?? NONE;
  }

  private one(position = NONE): Task | undefined {
    return position === NONE ? undefined : this.tasks[position];
  }

  private at(positions: readonly number[] | undefined): readonly Task[] {
    return positions?.map((position) => this.tasks[position] as Task) ?? NOTHING;
  }
}
