import { addDays, daysBetween, localDay, timestamp } from '../../basics/dates';
import { BacklogError } from '../../basics/errors';
import { cleanText, plural } from '../../basics/text';
import { type TimeboxPatch, timeboxSteps } from '../../format/documents/timeboxes';
import { decode, encode, UTF8 } from '../../format/encoding';
import { editText } from '../../format/splices';
import type { Transaction } from '../../store/writing/transaction';
import type { Backlog } from '../../tasks/model/backlog';
import type { Sprint } from '../../tasks/model/documents';
import { isFinished, type Task } from '../../tasks/model/task';
import { burndownOf, CARRIED } from '../../tasks/planning/burndown';
import { sprintReport } from '../../tasks/planning/sprintReport';
import {
  activeSprints,
  isOver,
  milestonesOf,
  type Timebox,
  type TimeboxKind,
  timeboxOf,
  requireTimebox,
  rollUp,
  sprintState,
  tasksIn,
} from '../../tasks/planning/timeboxes';
import { editTasks } from '../editing/edit';
import { requirePerson, type Session } from '../session';
import { requireOpenTimebox, validAmount, validTime, validTitle } from '../values';

// Sprints and milestones. A task says which it is in; their own files say only what they are.

/** What is left out stays as it is. An empty string clears a field. */
export interface TimeboxInput {
  title?: string | undefined;
  goal?: string | undefined;
  start?: string | undefined;
  /** A sprint's last day, or a milestone's due date. */
  end?: string | undefined;
  capacity?: string | number | undefined;
}

const USUAL_DAYS = 14;

function patchFor(
  backlog: Backlog,
  kind: TimeboxKind,
  timebox: Timebox | undefined,
  { title, goal, start, end, capacity }: TimeboxInput,
): TimeboxPatch {
  const day = (what: string, typed: string): string | undefined =>
    typed.trim() === '' ? undefined : validTime(what, typed).slice(0, 10);
  if (kind === 'milestone' && (start || capacity))
    throw new BacklogError('invalid', 'A milestone has a due date, but no start or capacity.');
  const patch = {
    ...(title === undefined ? {} : { title: validTitle(title) }),
    ...(goal === undefined || cleanText(goal) === timebox?.goal ? {} : { goal: cleanText(goal) }),
    ...(start === undefined || kind === 'milestone' ? {} : { start: day('start', start) }),
    ...(end === undefined ? {} : kind === 'sprint' ? { end: day('end', end) } : { due: day('due date', end) }),
    ...(capacity === undefined || kind === 'milestone' ? {} : { capacity: validAmount('capacity', capacity) }),
  };
  const whole: { start?: string | undefined; end?: string | undefined } = {
    ...(timebox?.document === 'sprint' ? timebox : {}),
    ...patch,
  };
  if (whole.start && whole.end && whole.end < whole.start)
    throw new BacklogError('invalid', `The sprint would end on ${whole.end}, before it starts on ${whole.start}.`);
  const others = kind === 'sprint' ? backlog.documents.sprints : backlog.documents.milestones;
  const namesake = others.find(
    (other) => other !== timebox && !isOver(other) && other.title.toLowerCase() === patch.title?.toLowerCase(),
  );
  if (namesake) throw new BacklogError('conflict', `There already is a ${kind} ${namesake.title} (${namesake.id}).`);
  return Object.fromEntries(
    Object.entries(patch).filter(([key, value]) => timebox?.file === undefined || timebox[key as keyof Timebox] !== value),
  );
}

/** Past every id that a file has or a task still names. */
function nextId({ documents, graph }: Backlog, kind: TimeboxKind): string {
  const named = graph.tasks.flatMap((task) => [
    task[kind],
    ...task.activity.map((entry) => (entry.kind === kind ? entry.text : '')),
  ]);
  const used = [...documents.sprints, ...documents.milestones]
    .map(({ id }) => id)
    .concat(named.filter((each) => each !== undefined));
  const numbers = [...used.join(' ').matchAll(new RegExp(`\\b${kind[0]}-(\\d{1,9})\\b`, 'gi'))].map(([, digits]) =>
    Number(digits),
  );
  return `${kind[0]}-${numbers.reduce((a, b) => Math.max(a, b), 0) + 1}`;
}

