import { groupBy } from '../../basics/groupBy';
import { cleanLine } from '../../basics/text';
import { lastEntry } from '../../tasks/activity/entries';
import type { Backlog } from '../../tasks/model/backlog';
import { type Batch, fittedTitle, type Incoming } from '../../tasks/model/incomingTask';
import { LIMITS } from '../../tasks/model/limits';
import type { Task } from '../../tasks/model/task';

// Which incoming tasks are new, and what their references mean.

export const OWN_SOURCE = 'dotbacklog';

export const originOf = ({ source }: Batch, { key, own }: Incoming): string => own?.importedFrom ?? cleanLine(`${source}:${key}`);

/** The text of the `imported` entry, by which a later import knows the task even if it has been retitled. */
export const provenance = (batch: Batch, task: Incoming): string => `from ${cleanLine(batch.place)}: ${fittedTitle(task.title)}`;

/**
 * Two files can both have a task 1, and a row's number or an item's heading changes as a list is edited. So these are
 * tried in turn, each on all that are still unmatched: id and title, place and title, id and place.
 */
export function alreadyHere({ graph }: Backlog, batch: Batch): Map<Incoming, Task> {
  const recorded = (task: Task): string => lastEntry(task, 'imported')?.text ?? '';
  const imported = graph.tasks.filter(({ importedFrom }) => importedFrom);
  const withOrigin = groupBy(imported, ({ importedFrom }) => importedFrom);
  const withProvenance = groupBy(imported, recorded);
  const sameOrigin = (incoming: Incoming): Task[] => withOrigin.get(originOf(batch, incoming)) ?? [];
  const hasTitle = (task: Task, incoming: Incoming): boolean =>
    task.title === fittedTitle(incoming.title) || recorded(task).endsWith(`: ${fittedTitle(incoming.title)}`);

  /** What was exported from this very backlog. */
  const itself = ({ key, own, title, createdAt }: Incoming): Task[] => {
    const inFile = graph.inFile(own?.file?.path ?? '');
    const wasTitled = (task: Task): boolean =>
      task.title === title || task.activity.some(({ kind, text }) => kind === 'title' && text.startsWith(`${title} -> `));
    return [...graph.withId(key), ...(inFile ? [inFile] : [])].filter(
      (task) => task.createdAt === createdAt && (wasTitled(task) || task === inFile),
    );
  };
  const ways: ((incoming: Incoming) => Task[])[] = [
    itself,
    (incoming) => sameOrigin(incoming).filter((task) => hasTitle(task, incoming)),
    (incoming) =>
      /^[\d.]+$/.test(incoming.key) || incoming.key.includes(incoming.title)
        ? (withProvenance.get(provenance(batch, incoming)) ?? [])
        : [],
    (incoming) => sameOrigin(incoming).filter((task) => recorded(task).startsWith(`from ${cleanLine(batch.place)}: `)),
  ];
  const [found, taken] = [new Map<Incoming, Task>(), new Set<Task>()];
  for (const way of ways)
    for (const incoming of batch.tasks.filter((each) => !found.has(each))) {
      const task = way(incoming).find((each) => !taken.has(each));
      if (!task) continue;
      taken.add(task);
      found.set(incoming, task);
    }
  return found;
}

/** Finds a task by its key or an alias. The first to have a name keeps it. */
export function finderFor(tasks: readonly Incoming[]): (name: string) => Incoming | undefined {
  const byName = new Map<string, Incoming>();
  const add = (name: string, task: Incoming): unknown => byName.has(name.toLowerCase()) || byName.set(name.toLowerCase(), task);
  for (const task of tasks.toSorted((a, b) => Number(a.archived ?? false) - Number(b.archived ?? false))) add(task.key, task);
  for (const task of tasks) for (const alias of task.aliases ?? []) add(alias, task);
  return (name) => byName.get(name.trim().toLowerCase());
}

/** Each task's parent, in an order that has parents first. A parent that would close a loop, or lie too deep, is left out. */
export function parentsFirst(
  tasks: readonly Incoming[],
  find: ReturnType<typeof finderFor>,
): Map<Incoming, Incoming | undefined> {
  const parents = new Map<Incoming, Incoming | undefined>();
  const depths = new Map<Incoming, number>();
  const parentOf = ({ parent }: Incoming): Incoming | undefined => (parent === undefined ? undefined : find(parent));
  for (const task of tasks) {
    const chain = new Set<Incoming>();
    for (let each: Incoming | undefined = task; each && !parents.has(each) && !chain.has(each); each = parentOf(each))
      chain.add(each);
    for (const each of [...chain].reverse()) {
      const parent = parentOf(each);
      const depth = (parent && depths.get(parent)) ?? Infinity;
      parents.set(each, depth < LIMITS.nesting - 1 ? parent : undefined);
      depths.set(each, depth < LIMITS.nesting - 1 ? depth + 1 : 1);
    }
  }
  return parents;
}
