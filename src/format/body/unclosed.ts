import { lineAt } from '../formatError';
import { toLf } from '../splices';
import { unclosedLists } from './criteria';
import { outlineOfFile } from './sectionEdit';

/** The lines that open a code fence or a pair of markers which is never closed. */
export function unclosedIn(raw: string): { line: number; opening: string }[] {
  const text = toLf(raw);
  const outline = outlineOfFile(text);
  return [outline.dangling ?? [], unclosedLists(outline)]
    .flat()
    .map((each) => ({ line: lineAt(text, each.start), opening: each.text.trim() }));
}
