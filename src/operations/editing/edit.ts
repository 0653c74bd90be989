import { sameValue } from '../../basics/compare';
import { BacklogError } from '../../basics/errors';
import { cleanText } from '../../basics/text';
import type { Transaction } from '../../store/writing/transaction';
import { workedElsewhere } from '../../tasks/claims/checkouts';
import { checkToken } from '../../tasks/claims/claims';
import { type Backlog, idMeant, requireTask } from '../../tasks/model/backlog';
import type { CriteriaPatch } from '../../tasks/model/patch';
import { stateOf } from '../../tasks/model/settings';
import { type Fields, nameKey, type State, type Task, TEXT_FIELDS, type TextField } from '../../tasks/model/task';
import { unreviewedEasings, requirementsOf } from '../../tasks/proof/requirements';
import { warnOfUnapproved } from '../proof/approveCommands';
import { nameTasks, type Session } from '../session';
import {
  checkRelations,
  distinct,
  plainFields,
  type PlainInput,
  requireCriterion,
  requiredLine,
  requireLiveTask,
  validStatus,
  validTitle,
} from '../values';
import { clearDependants, flagDependants, recordEasings } from './consequences';
import { replacedTexts, replacementWarning, unblocking } from './overruling';
import { checkAgentMayMove, checkAgentMayReassign, personsCompletions, settleClaim } from './statusChange';

type List = readonly string[] | undefined;

/** What is left out stays as it is. An empty string clears a field. */
export interface Edit extends PlainInput, Partial<Record<TextField, string | undefined>> {
  title?: string | undefined;
  status?: string | undefined;
  parent?: string | undefined;
  /** Why the edit is made. A reviewer is shown it. */
  reason?: string | undefined;
  appendNotes?: string | undefined;
  addLabels?: List;
  removeLabels?: List;
  addAssignees?: List;
  removeAssignees?: List;
  addFiles?: List;
  removeFiles?: List;
  addStages?: List;
  removeStages?: List;
  addVerify?: List;
  removeVerify?: List;
  addDependencies?: List;
  removeDependencies?: List;
  addRelated?: List;
  removeRelated?: List;
  duplicateOf?: string | undefined;
  addCriteria?: List;
  removeCriteria?: readonly number[] | undefined;
  rewordCriteria?: readonly { number: number; text: string }[] | undefined;
}

export interface EditOptions {
  /** A person marks the task done although conditions are unmet. */
  override?: boolean;
  /** Sees the task under the lock, and throws if it is no longer what the edit was made for. */
  precondition?: (task: Task) => void;
  /** New places on the board, by id, for these tasks and any that have to make room. */
  ordinals?: ReadonlyMap<string, number>;
}

function adjust(current: readonly string[], add: List, remove: List, key: (item: string) => string = nameKey): string[] {
  const removed = new Set(remove?.map(key));
  const kept = current.filter((item) => !removed.has(key(item)));
  const present = new Set(kept.map(key));
  return [...kept, ...distinct(add ?? [], key).filter((item) => !present.has(key(item)))];
}

function validParent(backlog: Backlog, task: Task, typed: string): string | undefined {
  if (typed.trim() === '') return undefined;
  const parent = requireLiveTask(backlog, typed);
  const chain = [parent, ...backlog.graph.ancestors(parent)].map(({ id }) => id);
  if (chain.includes(task.id)) {
    const cycle = [task.id, ...chain.slice(0, chain.indexOf(task.id) + 1)];
    throw new BacklogError(
      'cycle',
      `That would make a cycle, in which each task is a subtask of the next: ${cycle.join(' -> ')}.`,
    );
  }
  return parent.id;
}

