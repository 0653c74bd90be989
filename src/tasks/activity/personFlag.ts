import type { NewEntry } from '../model/patch';
import type { Entry, Task } from '../model/task';

// Anyone in an agent's shell can say --person. It is believed, and noted, and is never taken for a second pair of eyes.

const FLAG: NewEntry = { kind: 'as-person', text: 'with --person' };

/** Puts the note straight after the entry that it bears on. */
export function withPersonFlag<Each extends NewEntry>(entries: readonly Each[]): (Each | NewEntry)[] {
  const judged = entries.findIndex(({ kind }) => kind === 'approved' || kind === 'completed');
  const at = judged === -1 ? 0 : judged + 1;
  return entries.length === 0 ? [] : [...entries.slice(0, at), FLAG, ...entries.slice(at)];
}

export function hasPersonFlag({ activity }: Task, entry: Entry): boolean {
  return activity[activity.indexOf(entry) + 1]?.kind === FLAG.kind;
}
