import { lessonsOf } from '../../tasks/activity/notes';
import { changedSince, newsOf } from '../../tasks/activity/recentChanges';
import { bearsHolderName, type Hold, holdOn } from '../../tasks/claims/claims';
import { readyTasks } from '../../tasks/claims/readiness';
import type { Backlog } from '../../tasks/model/backlog';
import type { Note } from '../../tasks/model/documents';
import type { Task } from '../../tasks/model/task';
import { needsPerson } from '../../tasks/status/needsPerson';
import { heldTasks } from '../../tasks/status/progress';
import { type Blocker, blockersOf, progressSentence } from '../../tasks/status/statusSummary';
import type { Session } from '../session';
import { type Drift, driftOf } from './drift';

/** The most claims of one's own whose files are looked at. */
const LOOKED_AT = 5;

/** Where the project stands for one caller, unabridged. Each list has the most pressing first. */
export interface Brief {
  backlog: Backlog;
  summary: string;
  /** Lapsed claims too, while nobody else has taken them. */
  mine: { task: Task; hold: Hold; drift: Drift | undefined }[];
  others: { task: Task; hold: Hold }[];
  blockers: Blocker[];
  /** Besides the blockers. */
  needs: { task: Task; reason: string }[];
  ready: Task[];
  lessons: Note[];
  changed: { task: Task; news: () => string }[] | undefined;
}

export async function briefFor({ store, actor }: Session, backlog: Backlog, since: number | undefined): Promise<Brief> {
  const own = backlog.graph.tasks.flatMap((task) => {
    const hold = holdOn(backlog, task);
    return hold && (hold.claim || !hold.lapsed) && bearsHolderName(task, hold, actor) ? [{ task, hold }] : [];
  });
  own.sort((a, b) => (b.hold.claim?.renewedAt ?? 0) - (a.hold.claim?.renewedAt ?? 0));
  const ready = readyTasks(backlog);
  const blockers = blockersOf(backlog);
  const [ownTasks, blocked] = [new Set(own.map(({ task }) => task)), new Set(blockers.map(({ task }) => task))];
  return {
    backlog,
    summary: progressSentence(backlog, ready.length),
    mine: await Promise.all(
      own.map(async (each, index) => ({
        ...each,
        drift: index < LOOKED_AT ? await driftOf(store, backlog, each.task) : undefined,
      })),
    ),
    others: heldTasks(backlog).filter(({ task }) => !ownTasks.has(task)),
    blockers,
    needs: needsPerson(backlog).filter(({ task }) => !blocked.has(task)),
    ready,
    lessons: lessonsOf(backlog),
    changed:
      since === undefined ? undefined : changedSince(backlog, since).map((task) => ({ task, news: () => newsOf(task, since) })),
  };
}