function linkFields(backlog: Backlog, task: Task, { addRelated = [], removeRelated, duplicateOf }: Edit): Partial<Fields> {
  const other = (typed: string): Task => {
    const found = requireTask(backlog, typed);
    if (found === task) throw new BacklogError('invalid', `${task.id} cannot be linked to itself.`);
    return found;
  };
  const unlinked = addRelated.map(other).flatMap(({ id, related }) => (related.includes(task.id) ? [] : id));
  return {
    related: adjust(task.related, unlinked, removeRelated, (id) => idMeant(backlog, id)),
    ...(duplicateOf === undefined ? {} : { duplicateOf: duplicateOf.trim() === '' ? undefined : other(duplicateOf).id }),
  };
}

/** A link shows at both ends, and is written at one. It can be removed from either. */
function unlinkOthers(transaction: Transaction, task: Task, { removeRelated = [] }: Edit): void {
  for (const typed of removeRelated) {
    const other = transaction.backlog.graph.get(idMeant(transaction.backlog, typed));
    if (other && !other.archived)
      transaction.update(other, { fields: { related: other.related.filter((id) => id !== task.id) } });
  }
}

function fieldsFor(backlog: Backlog, task: Task, edit: Edit): Partial<Fields> {
  const plain = plainFields(backlog, edit);
  const dependencies = edit.addDependencies?.map((id) => requireTask(backlog, id).id);
  return {
    ...(edit.title === undefined ? {} : { title: validTitle(edit.title) }),
    ...(edit.status === undefined ? {} : { status: validStatus(backlog.settings, edit.status) }),
    ...(edit.parent === undefined ? {} : { parent: validParent(backlog, task, edit.parent) }),
    ...plain,
    ...linkFields(backlog, task, edit),
    labels: adjust(plain.labels ?? task.labels, edit.addLabels, edit.removeLabels),
    assignee: adjust(plain.assignee ?? task.assignee, edit.addAssignees, edit.removeAssignees),
    files: adjust(plain.files ?? task.files, edit.addFiles, edit.removeFiles, String),
    stages: adjust(plain.stages ?? task.stages, edit.addStages, edit.removeStages),
    verify: adjust(plain.verify ?? task.verify, edit.addVerify, edit.removeVerify, String),
    dependencies: adjust(task.dependencies, dependencies, edit.removeDependencies, (id) => idMeant(backlog, id)),
  };
}

function textsFor(task: Task, edit: Edit): Partial<Record<TextField, string>> {
  const texts: Partial<Record<TextField, string>> = {};
  for (const field of TEXT_FIELDS) if (edit[field] !== undefined) texts[field] = cleanText(edit[field]);
  const addition = cleanText(edit.appendNotes ?? '');
  if (addition !== '') texts.notes = [texts.notes ?? task.notes, addition].filter(Boolean).join('\n\n');
  return texts;
}

function criteriaFor(
  task: Task,
  { addCriteria = [], removeCriteria = [], rewordCriteria = [] }: Edit,
): CriteriaPatch | undefined {
  const remove = [...new Set(removeCriteria)].map((number) => requireCriterion(task, number).number);
  const reword = rewordCriteria
    .map(({ number, text }) => ({ number, text: requiredLine('criterion', text) }))
    .filter(({ number, text }) => requireCriterion(task, number).text !== text && !remove.includes(number));
  const staying = task.criteria.filter(
    ({ number }) => !remove.includes(number) && !reword.some((each) => each.number === number),
  );
  const add = distinct(addCriteria, String).filter((text) => !staying.some((criterion) => criterion.text === text));
  return add.length + remove.length + reword.length > 0 ? { add, remove, reword } : undefined;
}

/** A task with every change made but that of its status. */
interface Edited {
  before: Task;
  task: Task;
  status: string;
  state: State;
}

