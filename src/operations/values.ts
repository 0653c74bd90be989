import { explainDate, readingsOfDate } from '../basics/dates';
import { didYouMean } from '../basics/didYouMean';
import { BacklogError } from '../basics/errors';
import { cleanLine, cleanText, shorten } from '../basics/text';
import { type Backlog, requireTask } from '../tasks/model/backlog';
import { findCycle } from '../tasks/model/cycles';
import type { TaskGraph } from '../tasks/model/graph';
import { LIMITS } from '../tasks/model/limits';
import { priorityNamed } from '../tasks/model/priorities';
import { matchStatus, type Settings, statusMeant } from '../tasks/model/settings';
import { nameKey, type Criterion, type Fields, type Task } from '../tasks/model/task';
import { faultInSchedule } from '../tasks/planning/schedule';
import { isOver, type Timebox, type TimeboxKind, requireTimebox } from '../tasks/planning/timeboxes';

// Values from any front end are checked and brought into their stored form here.

export function requiredText(what: string, typed: string): string {
  const text = cleanText(typed);
  if (text === '') throw new BacklogError('invalid', `The ${what} must not be empty.`);
  return text;
}

export function requiredLine(what: string, typed: string): string {
  return cleanLine(requiredText(what, typed));
}

export function validTitle(typed: string): string {
  const title = requiredLine('title', typed);
  if ([...title].length > LIMITS.titleCharacters)
    throw new BacklogError('invalid', `A title can have at most ${LIMITS.titleCharacters} characters.`);
  return title;
}

export function oneOf<Name extends string>(what: string, choices: Iterable<Name>, typed: string): Name {
  const all = [...choices];
  const found = matchStatus(all, typed);
  if (found === undefined)
    throw new BacklogError(
      'invalid',
      `"${shorten(typed, 60)}" is not a ${what}.${didYouMean(typed, all)} Use one of: ${all.join(', ')}.`,
    );
  return found;
}

export function validStatus(settings: Settings, typed: string): string {
  return statusMeant(settings, typed) ?? oneOf('status', settings.statuses.keys(), typed);
}

export function validSchedule(typed: string): string {
  const fault = faultInSchedule(typed);
  if (fault !== undefined) throw new BacklogError('invalid', `The schedule ${fault}.`);
  return cleanLine(typed);
}

export function validTime(what: string, typed: string): string {
  const [time, ...others] = readingsOfDate(typed);
  if (time !== undefined && others.length === 0) return time;
  throw new BacklogError('invalid', `The ${what} ${explainDate(shorten(typed, 60), readingsOfDate(typed))}.`);
}

/** Without blanks or repeats; the first spelling stays. */
export function distinct(items: readonly string[], key: (item: string) => string = nameKey): string[] {
  const seen = new Set<string>();
  return items.map(cleanLine).filter((item) => item !== '' && !seen.has(key(item)) && seen.add(key(item)));
}

/** The fields that creating and editing have in common. An empty string clears one. */
export interface PlainInput {
  type?: string | undefined;
  priority?: string | undefined;
  due?: string | undefined;
  start?: string | undefined;
  schedule?: string | undefined;
  stages?: readonly string[] | undefined;
  verify?: string | readonly string[] | undefined;
  files?: readonly string[] | undefined;
  assignee?: readonly string[] | undefined;
  labels?: readonly string[] | undefined;
  review?: boolean | undefined;
  points?: string | number | undefined;
  /** An id or a title. */
  milestone?: string | undefined;
  sprint?: string | undefined;
}

/** Nothing for an empty string. */
export function validAmount(what: string, typed: string | number): number | undefined {
  const text = String(typed).trim();
  if (text === '' || /^(\d{1,6}([.,]\d{1,2})?|\.\d\d?)$/.test(text))
    return text === '' ? undefined : Number(text.replace(',', '.'));
  throw new BacklogError('invalid', `The ${what} must be a number such as 3 or 0.5, not "${shorten(text, 40)}".`);
}

export function requireOpenTimebox(backlog: Backlog, typed: string, kind?: TimeboxKind): Timebox {
  const timebox = requireTimebox(backlog, typed, kind);
  if (isOver(timebox)) throw new BacklogError('refused', `The ${timebox.document} ${timebox.title} is completed.`);
  return timebox;
}

export function plainFields(backlog: Backlog, input: PlainInput): Partial<Fields> {
  const { settings } = backlog;
  const fields: Partial<Fields> = {};
  const unlessEmpty = (typed: string, valid: (typed: string) => string): string | undefined =>
    typed.trim() === '' ? undefined : valid(typed);
  if (input.type !== undefined) fields.type = unlessEmpty(input.type, (typed) => oneOf('type', settings.types, typed));
  if (input.priority !== undefined)
    fields.priority = unlessEmpty(
      input.priority,
      (typed) => priorityNamed(settings, typed) ?? oneOf('priority', settings.priorities, typed),
    );
  if (input.due !== undefined) fields.due = unlessEmpty(input.due, (typed) => validTime('due date', typed));
  if (input.start !== undefined) fields.start = unlessEmpty(input.start, (typed) => validTime('start time', typed));
  if (input.schedule !== undefined) fields.schedule = unlessEmpty(input.schedule, validSchedule);
  if (input.stages !== undefined) fields.stages = distinct(input.stages);
  if (input.verify !== undefined)
    fields.verify = [...new Set([input.verify].flat().map((command) => cleanText(command).trim()))].filter(Boolean);
  if (input.files !== undefined) fields.files = distinct(input.files, String);
  if (input.assignee !== undefined) fields.assignee = distinct(input.assignee);
  if (input.labels !== undefined) fields.labels = distinct(input.labels);
  if (input.review !== undefined) fields.review = input.review || undefined;
  if (input.points !== undefined) fields.points = validAmount('points', input.points);
  for (const kind of ['milestone', 'sprint'] as const)
    if (input[kind] !== undefined)
      fields[kind] = unlessEmpty(input[kind], (typed) => requireOpenTimebox(backlog, typed, kind).id);
  return fields;
}

export function requireCriterion(task: Task, number: number): Criterion {
  const criterion = task.criteria[number - 1];
  if (criterion) return criterion;
  const range = task.criteria.length === 0 ? 'it has none' : `they are numbered 1 to ${task.criteria.length}`;
  throw new BacklogError('invalid', `${task.id} has no criterion #${number}: ${range}.`);
}

export function requireLiveTask(backlog: Backlog, id: string): Task {
  const task = requireTask(backlog, id);
  if (task.archived) throw new BacklogError('refused', `${task.id} is archived. A person has to restore it first.`);
  return task;
}

/** To be called once the task's parent or dependencies have been changed in the transaction. */
export function checkRelations({ graph }: Backlog, task: Task, before: TaskGraph): void {
  const cycle = findCycle(graph, task);
  if (cycle)
    throw new BacklogError('cycle', `That would make a cycle, in which each task waits for the next: ${cycle.join(' -> ')}.`);
  if (graph.detached.some((each) => !before.isDetached(each))) {
    throw new BacklogError('invalid', `Tasks can be nested ${LIMITS.nesting} levels deep at most.`);
  }
}
