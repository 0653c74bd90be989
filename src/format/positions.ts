import type { Fields } from '../tasks/model/task';
import type { Dialect } from './dialects/dialect';
import { FIELD_NAMES, keysOf } from './fields';
import { lineAt } from './formatError';
import { lineOfKey } from './frontMatter';
import { toLf } from './splices';
import { keyForm } from './yaml/keys';

// Where things stand in the text of a task file, for diagnostics and completion. Lines count from 1.

/** In the front matter, or failing that wherever the key first stands, such as under Tracking. */
export function lineOfField({ spelling }: Dialect, raw: string, field: keyof Fields | 'id'): number | undefined {
  const text = toLf(raw);
  return lineOfKey(text, { start: 0, end: text.length }, field === 'id' ? [field] : keysOf(spelling, field));
}

/** The lines between the `---` lines. Front matter that is still being typed runs to the end. */
export function frontMatterLines(raw: string): { first: number; last: number } | undefined {
  const text = toLf(raw);
  const opening = /^\s*---[ \t]*\n/.exec(text)?.[0];
  if (opening === undefined) return undefined;
  const closing = text.indexOf('\n---', opening.length - 1);
  return { first: lineAt(text, opening.length), last: lineAt(text, closing === -1 ? text.length : closing) };
}

export function fieldOfKey({ spelling }: Dialect, key: string): keyof Fields | undefined {
  return FIELD_NAMES.find((name) => keysOf(spelling, name).some((each) => keyForm(each) === keyForm(key)));
}
