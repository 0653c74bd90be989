import { timeOf, timestamp } from '../../basics/dates';
import { BacklogError } from '../../basics/errors';
import { cleanText, plural } from '../../basics/text';
import { type PlanPatch, planSteps } from '../../format/documents/timeboxes';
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
  type Plan,
  type PlanKind,
  planOf,
  requirePlan,
  rollUp,
  sprintState,
  tasksIn,
} from '../../tasks/planning/timeboxes';
import { editTasks } from '../editing/edit';
import { requirePerson, type Session } from '../session';
import { requireOpenPlan, validAmount, validTime, validTitle } from '../values';

// Sprints and milestones. A task says which it is in; their own files say only what they are.

/** What is left out stays as it is. An empty string clears a field. */
export interface PlanInput {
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
  kind: PlanKind,
  plan: Plan | undefined,
  { title, goal, start, end, capacity }: PlanInput,
): PlanPatch {
  const day = (what: string, typed: string): string | undefined =>
    typed.trim() === '' ? undefined : validTime(what, typed).slice(0, 10);
  if (kind === 'milestone' && (start || capacity))
    throw new BacklogError('invalid', 'A milestone has a due date, but no start or capacity.');
  const patch = {
    ...(title === undefined ? {} : { title: validTitle(title) }),
    ...(goal === undefined || cleanText(goal) === plan?.goal ? {} : { goal: cleanText(goal) }),
    ...(start === undefined || kind === 'milestone' ? {} : { start: day('start', start) }),
    ...(end === undefined ? {} : kind === 'sprint' ? { end: day('end', end) } : { due: day('due date', end) }),
    ...(capacity === undefined || kind === 'milestone' ? {} : { capacity: validAmount('capacity', capacity) }),
  };
  const whole: { start?: string | undefined; end?: string | undefined } = {
    ...(plan?.document === 'sprint' ? plan : {}),
    ...patch,
  };
  if (whole.start && whole.end && whole.end < whole.start)
    throw new BacklogError('invalid', `The sprint would end on ${whole.end}, before it starts on ${whole.start}.`);
  const others = kind === 'sprint' ? backlog.documents.sprints : backlog.documents.milestones;
  const namesake = others.find(
    (other) => other !== plan && !isOver(other) && other.title.toLowerCase() === patch.title?.toLowerCase(),
  );
  if (namesake) throw new BacklogError('conflict', `There already is a ${kind} ${namesake.title} (${namesake.id}).`);
  return Object.fromEntries(
    Object.entries(patch).filter(([key, value]) => plan?.file === undefined || plan[key as keyof Plan] !== value),
  );
}

