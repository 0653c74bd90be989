import { timeOf, timestamp } from '../../basics/dates';
import { describePatch, finishedAt, lastEntry } from '../activity/entries';
import type { TaskGraph } from '../model/graph';
import type { NewEntry, TaskPatch } from '../model/patch';
import { type Settings, statusFor } from '../model/settings';
import type { Entry, Fields, Task } from '../model/task';
import { evidenceEntry } from '../proof/evidence';
import { nextTime } from './schedule';

/*
 * Reading changes no file, and there is no daemon. So a finished task whose time has come is shown as it will be
 * written, and its file follows with the first change to it. Every checkout works out the very same entries.
 */

const CLOCK = { name: 'schedule', kind: 'person' } as const;

export interface Recurrence {
  /** The task as its file still has it. */
  stored: Task;
  patches: TaskPatch[];
}

const recurrences = new WeakMap<Task, Recurrence>();

/** What has to be written before this task is as it is shown, if anything. */
export function recurrenceOf(task: Task): Recurrence | undefined {
  return recurrences.get(task);
}

const nextTimes = new WeakMap<Task, number | undefined>();

/** When a done task's own schedule brings it back. */
export function repeatsAt(task: Task): number | undefined {
  if (task.schedule === undefined || task.state !== 'done' || task.archived) return undefined;
  if (!nextTimes.has(task))
    nextTimes.set(task, Number.isNaN(finishedAt(task)) ? undefined : nextTime(task.schedule, finishedAt(task)));
  return nextTimes.get(task);
}

/** Subtasks come round with the task above them, whether or not its file shows that yet. */
function dueSince(graph: TaskGraph, task: Task, now: number): number | undefined {
  if (task.state !== 'done' || task.archived) return undefined;
  const above = graph.ancestors(task).filter(({ schedule, state }) => schedule !== undefined && state !== 'cancelled');
  const times = [repeatsAt(task), ...above.flatMap((each) => [repeatsAt(each), timeOf(lastEntry(each, 'repeated')?.time)])];
  return times.find((time) => time !== undefined && time <= now && time > finishedAt(task));
}

function repeated(settings: Settings, task: Task, since: number): Task {
  const time = timestamp(since);
  const sign = (happening: NewEntry): Entry => ({ time, actor: CLOCK, ...happening });
  const following = task.schedule === undefined ? undefined : nextTime(task.schedule, since);
  const claimant = lastEntry(task, 'claimed')?.actor?.name;
  const fields: Partial<Fields> = { status: statusFor(settings, 'todo') };
  if (task.assignee.some((name) => name === claimant)) fields.assignee = task.assignee.filter((name) => name !== claimant);
  // The old due date was for the last round. It is compared in UTC, so that every machine writes the same.
  if (!Number.isNaN(timeOf(task.due)) && Date.parse(task.due ?? '') <= since)
    fields.due = following === undefined ? undefined : timestamp(following).slice(0, task.due?.length === 10 ? 10 : undefined);
  const activity = [{ kind: 'repeated', text: task.schedule ?? 'with its parent' }, ...describePatch(task, { fields })].map(sign);
  const unticks = task.criteria
    .filter(({ checked }) => checked)
    .map((criterion) => ({
      criteria: { marks: new Map([[criterion.number, false]]) },
      evidence: criterion.evidence ? [sign(evidenceEntry(criterion, false, ''))] : [],
    }));
  const shown: Task = {
    ...task,
    ...fields,
    state: 'todo',
    updatedAt: time,
    criteria: task.criteria.map((criterion) => ({ ...criterion, checked: false, evidence: undefined })),
    activity: [...task.activity, ...activity],
  };
  recurrences.set(shown, { stored: task, patches: [...unticks, { fields: { ...fields, updatedAt: time }, activity }] });
  return shown;
}

const shownGraphs = new WeakMap<TaskGraph, { key: string; shown: TaskGraph }>();

/** The tasks as they stand at `now`. The same graph comes back for as long as nothing more falls due. */
export function withRecurrences(graph: TaskGraph, settings: Settings, now: number): TaskGraph {
  const scheduled = graph.withDescendants(graph.tasks.filter(({ schedule }) => schedule !== undefined));
  const due = new Map(
    scheduled.flatMap((task) => [dueSince(graph, task, now) ?? []].flat().map((time) => [task, time] as const)),
  );
  if (due.size === 0) return graph;
  const key = [...due].map(([{ file }, time]) => `${file} ${time}`).join('\n');
  const known = shownGraphs.get(graph);
  if (known?.key === key) return known.shown;
  const shown = graph.with(new Map([...due].map(([task, since]) => [task.file, repeated(settings, task, since)])));
  shownGraphs.set(graph, { key, shown });
  return shown;
}
