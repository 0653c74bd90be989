import { BacklogError } from '../../basics/errors';
import { withCommas } from '../../basics/text';
import { FIELD_NAMES } from '../../format/fields';
import { LIMITS, megabytes } from '../../tasks/model/limits';
import type { TaskChange } from '../../tasks/model/patch';
import type { Task } from '../../tasks/model/task';

const lengthOf = (value: unknown): number => (Array.isArray(value) ? value.length : 0);

/** Refuses what is too large before any work is done on it. A list that is too long already may still shrink. */
export function checkLimits({ fields = {}, texts = {}, criteria, evidence = [], activity = [] }: TaskChange, task?: Task): void {
  const lengths = [
    ...FIELD_NAMES.map((name) => ({ name, now: lengthOf(fields[name]), before: lengthOf(task?.[name]) })),
    { name: 'criteria', now: criteria?.add?.length ? criteria.add.length + (task?.criteria.length ?? 0) : 0, before: 0 },
  ];
  const list = lengths.find(({ now, before }) => now > LIMITS.listItems && now > before);
  if (list)
    throw new BacklogError(
      'invalid',
      `"${list.name}" can have at most ${withCommas(LIMITS.listItems)} items, not ${withCommas(list.now)}.`,
    );
  for (const [name, text] of Object.entries(texts))
    if (text.length > LIMITS.fileBytes)
      throw new BacklogError('invalid', `The ${name} is too long: a task file can hold at most ${megabytes(LIMITS.fileBytes)}.`);
  // Entries from a tracker, and old texts that are kept, are not the caller's to shorten.
  const entry = [...evidence, ...activity].find(
    (each) => !('actor' in each) && each.kind !== 'replaced' && each.text.length > LIMITS.entryCharacters,
  );
  if (entry)
    throw new BacklogError(
      'invalid',
      `One note, summary or piece of evidence can have at most ${withCommas(LIMITS.entryCharacters)} characters, not ${withCommas(entry.text.length)}.`,
      'Put the text in a file, and name that file.',
    );
}