/** Past every id that a file has or a task still names. */
function nextId({ documents, graph }: Backlog, kind: PlanKind): string {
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
function write(transaction: Transaction, kind: PlanKind, plan: Plan | undefined, patch: PlanPatch): Plan {
  const { backlog, dialect } = transaction;
  const id = plan?.file === undefined ? nextId(backlog, kind) : plan.id;
  const title = String(patch.title ?? plan?.title);
  const file = plan?.file ?? dialect.planFile(kind, id, title);
  const written = transaction.writeDocument(kind, file, (bytes) => {
    if (bytes && plan?.file === undefined) throw new BacklogError('conflict', `${file} already exists, and cannot be read.`);
    const { text, encoding } = bytes ? decode(bytes) : { text: '', encoding: UTF8 };
    return encode(editText(text, planSteps(kind, bytes ? patch : { goal: '', ...patch, id, title })), encoding);
  });
  // Tasks that name it by its title would lose it with that.
  if (plan && written.title !== plan.title) {
    for (const task of namers(backlog, plan)) transaction.update(task, { fields: { [kind]: id } });
  }
  return written;
}

function namers(backlog: Backlog, plan: Plan): Task[] {
  return backlog.graph.tasks.filter(
    (task) => task[plan.document] !== undefined && planOf(backlog, task, plan.document)?.id === plan.id,
  );
}

export function createPlan({ store, actor }: Session, kind: PlanKind, input: PlanInput): Promise<Plan> {
  return store.write(actor, (transaction) => {
    const { backlog } = transaction;
    const title = input.title?.trim() || (kind === 'sprint' ? `Sprint ${nextId(backlog, kind).slice(2)}` : '');
    transaction.label = `Create the ${kind} ${title}`;
    return write(transaction, kind, undefined, patchFor(backlog, kind, undefined, { ...input, title }));
  });
}

export function editPlan({ store, actor }: Session, id: string, input: PlanInput): Promise<Plan> {
  return store.write(actor, (transaction) => {
    const plan = requirePlan(transaction.backlog, id);
    transaction.label = `Edit ${plan.title}`;
    return write(transaction, plan.document, plan, patchFor(transaction.backlog, plan.document, plan, input));
  });
}

function warnIfOverCapacity({ store }: Session, backlog: Backlog, plan: Plan): void {
  const { points } = rollUp(tasksIn(backlog, plan));
  if (plan.document === 'sprint' && plan.capacity !== undefined && points > plan.capacity)
    store.warn(`${plan.title} has ${plural(points, 'point')}, over its capacity of ${plan.capacity}.`);
}

export async function assignTasks(session: Session, id: string, ids: readonly string[], { remove = false } = {}): Promise<Plan> {
  if (ids.length === 0) throw new BacklogError('invalid', 'No task was given.', 'Give their ids as "tasks".');
  const backlog = await session.store.read();
  const plan = requireOpenPlan(backlog, id);
  const precondition = (task: Task): void => {
    if (!remove || (task[plan.document] !== undefined && planOf(backlog, task, plan.document)?.id === plan.id)) return;
    const inherited = planOf(backlog, task, plan.document)?.id === plan.id;
    throw new BacklogError(
      'invalid',
      inherited ? `${task.id} is in ${plan.title} through its parent.` : `${task.id} is not in ${plan.title}.`,
    );
  };
  await editTasks(session, ids, { [plan.document]: remove ? '' : plan.id }, { precondition });
  warnIfOverCapacity(session, await session.store.read(), plan);
  return plan;
}

/** It starts today, whatever was planned. An end that has passed moves by as much. */
export async function startSprint(session: Session, id: string): Promise<Plan> {
  const { plan, backlog } = await session.store.write(session.actor, (transaction) => {
    const { backlog } = transaction;
    const sprint = requireOpenPlan(backlog, id, 'sprint') as Sprint;
    const [active] = activeSprints(backlog.documents);
    if (active)
      throw new BacklogError(
        'refused',
        active === sprint ? `${sprint.title} has started already.` : `${active.title} is still under way. Complete it first.`,
      );
    const today = timestamp(backlog.now).slice(0, 10);
    const length = timeOf(sprint.end) - timeOf(sprint.start) || (USUAL_DAYS - 1) * 86_400_000;
    const end = sprint.end !== undefined && sprint.end >= today ? sprint.end : timestamp(backlog.now + length).slice(0, 10);
    transaction.label = `Start ${sprint.title}`;
    return { backlog, plan: write(transaction, 'sprint', sprint, { start: today, end, startedAt: timestamp(backlog.now) }) };
  });
  warnIfOverCapacity(session, backlog, plan);
  return plan;
}

export interface Completion {
  plan: Plan;
  carried: Task[];
  carriedTo: Plan | undefined;
}

/** `next` is the first that is planned, or else a new sprint; `backlog` is none. Without a word, the first that is planned if there is one. */
function successorOf(transaction: Transaction, plan: Plan, typed: string | undefined): Plan | undefined {
  const { backlog } = transaction;
  if (typed?.toLowerCase() === 'backlog') return undefined;
  if (typed && typed.toLowerCase() !== 'next') {
    const named = requireOpenPlan(backlog, typed, plan.document);
    if (named.id === plan.id) throw new BacklogError('invalid', `${plan.title} cannot carry its work over to itself.`);
    return named;
  }
  if (plan.document === 'milestone')
    return typed ? milestonesOf(backlog).find((other) => other.id !== plan.id && !other.archived) : undefined;
  const planned = backlog.documents.sprints
    .filter((sprint) => sprintState(sprint) === 'planned')
    .sort((a, b) => (a.start ?? '9999').localeCompare(b.start ?? '9999'));
  return (
    planned[0] ??
    (typed
      ? write(transaction, 'sprint', undefined, {
          title: `Sprint ${nextId(backlog, 'sprint').slice(2)}`,
          capacity: plan.capacity,
        })
      : undefined)
  );
}

/** Unfinished tasks move on. A sprint gets its report, and a milestone goes to the archive. */
export function completePlan({ store, actor }: Session, id: string, carryTo?: string): Promise<Completion> {
  return store.write(actor, (transaction) => {
    const { backlog, dialect } = transaction;
    const plan = requireOpenPlan(backlog, id);
    if (plan.document === 'sprint' && plan.startedAt === undefined)
      throw new BacklogError('refused', `${plan.title} has not started.`);
    const open = tasksIn(backlog, plan).filter((task) => !isFinished(task));
    if (plan.document === 'milestone' && open.length > 0 && !carryTo)
      throw new BacklogError(
        'refused',
        `${plan.title} has ${plural(open.length, 'open task')}. Say where to carry them: another milestone, or "backlog".`,
        'Give that as "carryTo".',
      );
    const carriedTo = open.length > 0 ? successorOf(transaction, plan, carryTo) : undefined;
    // Finished subtasks stay, although the parent through which they were in the milestone moves on.
    for (const task of tasksIn(backlog, plan).filter(isFinished))
      if (open.length > 0 && task[plan.document] === undefined)
        transaction.update(task, { fields: { [plan.document]: plan.id } });
    const carried = open.map((task) =>
      transaction.update(task, {
        fields: { [plan.document]: carriedTo?.id },
        activity: [{ kind: CARRIED, text: `over from ${plan.title}` }],
      }),
    );
    transaction.label = `Complete ${plan.title}`;
    if (plan.document === 'milestone') {
      const filed = write(transaction, 'milestone', plan, {});
      if (filed.file) transaction.moveDocument(filed.file, dialect.archiveFolder + filed.file);
      return { plan: { ...plan, archived: true }, carried, carriedTo };
    }
    const burndown = burndownOf(backlog, plan);
    const report = burndown && sprintReport(burndown, carriedTo);
    return { plan: write(transaction, 'sprint', plan, { completedAt: timestamp(backlog.now), report }), carried, carriedTo };
  });
}

/** Its tasks stay, and no longer name it. */
export function deletePlan({ store, actor }: Session, id: string): Promise<Plan> {
  return store.write(actor, (transaction) => {
    const plan = requirePlan(transaction.backlog, id);
    requirePerson({ actor }, `delete a ${plan.document}`);
    for (const task of namers(transaction.backlog, plan)) transaction.update(task, { fields: { [plan.document]: undefined } });
    if (plan.file !== undefined) transaction.moveDocument(plan.file, undefined);
    transaction.label = `Delete ${plan.title}`;
    return plan;
  });
}
