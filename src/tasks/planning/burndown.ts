import { addDays, daysBetween, endOf, localDay, timeOf, timestamp } from '../../basics/dates';
import { finishedAt, valuesIn } from '../activity/entries';
import type { Backlog } from '../model/backlog';
import type { Sprint } from '../model/documents';
import { stateOf } from '../model/settings';
import type { Entry, State, Task } from '../model/task';
import { sprintNamed, sumOf } from './timeboxes';

// What happened in a sprint, worked out by replaying each task's activity. Days are in UTC.

const MOST_DAYS = 370;
/** The entry that comes with a change of sprint when the old one is completed. That change is no part of the old sprint. */
export const CARRIED = 'carried';

/** What the field held at a time, by the first change after it. `now` is what it holds if there is none. */
function valueAt(changes: readonly Entry[], time: number, now: string | undefined): string | undefined {
  const next = changes.find((entry) => timeOf(entry.time) > time);
  return next ? valuesIn(next)[0] : now;
}

interface SprintShare {
  counts: boolean;
  done: boolean;
  points: number | undefined;
}

function historyOf(
  { documents, settings }: Backlog,
  sprint: Sprint,
  task: Task,
): { at(time: number): SprintShare; times: number[] } {
  const of = (...kinds: string[]): Entry[] => task.activity.filter(({ kind }) => kinds.includes(kind));
  const [moves, estimates, statuses, shelvings] = [of('sprint'), of('points'), of('status'), of('archived', 'restored')];
  const isThis = (name: string | undefined): boolean => sprintNamed(documents, name) === sprint;
  const carried = task.activity.findIndex(({ kind, time }) => kind === CARRIED && time === sprint.completedAt);
  const carrying = carried === -1 ? undefined : task.activity.slice(carried).find(({ kind }) => kind === 'sprint');
  const ownMoves = carrying ? moves.slice(0, moves.indexOf(carrying)) : moves;
  // Another tool records no change of status. The time of its last edit is then the best that is known.
  const recorded = stateOf(settings, valuesIn(statuses.at(-1) ?? { text: '' })[1] ?? 'todo');
  const unrecordedAt =
    recorded === task.state || (statuses.length === 0 && task.state === 'draft') ? -Infinity : finishedAt(task) || -Infinity;
  const stateAt = (time: number): State | undefined =>
    stateOf(settings, valueAt(statuses, time, time < unrecordedAt ? recorded : task.status) ?? '');
  const created = timeOf(task.createdAt);
  return {
    times: [created, unrecordedAt, ...[ownMoves, estimates, statuses, shelvings].flat().map(({ time }) => timeOf(time))],
    at(time) {
      const state = stateAt(time);
      const points = valueAt(estimates, time, task.points?.toString());
      const nextShelving = shelvings.find((entry) => timeOf(entry.time) > time);
      const dropped =
        state === 'cancelled' ||
        state === 'draft' ||
        (state !== 'done' && (nextShelving ? nextShelving.kind === 'restored' : task.archived));
      const member = !(created > time) && isThis(valueAt(ownMoves, time, carrying ? valuesIn(carrying)[0] : task.sprint));
      return {
        counts: member && !dropped,
        done: state === 'done',
        points: points === undefined ? undefined : Number(points) || 0,
      };
    },
  };
}

export interface ScopeChange {
  time: string;
  id: string;
  title: string;
  change: 'added' | 'removed' | 'estimated';
  by: number;
}

export interface Burndown {
  /** Tasks are counted if none has points. */
  unit: 'points' | 'tasks';
  committed: number;
  /** At the end, or by now. */
  scope: number;
  completed: number;
  /** As each day ended. Days to come have only the ideal. */
  days: { date: string; ideal: number; scope?: number; remaining?: number }[];
  changes: ScopeChange[];
  finished: Task[];
  unfinished: Task[];
}

/** Every task that is in the sprint, or once was. */
function everIn({ documents, graph }: Backlog, sprint: Sprint): Task[] {
  const isThis = (name: string | undefined): boolean => sprintNamed(documents, name) === sprint;
  return graph.tasks.filter(
    (task) => isThis(task.sprint) || task.activity.some((entry) => entry.kind === 'sprint' && valuesIn(entry).some(isThis)),
  );
}

