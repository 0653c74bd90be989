import path from 'node:path';
import { timeOf } from '../../basics/dates';
import { readTaskText } from '../../format/taskFile';
import { warnOfGit } from '../../store/failures';
import type { Store } from '../../store/store';
import { realPath } from '../../system/disk/paths';
import { presentWhenFirst } from '../../system/git/history';
import type { Backlog } from '../../tasks/model/backlog';
import { type Entry, sameName, type Task } from '../../tasks/model/task';
import { showsWork } from '../../tasks/proof/requirements';

// When two clones have each created the same id, a reference to it means whichever task its author could see.

const mentions = (task: Pick<Task, 'parent' | 'dependencies'>, id: string): boolean =>
  task.parent === id || task.dependencies.includes(id);

/** The one that keeps the id: one that has been begun, since commits may name it, or else the oldest. One in `drafts/` comes last. */
export function keeperOf(twins: readonly Task[]): Task | undefined {
  const age = (task: Task): number => timeOf(task.createdAt) || Number.MAX_SAFE_INTEGER;
  const rank = (task: Task): number =>
    [task.state === 'in-progress', showsWork(task), !task.file.startsWith('drafts/'), true].indexOf(true);
  return twins.toSorted((a, b) => rank(a) - rank(b) || age(a) - age(b))[0];
}

async function byHistory(store: Store, referrer: Task, twins: readonly Task[], id: string): Promise<Task[]> {
  const { dialect, backlogGit: git } = store;
  if (!git || !dialect) return [];
  const pathOf = ({ file }: Task): string => path.join(realPath(store.folder), file);
  const refers = (text: string): boolean => {
    try {
      return mentions(readTaskText(dialect, referrer.file, text), id);
    } catch {
      return false;
    }
  };
  const present = await presentWhenFirst(git, pathOf(referrer), refers, twins.map(pathOf)).catch(
    warnOfGit(store, 'tell which task a reference meant'),
  );
  return twins.filter((twin) => present?.includes(pathOf(twin)));
}

function byActivity(referrer: Task, twins: readonly Task[], id: string): Task[] {
  const origin = (task: Task): Entry | undefined => task.activity.find(({ kind }) => kind === 'created' || kind === 'proposed');
  const made =
    referrer.activity.find(({ kind, text }) => ['parent', 'dependencies'].includes(kind) && text.split(/,? /).includes(id)) ??
    origin(referrer);
  const existing = twins.filter((twin) => !(timeOf(twin.createdAt) > timeOf(made?.time ?? referrer.updatedAt)));
  const byAuthor = existing.filter((twin) => made?.actor && sameName(origin(twin)?.actor?.name ?? '', made.actor.name));
  const together = byAuthor.filter((twin) => twin.createdAt === made?.time);
  return [together, byAuthor].find((each) => each.length === 1) ?? existing;
}

/** The tasks that mean this one when they name its id, and those of which that cannot be told. */
export async function referrersOf(store: Store, { graph }: Backlog, task: Task): Promise<{ certain: Task[]; unclear: Task[] }> {
  const twins = graph.withId(task.id);
  const result = { certain: [] as Task[], unclear: [] as Task[] };
  for (const referrer of graph.tasks.filter((each) => mentions(each, task.id))) {
    const fromHistory = await byHistory(store, referrer, twins, task.id);
    const meant = fromHistory.length === 1 ? fromHistory : byActivity(referrer, twins, task.id);
    if (meant.length !== 1) result.unclear.push(referrer);
    else if (meant[0] === task) result.certain.push(referrer);
  }
  return result;
}
