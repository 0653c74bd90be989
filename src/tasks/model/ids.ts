/** How a backlog writes its ids: `T03.01`, or `TASK-3.1`. */
export interface IdStyle {
  prefix: string;
  /** Digits of the first number, and of those after it. */
  padding: readonly [number, number];
  /** Ids that a file pads otherwise, as that file spells them. */
  exceptions?: Readonly<Record<string, string>>;
}

export const NATIVE_IDS: IdStyle = { prefix: 'T', padding: [2, 2] };

const NUMBERED = /^(?:([A-Z]+-)|T)?(\d{1,30}(?:\.\d{1,30})*)$/;

function partsOf(typed: string): { prefix: string | undefined; numbers: string[] } | undefined {
  const [, prefix, digits] = NUMBERED.exec(typed.trim().toUpperCase()) ?? [];
  return digits === undefined ? undefined : { prefix, numbers: digits.split('.').map((each) => each.replace(/^0+(?=.)/, '')) };
}

/**
 * Every id inside the program is in its shown form, so ids compare with `===`. Numbers stay text: `01.10` and `1.1`
 * are different tasks. An id of any other shape is only put in capitals.
 */
export function normalizeId({ prefix, padding, exceptions }: IdStyle, typed: string): string {
  const parts = partsOf(typed);
  if (!parts || (parts.prefix && prefix === NATIVE_IDS.prefix)) return typed.trim().toUpperCase();
  const numbers = parts.numbers.map((number, index) => number.padStart(padding[index === 0 ? 0 : 1], '0'));
  const id = (parts.prefix ?? prefix) + numbers.join('.');
  return exceptions?.[id] ?? id;
}

/** The id that a reference means. Backlog.md leaves references saying `task-3` when the project changes its prefix. */
export function referencedId(style: IdStyle, typed: string): string {
  return normalizeId(style, style.prefix === NATIVE_IDS.prefix ? typed : typed.replace(/^\s*task-(?=\d)/i, ''));
}

/** Whether typed text could mean this id, where the backlog's style is not at hand. */
export function couldMean(typed: string, id: string): boolean {
  const [wanted, own] = [partsOf(typed), partsOf(id)];
  if (!wanted || !own) return typed.trim().toUpperCase() === id;
  return (
    wanted.numbers.join() === own.numbers.join() &&
    (wanted.prefix === own.prefix || (own.prefix !== 'DRAFT-' && [undefined, 'TASK-'].includes(wanted.prefix)))
  );
}

export function isNumbered({ prefix }: IdStyle, id: string): boolean {
  return id.startsWith(prefix) && /^\d+(\.\d+)*$/.test(id.slice(prefix.length));
}

/** An id comes from a file that anyone may have written, and can be as odd as `../x`. */
export function safeId(id: string): string {
  return id.replace(/[^\p{L}\p{N}.]+|\.{2,}/gu, '-').replace(/^[-.]+|[-.]+$/g, '') || 'task';
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/** Numbers go by their value. `Intl.Collator` does that too, but takes longer to set up than this takes to sort 10,000 ids. */
export function compareIds(a: string, b: string): number {
  let i = 0;
  let j = 0;
  while (i < a.length && j < b.length) {
    if (!isDigit(a.charCodeAt(i)) || !isDigit(b.charCodeAt(j))) {
      const difference = a.charCodeAt(i++) - b.charCodeAt(j++);
      if (difference !== 0) return difference;
      continue;
    }
    while (a.charCodeAt(i) === 48) i++;
    while (b.charCodeAt(j) === 48) j++;
    let difference = 0;
    for (; isDigit(a.charCodeAt(i)) && isDigit(b.charCodeAt(j)); i++, j++) difference ||= a.charCodeAt(i) - b.charCodeAt(j);
    difference = Number(isDigit(a.charCodeAt(i))) - Number(isDigit(b.charCodeAt(j))) || difference;
    if (difference !== 0) return difference;
  }
  return a.length - i - (b.length - j);
}

/** The highest number ever used under each prefix: `T` for the top level, `T03.` for the subtasks of T03. */
export type IdCounters = Map<string, bigint>;

export function countId(counters: IdCounters, style: IdStyle, id: string): void {
  if (!isNumbered(style, id)) return;
  let { prefix } = style;
  for (const segment of id.slice(prefix.length).split('.')) {
    const number = BigInt(segment);
    if (number > (counters.get(prefix) ?? 0n)) counters.set(prefix, number);
    prefix += `${segment}.`;
  }
}

export function takeNextId(counters: IdCounters, style: IdStyle, parent: string | undefined): string {
  const prefix = parent !== undefined && isNumbered(style, parent) ? `${parent}.` : style.prefix;
  const next = (counters.get(prefix) ?? 0n) + 1n;
  counters.set(prefix, next);
  return normalizeId(style, `${prefix}${next}`);
}

/** Words in prose that may be ids. Only the backlog can say whether they are. */
export const ID_IN_TEXT = /(?<![\w./-])(?:T(?=\d\d)|[A-Za-z]{2,20}-)\d+(?:\.\d+)*(?![\w/]|-\w)/g;