/** Nothing before the sprint has started. Work that was done before that is no part of it. */
export function burndownOf(backlog: Backlog, sprint: Sprint): Burndown | undefined {
  const from = timeOf(sprint.startedAt);
  if (Number.isNaN(from)) return undefined;
  const to = Math.max(from, timeOf(sprint.completedAt) || backlog.now);
  const tasks = everIn(backlog, sprint)
    .map((task) => ({ task, ...historyOf(backlog, sprint, task) }))
    .filter((each) => !(each.at(from - 1000).done && each.at(to).done))
    .map((each) => ({
      ...each,
      times: [...new Set(each.times)].filter((time) => time > from && time <= to).sort((a, b) => a - b),
    }));
  const unit = tasks.some((each) =>
    [from, ...each.times].some((time) => each.at(time).counts && each.at(time).points !== undefined),
  )
    ? 'points'
    : 'tasks';
  const weight = ({ counts, points }: SprintShare): number => (!counts ? 0 : unit === 'tasks' ? 1 : (points ?? 0));
  const totalAt = (time: number, counted: (share: SprintShare) => boolean = () => true): number =>
    sumOf(
      tasks
        .map((each) => each.at(time))
        .filter(counted)
        .map(weight),
    );

  const changes = tasks.flatMap((each) =>
    each.times.flatMap((time, index): ScopeChange | [] => {
      const [before, after] = [each.at(each.times[index - 1] ?? from), each.at(time)];
      const by = sumOf([weight(after), -weight(before)]);
      if (by === 0 && before.counts === after.counts) return [];
      const change = before.counts === after.counts ? 'estimated' : after.counts ? 'added' : 'removed';
      return { time: timestamp(time), id: each.task.id, title: each.task.title, change, by };
    }),
  );

  const committed = totalAt(from);
  const firstDay = localDay(from);
  const lived = daysBetween(firstDay, localDay(to)) + 1;
  const planned = Math.max(1, Number.isNaN(timeOf(sprint.end)) ? lived : daysBetween(firstDay, sprint.end ?? '') + 1);
  const days = Array.from({ length: Math.min(MOST_DAYS, Math.max(planned, lived)) }, (_, index) => {
    const date = addDays(firstDay, index);
    const time = Math.min(to, endOf(date) - 1);
    const day = {
      date,
      ideal: sumOf([committed * Math.max(0, 1 - (index + 1) / planned)]),
    };
    return index < lived ? { ...day, scope: totalAt(time), remaining: totalAt(time, ({ done }) => !done) } : day;
  });
  const atEnd = (done: boolean): Task[] =>
    tasks.flatMap((each) => (each.at(to).counts && each.at(to).done === done ? each.task : []));
  return {
    ...{ unit, committed, scope: totalAt(to), completed: totalAt(to, ({ done }) => done), days },
    changes: changes.sort((a, b) => a.time.localeCompare(b.time)),
    finished: atEnd(true),
    unfinished: atEnd(false),
  };
}

const CHARTED = 8;
const AVERAGED = 3;

export interface Velocity {
  unit: Burndown['unit'];
  sprints: { id: string; title: string; committed: number; completed: number }[];
  /** Of the last three. */
  average: number;
}

/** Over the latest completed sprints that have the unit of the last. */
export function velocityOf(backlog: Backlog): Velocity | undefined {
  const completed = backlog.documents.sprints
    .filter(({ completedAt }) => completedAt)
    .sort((a, b) => timeOf(a.completedAt) - timeOf(b.completedAt));
  const all = completed
    .slice(-CHARTED)
    .flatMap((sprint) => [burndownOf(backlog, sprint) ?? []].flat().map((burndown) => ({ ...sprint, ...burndown })));
  const unit = all.at(-1)?.unit;
  const sprints = all
    .filter((each) => each.unit === unit)
    .map(({ id, title, committed, completed }) => ({ id, title, committed, completed }));
  const latest = sprints.slice(-AVERAGED).map((each) => each.completed);
  return unit && { unit, sprints, average: Math.round((10 * sumOf(latest)) / latest.length) / 10 };
}
