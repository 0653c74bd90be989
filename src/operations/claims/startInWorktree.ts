import path from 'node:path';
import { BacklogError } from '../../basics/errors';
import { someOf } from '../../basics/text';
import { SETTINGS_FILE } from '../../format/settingsFile';
import { asRefusal } from '../../store/failures';
import type { Store } from '../../store/store';
import { realPath, relativePath } from '../../system/disk/paths';
import { commitFiles, uncommittedIn } from '../../system/git/commitFiles';
import { ensureWorktree, lacksChangesTo } from '../../system/git/worktree';
import { prepareWorktreesFolder, worktreesFolder } from '../../system/git/worktreePlace';
import { safeId } from '../../tasks/model/ids';
import type { Task } from '../../tasks/model/task';
import type { Session } from '../session';
import { type Claimed, claimTask, reserveTask } from './claim';
import { requireWorktreeSupport } from './worktreeSupport';

export interface Start {
  /** Default: the best ready task. */
  id?: string | undefined;
  branch?: string | undefined;
  path?: string | undefined;
  /** Commit the backlog's uncommitted files first. */
  commit?: boolean | undefined;
  /** Gives the worktree what it needs besides the commit, before the work starts. Returns the files that it has copied. */
  furnish?: (from: string, to: string) => Promise<{ files: string[] }>;
}

/** A new worktree starts from the last commit, so it would have these files out of date, or not at all. */
export class UncommittedTasks extends BacklogError {
  constructor(files: readonly string[]) {
    super(
      'refused',
      `A worktree starts from the last commit, and these files have changed since: ${someOf(files)}. Commit them first.`,
    );
  }
}

function nameFor({ id, title }: Task): string {
  const words =
    title
      .normalize('NFKD')
      .toLowerCase()
      .replace(/\p{M}/gu, '')
      .match(/[a-z0-9]+/g) ?? [];
  return [safeId(id), ...words]
    .join('-')
    .slice(0, 48)
    .replace(/^-|[-.]$/g, '');
}

/** Gives a task a branch and a worktree of its own, and claims it there. If the claim is refused, neither is left behind. */
export async function startInWorktree(session: Session, start: Start): Promise<Claimed & { store: Store; branch: string }> {
  const { store } = session;
  const layout = await requireWorktreeSupport(store);
  const reservation = await reserveTask(session, { id: start.id });
  const { task, backlog } = reservation;
  const branch = start.branch ?? `task/${nameFor(task)}`;
  try {
    const folder = realPath(store.folder);
    const uncommitted = (await uncommittedIn(layout, folder)).map(({ file }) => path.join(layout.top, file));
    const lineage = [task, ...backlog.graph.ancestors(task)];
    const related = [
      ...lineage,
      ...backlog.graph.children(task),
      ...lineage.flatMap((each) => each.dependencies.flatMap((id) => backlog.graph.get(id) ?? [])),
    ];
    const needed = new Set([SETTINGS_FILE, ...related.map(({ file }) => file)]);
    const missing = uncommitted.map((file) => relativePath(folder, file)).filter((file) => needed.has(file));
    if (missing.length > 0 && !start.commit) throw new UncommittedTasks(missing);
    if (missing.length > 0) await commitFiles(layout, folder, uncommitted, `backlog: Before starting ${task.id}`);

    if (await lacksChangesTo(layout, branch, path.join(folder, task.file))) {
      throw new BacklogError(
        'refused',
        `The branch ${branch} is from earlier work, and ${task.id} has changed since. Merge this branch into it, or delete it.`,
      );
    }
    const top = start.path === undefined ? path.join(await worktreesFolder(layout), nameFor(task)) : path.resolve(start.path);
    const worktree = await ensureWorktree(layout, branch, top, () => {
      if (start.path === undefined) prepareWorktreesFolder(layout, path.dirname(top));
    });
    const there = store.at(path.join(worktree.top, path.relative(layout.top, realPath(store.root))));
    try {
      const { files = [] } = (await start.furnish?.(store.root, there.root)) ?? {};
      if (files.length > 0)
        there.warn(
          `The agents' set-up is not committed, so ${someOf(files, 3)} were copied to the worktree. Leave them out of its commits.`,
        );
      return {
        ...(await claimTask({ ...session, store: there }, { id: task.id, reserved: reservation.token })),
        store: there,
        branch,
      };
    } catch (error) {
      await worktree.discard();
      throw error;
    }
  } catch (error) {
    await reservation.cancel().catch(() => undefined);
    throw asRefusal(error, `make a worktree for ${task.id}`);
  }
}