/** Writes the plan's file, which is made if there is none. */
function write(transaction: Transaction, kind: TimeboxKind, timebox: Timebox | undefined, patch: TimeboxPatch): Timebox {
  const { backlog, dialect } = transaction;
  const id = timebox?.file === undefined ? nextId(backlog, kind) : timebox.id;
  const title = String(patch.title ?? timebox?.title);
  const file = timebox?.file ?? dialect.timeboxFile(kind, id, title);
  const written = transaction.writeDocument(kind, file, (bytes) => {
    if (bytes && timebox?.file === undefined) throw new BacklogError('conflict', `${file} already exists, and cannot be read.`);
    const { text, encoding } = bytes ? decode(bytes) : { text: '', encoding: UTF8 };
    return encode(editText(text, timeboxSteps(kind, bytes ? patch : { goal: '', ...patch, id, title })), encoding);
  });
  // Tasks that name it by its title would lose it with that.
  if (timebox && written.title !== timebox.title) {
    for (const task of namers(backlog, timebox)) transaction.update(task, { fields: { [kind]: id } });
  }
  return written;
}

function namers(backlog: Backlog, timebox: Timebox): Task[] {
  return backlog.graph.tasks.filter(
    (task) => task[timebox.document] !== undefined && timeboxOf(backlog, task, timebox.document)?.id === timebox.id,
  );
}

export function createTimebox({ store, actor }: Session, kind: TimeboxKind, input: TimeboxInput): Promise<Timebox> {
  return store.write(actor, (transaction) => {
    const { backlog } = transaction;
    const title = input.title?.trim() || (kind === 'sprint' ? `Sprint ${nextId(backlog, kind).slice(2)}` : '');
    transaction.label = `Create the ${kind} ${title}`;
    return write(transaction, kind, undefined, patchFor(backlog, kind, undefined, { ...input, title }));
  });
}

export function editTimebox({ store, actor }: Session, id: string, input: TimeboxInput): Promise<Timebox> {
  return store.write(actor, (transaction) => {
    const timebox = requireTimebox(transaction.backlog, id);
    transaction.label = `Edit ${timebox.title}`;
    return write(transaction, timebox.document, timebox, patchFor(transaction.backlog, timebox.document, timebox, input));
  });
}

function warnIfOverCapacity({ store }: Session, backlog: Backlog, timebox: Timebox): void {
  const { points } = rollUp(tasksIn(backlog, timebox));
  if (timebox.document === 'sprint' && timebox.capacity !== undefined && points > timebox.capacity)
    store.warn(`${timebox.title} has ${plural(points, 'point')}, over its capacity of ${timebox.capacity}.`);
}

export async function assignTasks(
  session: Session,
  id: string,
  ids: readonly string[],
  { remove = false } = {},
): Promise<Timebox> {
  if (ids.length === 0) throw new BacklogError('invalid', 'No task was given.', 'Give their ids as "tasks".');
  const backlog = await session.store.read();
  const timebox = requireOpenTimebox(backlog, id);
  const precondition = (task: Task): void => {
    if (!remove || (task[timebox.document] !== undefined && timeboxOf(backlog, task, timebox.document)?.id === timebox.id))
      return;
    const inherited = timeboxOf(backlog, task, timebox.document)?.id === timebox.id;
    throw new BacklogError(
      'invalid',
      inherited ? `${task.id} is in ${timebox.title} through its parent.` : `${task.id} is not in ${timebox.title}.`,
    );
  };
  await editTasks(session, ids, { [timebox.document]: remove ? '' : timebox.id }, { precondition });
  warnIfOverCapacity(session, await session.store.read(), timebox);
  return timebox;
}

/** It starts today, whatever was planned. An end that has passed moves by as much. */
export async function startSprint(session: Session, id: string): Promise<Timebox> {
  const { timebox, backlog } = await session.store.write(session.actor, (transaction) => {
    const { backlog } = transaction;
    const sprint = requireOpenTimebox(backlog, id, 'sprint') as Sprint;
    const [active] = activeSprints(backlog.documents);
    if (active)
      throw new BacklogError(
        'refused',
        active === sprint ? `${sprint.title} has started already.` : `${active.title} is still under way. Complete it first.`,
      );
    const today = localDay(backlog.now);
    const length = daysBetween(sprint.start ?? '', sprint.end ?? '') || USUAL_DAYS - 1;
    const end = sprint.end !== undefined && sprint.end >= today ? sprint.end : addDays(today, length);
    transaction.label = `Start ${sprint.title}`;
    return { backlog, timebox: write(transaction, 'sprint', sprint, { start: today, end, startedAt: timestamp(backlog.now) }) };
  });
  warnIfOverCapacity(session, backlog, timebox);
  return timebox;
}

