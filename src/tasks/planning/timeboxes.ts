import { daysBetween, endOf, localDay } from '../../basics/dates';
import { didYouMean } from '../../basics/didYouMean';
import { BacklogError } from '../../basics/errors';
import { groupBy } from '../../basics/groupBy';
import { shorten, someOf } from '../../basics/text';
import type { Backlog } from '../model/backlog';
import type { Documents, Milestone, Sprint } from '../model/documents';
import type { Task } from '../model/task';
import { type Progress, progressOf } from '../status/progress';

export type Timebox = Milestone | Sprint;
export type TimeboxKind = Timebox['document'];

export function sprintState({ startedAt, completedAt }: Sprint): 'planned' | 'active' | 'completed' {
  return completedAt ? 'completed' : startedAt ? 'active' : 'planned';
}

export const isOver = (timebox: Timebox): boolean =>
  timebox.document === 'sprint' ? timebox.completedAt !== undefined : timebox.archived;

/** Whole days after today until an open plan ends or is due. Below 0 once that has passed. */
export function daysLeft(timebox: Timebox, now: number): number | undefined {
  const end = endOf(timebox.document === 'sprint' ? timebox.end : timebox.due);
  return isOver(timebox) || Number.isNaN(end) ? undefined : daysBetween(localDay(now), localDay(end - 1));
}

/** By its id, its number or its title. One that is still open comes before a namesake that is over. */
function timeboxNamed<Each extends Timebox>(timeboxes: readonly Each[], typed: string | undefined): Each | undefined {
  if (typed === undefined) return undefined;
  const wanted = typed.trim().toLowerCase();
  const titled = (): Each[] => timeboxes.filter(({ title }) => title.toLowerCase() === wanted);
  const numbered = /^([ms]?)-?0*(\d+)$/.exec(wanted);
  return (
    timeboxes.find(({ id }) => id === wanted) ??
    titled().find((timebox) => !isOver(timebox)) ??
    titled()[0] ??
    (numbered ? timeboxes.find(({ id, document }) => id === `${numbered[1] || document[0]}-${numbered[2]}`) : undefined)
  );
}

export const sprintNamed = ({ sprints }: Documents, typed: string | undefined): Sprint | undefined =>
  timeboxNamed(sprints, typed);

/** Backlog.md lets a task name a milestone that has no file. */
export function milestoneNamed({ milestones }: Documents, typed: string | undefined): Milestone | undefined {
  if (typed === undefined) return undefined;
  return (
    timeboxNamed(milestones, typed) ?? {
      document: 'milestone',
      file: undefined,
      id: typed,
      title: typed,
      due: undefined,
      goal: '',
      archived: false,
    }
  );
}

/** Those with the nearest due date first, and the archived last. */
export function milestonesOf({ documents, graph }: Backlog): Milestone[] {
  const named = new Set(graph.tasks.flatMap(({ milestone, archived }) => (archived ? [] : (milestone ?? []))));
  const unfiled = [...named].flatMap((name) => milestoneNamed(documents, name) ?? []).filter(({ file }) => file === undefined);
  const all = [...documents.milestones, ...unfiled.sort((a, b) => a.id.localeCompare(b.id))];
  return all.sort((a, b) => Number(a.archived) - Number(b.archived) || (a.due ?? '9999').localeCompare(b.due ?? '9999'));
}

export function openTimeboxes(backlog: Backlog, kind: TimeboxKind): Timebox[] {
  return (kind === 'sprint' ? backlog.documents.sprints : milestonesOf(backlog)).filter((timebox) => !isOver(timebox));
}

export function activeSprints({ sprints }: Documents): Sprint[] {
  return sprints.filter((sprint) => sprintState(sprint) === 'active');
}

/** `current` and `active` mean the sprint that is under way. */
export function findTimebox(backlog: Backlog, typed: string, kind?: TimeboxKind): Timebox | undefined {
  const sprint =
    kind === 'milestone'
      ? undefined
      : (sprintNamed(backlog.documents, typed) ??
        (/^(current|active)$/i.test(typed) ? activeSprints(backlog.documents)[0] : undefined));
  return (
    sprint ??
    (kind === 'sprint'
      ? undefined
      : (milestonesOf(backlog).find(({ id }) => id === typed) ?? timeboxNamed(milestonesOf(backlog), typed)))
  );
}

export function requireTimebox(backlog: Backlog, typed: string, kind?: TimeboxKind): Timebox {
  const found = findTimebox(backlog, typed, kind);
  if (found) return found;
  const open = (kind ? [kind] : (['sprint', 'milestone'] as const)).flatMap((each) => openTimeboxes(backlog, each));
  const known =
    open.length > 0
      ? ` There is ${someOf(
          open.map(({ id, title }) => (id === title ? title : `${id} (${shorten(title, 40)})`)),
          8,
        )}.`
      : '';
  const hint = didYouMean(
    typed,
    open.map(({ title }) => title),
  );
  throw new BacklogError(
    'not_found',
    `There is no ${kind ?? 'sprint or milestone'} "${shorten(typed, 60)}".${hint || known}`,
    'backlog_plan lists and creates them.',
  );
}

/** A subtask that names no milestone has its parent's. A sprint is not inherited, because the work of an epic spans several. */
export function timeboxOf(
  { documents, graph }: Pick<Backlog, 'documents' | 'graph'>,
  task: Task,
  kind: TimeboxKind,
): Timebox | undefined {
  if (kind === 'sprint') return sprintNamed(documents, task.sprint);
  return milestoneNamed(
    documents,
    task.milestone ?? graph.ancestors(task).find(({ milestone }) => milestone !== undefined)?.milestone,
  );
}

/** The tasks of each plan of a kind, by its id. */
export function tasksByTimebox(backlog: Backlog, kind: TimeboxKind): Map<string, Task[]> {
  return groupBy(backlog.graph.tasks, (task) => (task.archived ? undefined : timeboxOf(backlog, task, kind)?.id));
}

export const tasksIn = (backlog: Backlog, timebox: Timebox): Task[] =>
  tasksByTimebox(backlog, timebox.document).get(timebox.id) ?? [];

/** Rounded, so that sums of tenths stay tenths. */
export const sumOf = (values: readonly number[]): number => Math.round(values.reduce((sum, value) => sum + value, 0) * 100) / 100;

export interface RollUp extends Omit<Progress, 'byState'> {
  points: number;
  pointsDone: number;
}

export function rollUp(tasks: readonly Task[]): RollUp {
  const { done, total, percent } = progressOf(tasks);
  const pointsOf = (counted: (task: Task) => boolean): number => sumOf(tasks.filter(counted).map(({ points }) => points ?? 0));
  return {
    done,
    total,
    percent,
    points: pointsOf(({ state }) => state !== 'cancelled' && state !== 'draft'),
    pointsDone: pointsOf(({ state }) => state === 'done'),
  };
}
