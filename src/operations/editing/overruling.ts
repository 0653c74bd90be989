import type { NewEntry } from '../../tasks/model/patch';
import { sameName, TEXT_FIELDS, type Actor, type State, type Task, type TextField } from '../../tasks/model/task';
import { blockedReason } from '../../tasks/status/needsPerson';

// An agent may undo what somebody else has written or decided, but not unseen.

function isSoleAuthor(task: Task, field: TextField, { name }: Actor): boolean {
  const kinds = field === 'description' ? [field, 'created', 'proposed', 'imported'] : [field];
  const entries = task.activity.filter(({ kind }) => kinds.includes(kind));
  // A text whose first entry is not its writing was typed into the file.
  const isOnRecord = field === 'description' || entries[0]?.text === 'written';
  return entries.length > 0 && isOnRecord && entries.every(({ actor }) => actor?.kind === 'agent' && sameName(actor.name, name));
}

function erasedFields(task: Task, texts: Partial<Record<TextField, string>>, actor: Actor): TextField[] {
  if (actor.kind !== 'agent') return [];
  return TEXT_FIELDS.filter((field) => texts[field]?.includes(task[field]) === false && !isSoleAuthor(task, field, actor));
}

/** The entries that keep what an agent's new texts erase of other people's. */
export function replacedTexts(task: Task, texts: Partial<Record<TextField, string>>, actor: Actor): NewEntry[] {
  return erasedFields(task, texts, actor).map((field) => ({ kind: 'replaced', text: `The ${field} before:\n${task[field]}` }));
}

export function replacementWarning(before: Task, after: Task, actor: Actor): string | undefined {
  const fields = erasedFields(before, after, actor);
  const advice = fields.includes('notes') ? ' To add to notes, use --append-notes.' : '';
  return fields.length === 0
    ? undefined
    : `This replaced the ${fields.join(' and ')} that somebody else wrote on ${after.id}. The old text is kept in the activity.${advice}`;
}

/** The entry that shows a person that an agent has taken a task out of their hands. */
export function unblocking(task: Task, state: State, actor: Actor): NewEntry[] {
  if (actor.kind !== 'agent' || task.state !== 'blocked' || state === 'blocked' || state === 'cancelled') return [];
  return [
    {
      kind: 'unblocked',
      text: [`${actor.name} unblocked it while it waited for a person`, blockedReason(task)].filter(Boolean).join(': '),
    },
  ];
}
