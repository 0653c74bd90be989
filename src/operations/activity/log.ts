import { BacklogError } from '../../basics/errors';
import { cleanLine } from '../../basics/text';
import { checkpointText } from '../../tasks/activity/checkpoints';
import { guarded } from '../../tasks/activity/labelledLines';
import { activeHold, bearsHolderName, checkToken, isHolder, requireHolder } from '../../tasks/claims/claims';
import type { Backlog } from '../../tasks/model/backlog';
import type { Note } from '../../tasks/model/documents';
import type { Task } from '../../tasks/model/task';
import { heldTasks } from '../../tasks/status/progress';
import { recordCheckpoint } from '../proof/taskChange';
import type { Session } from '../session';
import { distinct, oneOf, requiredText, requireLiveTask } from '../values';
import { treeOf } from './drift';
import { addNote } from './notes';

export const LOG_KINDS = ['note', 'checkpoint', 'decision', 'learning'] as const;

export interface LogInput {
  id?: string | undefined;
  kind: (typeof LOG_KINDS)[number];
  text: string;
  next?: string | undefined;
  stage?: string | undefined;
  refs?: readonly string[] | undefined;
}

function heldBy(backlog: Backlog, session: Session): Task[] {
  return heldTasks(backlog).flatMap(({ task, hold }) =>
    (session.token === undefined ? bearsHolderName(task, hold, session.actor) : isHolder(task, hold, session)) ? task : [],
  );
}

function validStage(task: Task, typed: string): string | undefined {
  if (cleanLine(typed) === '') return undefined;
  return task.stages.length === 0
    ? cleanLine(typed)
    : (task.stages.find((stage) => stage === typed) ?? oneOf(`stage of ${task.id}`, task.stages, typed));
}

/** Adds to a task's activity. A checkpoint also records the branch, the commit and the changed files. */
export async function logEntry(
  session: Session,
  id: string,
  { kind, text, next = '', stage = '', refs = [] }: LogInput,
): Promise<Task> {
  const { store, actor } = session;
  const said = requiredText('text', text);
  if (stage !== '' && kind !== 'checkpoint') throw new BacklogError('invalid', 'Only a checkpoint has a stage.');
  const before = kind === 'checkpoint' ? await store.read() : undefined;
  const tree = before && (await treeOf(store, before, requireLiveTask(before, id)));
  const logged = await store.write(actor, (transaction) => {
    const task = requireLiveTask(transaction.backlog, id);
    checkToken(transaction.backlog, task, session);
    // A checkpoint is what the next holder resumes from, so on a held task only the holder's counts.
    if (kind === 'checkpoint' && actor.kind === 'agent' && activeHold(transaction.backlog, task))
      requireHolder(transaction.backlog, task, session);
    const { snapshots } = transaction.backlog;
    if (kind === 'checkpoint' && snapshots.has(task.id))
      transaction.setSnapshots([...snapshots].filter(([other]) => other !== task.id));
    transaction.label = `Add a ${kind} to ${task.id}`;
    const progress = {
      text: kind === 'checkpoint' ? guarded(said) : said,
      next: cleanLine(next),
      stage: validStage(task, stage),
      refs: distinct(refs, String),
      tree,
    };
    return transaction.update(task, {
      activity: [{ kind, text: checkpointText(progress) }],
    });
  });
  if (before) await recordCheckpoint(store, before, logged);
  return logged;
}

/**
 * Without an id, a checkpoint or note goes to the one task that the caller holds. A decision or learning, and the note
 * of somebody who holds nothing, is the project's.
 */
export async function logToTaskOrProject(session: Session, input: LogInput): Promise<Task | Note> {
  const { id, kind, text, next, refs = [] } = input;
  if (id !== undefined) return logEntry(session, id, input);
  const [held, ...others] = heldBy(await session.store.read(), session);
  if (kind !== 'checkpoint' && (kind !== 'note' || (!held && session.token === undefined))) {
    const whole = checkpointText({ text: requiredText('text', text), next, refs: [...refs] });
    return addNote(session, {
      kind: kind === 'note' ? 'context' : kind,
      text: whole,
      tasks: held && others.length === 0 ? [held.id] : [],
    });
  }
  if (held && others.length === 0) return logEntry(session, held.id, input);
  throw new BacklogError(
    'invalid',
    `You hold ${held ? 'several tasks' : 'no task'}.`,
    'Give the "id" of the task that this is about.',
  );
}
