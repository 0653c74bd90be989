import { isLesson } from '../../tasks/activity/notes';
import type { Entry } from '../../tasks/model/task';
import { decode, encode } from '../encoding';
import { editText, textOf, toLf, type Line } from '../splices';
import { commentEntriesIn } from './comments';
import { entriesIn } from './entries';
import { findSection } from './outline';
import { outlineOfFile } from './sectionEdit';

const KEPT_NOTES = 10;
/** However few they are, the notes that stay must leave room. */
const KEPT_CHARACTERS = 500_000;

/** No rule depends on these. */
const isChatter = ({ kind }: Entry): boolean => ['note', 'checkpoint', 'replaced'].includes(kind);

/** The entries that a task can do without: all but its latest notes and checkpoint, and those of a schedule's earlier rounds. */
function oldEntries(text: string): Line[][] {
  const outline = outlineOfFile(text);
  return [entriesIn(findSection(outline, 'activity')), commentEntriesIn(findSection(outline, 'comments'))].flatMap((all) => {
    const round = all.findLastIndex(({ entry }) => entry.kind === 'repeated');
    const checkpoint = all.findLast(({ entry }) => entry.kind === 'checkpoint');
    let characters = 0;
    const latest = all
      .filter(({ entry }) => isChatter(entry))
      .slice(-KEPT_NOTES)
      .reverse();
    const kept = new Set([checkpoint, ...latest.filter(({ entry }) => (characters += entry.text.length) <= KEPT_CHARACTERS)]);
    const isOld = ({ entry }: (typeof all)[number], index: number): boolean =>
      isChatter(entry) || (index > 0 && index < round && !isLesson(entry.kind));
    return all.filter((each, index) => !kept.has(each) && isOld(each, index)).map(({ source }) => source);
  });
}

/** The file without its old activity, and that activity as it stood. */
export function withoutOldActivity(bytes: Uint8Array): { rest: Buffer; moved: string; count: number } {
  const { text: raw, encoding } = decode(bytes);
  const old = oldEntries(toLf(raw));
  const rest = editText(raw, [
    () => old.map((lines) => ({ start: lines[0]?.start ?? 0, end: lines.at(-1)?.end ?? 0, text: '' })),
  ]);
  return { rest: encode(rest, encoding), moved: old.map((lines) => `${textOf(lines)}\n`).join(''), count: old.length };
}