function editOne(transaction: Transaction, session: Session, id: string, edit: Edit, { precondition }: EditOptions): Edited {
  const { backlog } = transaction;
  const task = requireLiveTask(backlog, id);
  precondition?.(task);
  checkToken(backlog, task, session);
  const { status = task.status, ...fields } = fieldsFor(backlog, task, edit);
  const state = stateOf(backlog.settings, status) ?? task.state;
  if (session.actor.kind === 'agent') {
    if (!sameValue(fields.assignee, task.assignee)) checkAgentMayReassign(backlog, task, session);
    if (status !== task.status) checkAgentMayMove(backlog, task, state, session);
    if (state === 'cancelled' && task.state !== state && cleanText(edit.reason ?? '') === '') {
      throw new BacklogError(
        'invalid',
        `Cancelling ${task.id} needs a reason, which a person will read.`,
        'Repeat the call with "reason".',
      );
    }
  }

  const texts = textsFor(task, edit);
  const edited = transaction.update(task, {
    fields,
    texts,
    criteria: criteriaFor(task, edit),
    activity: replacedTexts(task, texts, session.actor),
  });
  unlinkOthers(transaction, task, edit);
  const related = edited.parent !== task.parent || edited.dependencies.some((each) => !task.dependencies.includes(each));
  if (related) checkRelations(transaction.backlog, edited, backlog.graph);
  return { before: task, task: recordEasings(transaction, session.actor, backlog, task, edited), status, state };
}

function warnOfConsequences(session: Session, backlog: Backlog, before: Task, after: Task): void {
  const { store, actor } = session;
  // The gate reads the file in the holder's checkout.
  const elsewhere = workedElsewhere(backlog, after);
  if (elsewhere !== undefined && !sameValue(requirementsOf(backlog, before), requirementsOf(backlog, after)))
    store.warn(`The new terms do not apply to the work in hand. ${elsewhere}`);
  if (unreviewedEasings(after).length > unreviewedEasings(before).length)
    store.warn(`This makes ${after.id} easier after its work began, so it will end in review by a person.`);
  if (unblocking(before, after.state, actor).length > 0)
    store.warn(`${after.id} waited for a person, who is shown that you unblocked it.`);
  const replacement = replacementWarning(before, after, actor);
  if (replacement !== undefined) store.warn(replacement);
  warnOfUnapproved(
    session,
    after.verify.filter((command) => !before.verify.includes(command)),
  );
}

/** Makes the same edit to each task, all or nothing. */
export function editTasks(session: Session, ids: readonly string[], edit: Edit, options: EditOptions = {}): Promise<Task[]> {
  return session.store.write(session.actor, (transaction) => {
    const results = [...new Set(ids.map((id) => idMeant(transaction.backlog, id)))].map((id) =>
      editOne(transaction, session, id, edit, options),
    );
    // Statuses go last, so that the gate judges each task as this edit leaves it, and tasks finished together count as finished.
    const finishing = results.filter(({ task, state }) => state === 'done' && task.state !== 'done').map(({ task }) => task);
    const completions = personsCompletions(transaction.backlog, session.actor, finishing, options.override ?? false);
    const reason = cleanText(edit.reason ?? '');
    const changes = results.map(({ before, task, status, state }) => {
      const kind = status === task.status ? 'reason' : state === 'cancelled' || state === 'blocked' ? state : 'note';
      const after = transaction.update(transaction.current(task), {
        fields: { status },
        activity: [
          ...(reason === '' ? [] : [{ kind, text: reason }]),
          ...unblocking(task, state, session.actor),
          ...(completions.get(task) ?? []),
        ],
      });
      return { before, after: settleClaim(transaction, before, after) };
    });
    for (const { before, after } of changes) warnOfConsequences(session, transaction.backlog, before, after);
    for (const { before, after } of changes)
      if (before.state === 'review' && after.state === 'done') clearDependants(transaction, after);
    flagDependants(transaction, changes);
    for (const [id, ordinal] of options.ordinals ?? [])
      transaction.update(requireTask(transaction.backlog, id), { fields: { ordinal } });
    const edited = changes.map(({ after }) => transaction.current(after));
    transaction.label = `Edit ${nameTasks(edited)}`;
    return edited;
  });
}
