import { stateOf, statusFor, statusMeant } from '../../tasks/model/settings';
import { isParked } from '../../tasks/model/synonyms';
import type { Dialect } from '../dialects/dialect';
import { knownPriority } from '../fields';
import type { Line, Range } from '../splices';
import { referenceIn } from './names';

// What the value of such a line means. Each reading says which part of the line it rests on, so that an edit can replace just that.

export interface Reading extends Range {
  value: string;
}

const WORD = /[\p{L}\p{N}][\p{L}\p{N}']*/gu;
/** Where a remark begins, as in `In Progress (4 of 8)` or `High - customers wait`. */
const REMARK = /[(,;:|[]|\.(\s|$)|\s[-–—]|[–—]/;

/** The longest run of opening words that has a meaning, with the symbols and emphasis around it. */
function openingWords({ text, start }: Line, meaningOf: (words: string) => string | undefined): Reading | undefined {
  const lead =
    /^(?:~~[^~]*~~|\[x\]|[^\p{L}\p{N}])*(?:(?:fully|implementation|task|100%) +(?=complete|done|implemented))?/iu.exec(text)?.[0]
      .length ?? 0;
  const clause = text.slice(lead).split(REMARK)[0] ?? '';
  for (const word of [...clause.matchAll(WORD)].slice(0, 4).reverse()) {
    const end = lead + word.index + word[0].length;
    const value = meaningOf(text.slice(lead, end));
    const trail = /^[*_`]*(?: *[\p{Extended_Pictographic}\ufe0f]+)?[*_`]*/u.exec(text.slice(end))?.[0].length ?? 0;
    if (value === undefined) continue;
    // As in `P1 (High)`.
    const [again = '', words = ''] = /^ *\(([^()]{1,20})\)/.exec(text.slice(end + trail)) ?? [];
    return { value, start, end: start + end + trail + (meaningOf(words) === undefined ? 0 : again.length) };
  }
  return undefined;
}

const PARTLY = /\b(partial|partly|mostly|almost|phase|except|pending|awaiting)|(?<!\d)\d\d? ?%/i;

export function statusIn({ settings }: Dialect, line: Line): Reading | undefined {
  const reading = openingWords(line, (words) => {
    const status = statusMeant(settings, words);
    return status !== undefined && isParked(words) ? words : status;
  });
  if (!reading) return /^[*_ ]*✅[*_ ]*$/u.test(line.text) ? { ...line, value: statusFor(settings, 'done') } : undefined;
  const isQualified =
    stateOf(settings, reading.value) === 'done' && (line.text.startsWith('[ ]') || PARTLY.test(line.text.split(REMARK)[0] ?? ''));
  return isQualified ? undefined : reading;
}

/** For a line such as `Phase 1 Complete`. Work whose status is not understood must not be handed out as new. */
export function guessedStatus({ settings }: Dialect, { text }: Line): string {
  if (/\bnot\b|^\[ \]/i.test(text) && /\b(started|begun|implemented|done|complete)/i.test(text))
    return statusFor(settings, 'todo');
  return statusFor(settings, /\b(complete|done|progress|implemented)|%/i.test(text) ? 'in-progress' : 'draft');
}

export const priorityIn = ({ spelling }: Dialect, line: Line): Reading | undefined =>
  openingWords(line, (words) => knownPriority(spelling, words));

const BEFORE_REFERENCE = /^(?:\[[ x]\] +)?[^\p{L}\p{N}#]*(?:(?:requires|needs|after|depends on|blocked by):? +[*_`[]*)?/iu;
const SEPARATOR = /(?:[,;&+]| and )(?![^(]*\))/g;

/** `Tasks 4-6` as `Task 4`, `Task 5` and `Task 6`. */
function spelledOut(text: string): string[] {
  const [, stem = '', first, last] = /^tasks ((?:\d+\.)*)(\d{1,6}) ?(?:[-–]|to|through) ?\1?(\d{1,6})\b/i.exec(text) ?? [];
  const count = Number(last) - Number(first) + 1;
  return count > 0 && count <= 100 ? Array.from({ length: count }, (_, index) => `Task ${stem}${Number(first) + index}`) : [text];
}

/** The tasks that open the line, or a part of it between commas. Each reading covers its whole part. */
export function referencesIn(dialect: Dialect, own: string, { text, start }: Line): Reading[] {
  if (/^\P{L}*(none|no |n\/a)/iu.test(text)) return [];
  const readings: Reading[] = [];
  let from = 0;
  for (const { index, 0: separator } of [...text.matchAll(SEPARATOR), { index: text.length, 0: '' }]) {
    const part = text.slice(from, index);
    const range = { start: start + from + part.search(/\S/), end: start + from + part.trimEnd().length };
    for (const each of spelledOut(part.replace(BEFORE_REFERENCE, ''))) {
      const id = referenceIn(dialect, own, each);
      if (id !== undefined) readings.push({ value: id, ...range });
    }
    from = index + separator.length;
  }
  return readings;
}