export interface Completion {
  timebox: Timebox;
  carried: Task[];
  carriedTo: Timebox | undefined;
}

/** `next` is the first that is planned, or else a new sprint; `backlog` is none. Without a word, the first that is planned if there is one. */
function successorOf(transaction: Transaction, timebox: Timebox, typed: string | undefined): Timebox | undefined {
  const { backlog } = transaction;
  if (typed?.toLowerCase() === 'backlog') return undefined;
  if (typed && typed.toLowerCase() !== 'next') {
    const named = requireOpenTimebox(backlog, typed, timebox.document);
    if (named.id === timebox.id) throw new BacklogError('invalid', `${timebox.title} cannot carry its work over to itself.`);
    return named;
  }
  if (timebox.document === 'milestone')
    return typed ? milestonesOf(backlog).find((other) => other.id !== timebox.id && !other.archived) : undefined;
  const planned = backlog.documents.sprints
    .filter((sprint) => sprintState(sprint) === 'planned')
    .sort((a, b) => (a.start ?? '9999').localeCompare(b.start ?? '9999'));
  return (
    planned[0] ??
    (typed
      ? write(transaction, 'sprint', undefined, {
          title: `Sprint ${nextId(backlog, 'sprint').slice(2)}`,
          capacity: timebox.capacity,
        })
      : undefined)
  );
}

/** Unfinished tasks move on. A sprint gets its report, and a milestone goes to the archive. */
export function completeTimebox({ store, actor }: Session, id: string, carryTo?: string): Promise<Completion> {
  return store.write(actor, (transaction) => {
    const { backlog, dialect } = transaction;
    const timebox = requireOpenTimebox(backlog, id);
    if (timebox.document === 'sprint' && timebox.startedAt === undefined)
      throw new BacklogError('refused', `${timebox.title} has not started.`);
    const open = tasksIn(backlog, timebox).filter((task) => !isFinished(task));
    if (timebox.document === 'milestone' && open.length > 0 && !carryTo)
      throw new BacklogError(
        'refused',
        `${timebox.title} has ${plural(open.length, 'open task')}. Say where to carry them: another milestone, or "backlog".`,
        'Give that as "carryTo".',
      );
    const carriedTo = open.length > 0 ? successorOf(transaction, timebox, carryTo) : undefined;
    // Finished subtasks stay, although the parent through which they were in the milestone moves on.
    for (const task of tasksIn(backlog, timebox).filter(isFinished))
      if (open.length > 0 && task[timebox.document] === undefined)
        transaction.update(task, { fields: { [timebox.document]: timebox.id } });
    const carried = open.map((task) =>
      transaction.update(task, {
        fields: { [timebox.document]: carriedTo?.id },
        activity: [{ kind: CARRIED, text: `over from ${timebox.title}` }],
      }),
    );
    transaction.label = `Complete ${timebox.title}`;
    if (timebox.document === 'milestone') {
      const filed = write(transaction, 'milestone', timebox, {});
      if (filed.file) transaction.moveDocument(filed.file, dialect.archiveFolder + filed.file);
      return { timebox: { ...timebox, archived: true }, carried, carriedTo };
    }
    const burndown = burndownOf(backlog, timebox);
    const report = burndown && sprintReport(burndown, carriedTo);
    return {
      timebox: write(transaction, 'sprint', timebox, { completedAt: timestamp(backlog.now), report }),
      carried,
      carriedTo,
    };
  });
}

/** Its tasks stay, and no longer name it. */
export function deleteTimebox({ store, actor }: Session, id: string): Promise<Timebox> {
  return store.write(actor, (transaction) => {
    const timebox = requireTimebox(transaction.backlog, id);
    requirePerson({ actor }, `delete a ${timebox.document}`);
    for (const task of namers(transaction.backlog, timebox))
      transaction.update(task, { fields: { [timebox.document]: undefined } });
    if (timebox.file !== undefined) transaction.moveDocument(timebox.file, undefined);
    transaction.label = `Delete ${timebox.title}`;
    return timebox;
  });
}
