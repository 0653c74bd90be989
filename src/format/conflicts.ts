import { decode, encode } from './encoding';
import { editText, type Splice } from './splices';
import { keyForm } from './yaml/keys';

/*
 * Two branches that both touch a task nearly always conflict in the same two places: the updated time, and the end
 * of the activity. Neither needs a person's judgement.
 */

const HUNK = /(?<=^|\n)<{7} [^\n]*\n([^]*?)(?:(?<=\n)\|{7}[^\n]*\n[^]*?)?(?<=\n)={7}\n([^]*?)(?<=\n)>{7} [^\n]*\n/g;
const ENTRIES = /^(?:- \d{4}-\d\d-\d\dT\S+ \| [^\n]*\n(?: {4}[^\n]*\n|\n)*)+$/;

const split = (text: string, starts: RegExp): string[] => text.split(starts).filter(Boolean);

function mergeEntries(ours: string, theirs: string): string | undefined {
  if (!ENTRIES.test(ours) || !ENTRIES.test(theirs)) return undefined;
  const [mine, others] = [ours, theirs].map((side) => split(side, /(?<=\n)(?=- )/));
  const all = [...(mine ?? []), ...(others ?? []).filter((entry) => !mine?.includes(entry))];
  return all.sort((a, b) => a.slice(2, 22).localeCompare(b.slice(2, 22))).join('');
}

/** Keeps the later updated time, and keys that only one side has. */
function mergeKeys(ours: string, theirs: string): string | undefined {
  const merged = new Map<string, string>();
  for (const line of split(ours + theirs, /(?<=\n)/)) {
    const key = /^(\w+): \S/.exec(line)?.[1];
    const other = key && merged.get(key);
    if (key === undefined || (other && other !== line && !keyForm(key).startsWith('updated'))) return undefined;
    merged.set(key, other && other > line ? other : line);
  }
  return [...merged.values()].join('');
}

/** The file with every conflict resolved, or nothing if one of them is a real disagreement. */
export function resolveConflicts(bytes: Uint8Array): Buffer | undefined {
  const { text: raw, encoding } = decode(bytes);
  let unresolved = false;
  const resolve = (text: string): Splice[] => {
    const frontMatterEnd = text.indexOf('\n---\n');
    return [...text.matchAll(HUNK)].map(({ 0: hunk, 1: ours = '', 2: theirs = '', index }) => {
      const merged = index < frontMatterEnd ? mergeKeys(ours, theirs) : mergeEntries(ours, theirs);
      unresolved ||= merged === undefined;
      return { start: index, end: index + hunk.length, text: merged ?? '' };
    });
  };
  const resolved = editText(raw, [resolve]);
  return unresolved || resolved === raw ? undefined : encode(resolved, encoding);
}
