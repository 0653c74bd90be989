import type { BodySection, Outline } from '../body/outline';
import { isWrappedFrom } from '../body/wrapping';
import type { Line } from '../splices';

// Where a file states fields in its text: `**Status**: Done` near its top, or `Done` under a `## Status` heading.

export const LINE_FIELDS = ['status', 'priority', 'parent', 'dependencies'] as const;
export type LineField = (typeof LINE_FIELDS)[number];

export interface FieldLine {
  /** What follows the label. It may be empty. */
  value: Line;
  /** The items of a list that follows it. */
  items: Line[];
  /** The label is bold or a heading, so the line is no sentence that happens to start with that word. */
  marked: boolean;
}

const LABELS: Record<LineField, RegExp> = {
  status: /^(current |task )?status$/i,
  priority: /^priority$/i,
  parent: /^parent( task| epic| id)?$/i,
  dependencies: /^(dependencies|dependency|depends on|blocked by)$/i,
};

/** A bold label of any name, one of ours in plain text, or one of ours in a table's first column. */
const LABEL =
  /(?<=^|\s)(?:(\*\*|__)([a-z][a-z ]{1,25}?)(\1 ?:|:\1|:)|[*_]?(status|priority|parent|dependencies|depends on|blocked by)[*_]? ?:[*_]?|^\| *(?:\*\*)?([a-z ]{6,20}?):?(?:\*\*)? *\|)[ \t]*/gi;
const ABOUT_THE_TASK = /^\P{L}*(task )?(metadata|meta|information|info|details|overview|summary)\P{L}*$/iu;
const BULLET = /^[ \t]{0,8}(?:[-*+]|\d+[.)])[ \t]+/;
/** Longer lines are prose. */
const LONGEST = 2000;

const fieldNamed = (label: string): LineField | undefined =>
  LINE_FIELDS.find((field) => LABELS[field].test(label.replace(/^\P{L}+|[:* ]+$/gu, '')));

const restOf = (line: Line, from: number, length = line.text.trimEnd().length - from): Line => ({
  start: line.start + from,
  end: line.start + from + Math.max(length, 0),
  text: line.text.slice(from, from + length),
});

/** An item that is a labelled line of its own, and no deeper than the label, belongs to the list that the label is in. */
function listAfter(lines: readonly Line[], index: number): Line[] {
  const first = lines.findIndex((line, at) => at > index && line.text.trim() !== '');
  const rest = first === -1 ? [] : lines.slice(first);
  const isItem = ({ text }: Line): boolean =>
    BULLET.test(text) && !/^[-*+] +\*\*[a-z ]+(\*\*:|:\*\*)/i.test(text) && text.length < LONGEST;
  const stop = rest.findIndex((line) => !isItem(line));
  return stop === -1 ? rest : rest.slice(0, stop);
}

/** What stands under a lower heading is about something else, such as one phase of the work. */
function ownLines({ lines }: BodySection): Line[] {
  const stop = lines.findIndex(({ text, literal }) => !literal && /^#{3,6} /.test(text));
  return lines.slice(0, stop === -1 ? undefined : stop).filter(({ literal }) => !literal);
}

/** A line that a formatter has wrapped is one line again. Its places in the file stay the same. */
function unwrapped(lines: readonly Line[]): Line[] {
  const joined: Line[] = [];
  lines.forEach((line, index) => {
    const [last, above] = [joined.at(-1), lines[index - 1]];
    const carriesOn =
      last && above?.end === line.start && (isWrappedFrom(above.text, line.text) || /^ +[^\s*+\d-]/.test(line.text));
    if (carriesOn && last.text.length < LONGEST)
      joined[joined.length - 1] = { ...last, end: line.end, text: `${last.text} ${line.text}` };
    else joined.push(line);
  });
  return joined;
}

/** Each label of a line with its value, which runs up to the next label. */
function labelledIn(line: Line): { field: LineField | undefined; value: Line; marked: boolean }[] {
  const labels = line.text.length < LONGEST ? [...line.text.matchAll(LABEL)] : [];
  const opensLine = /^(?:> *)?(?:[-*+] +)?$/.test(line.text.slice(0, labels[0]?.index));
  return labels.flatMap(({ 0: label, 1: bold, 2: boldName, 3: closing, 4: plainName, 5: cellName, index }, place) => {
    if (plainName !== undefined && !opensLine) return [];
    const from = index + label.length;
    const [typed = ''] = line.text.slice(from, labels[place + 1]?.index).split(closing === ':' ? (bold ?? '') : / \|(?: |$)|\|$/);
    const value = restOf(line, from, typed.replace(/[\s|·•\\]+$/, '').length);
    return { field: fieldNamed(boldName ?? plainName ?? cellName ?? ''), value, marked: plainName === undefined };
  });
}

/** The first place for each field. */
export function fieldLinesOf({ preamble, sections }: Outline): Partial<Record<LineField, FieldLine>> {
  const found: Partial<Record<LineField, FieldLine>> = {};
  for (const section of [preamble, ...sections]) {
    const [heading = '', afterColon] = section.heading.slice(0, LONGEST).split(/:[ \t]*(?=\S)(.*)/);
    const headed = section.name === undefined ? fieldNamed(heading) : undefined;
    if (section !== preamble && !headed && !ABOUT_THE_TASK.test(heading)) continue;
    if (headed && afterColon) {
      const start = section.start - 1 - afterColon.length;
      found[headed] ??= { value: { start, end: start + afterColon.length, text: afterColon }, items: [], marked: true };
    }
    const lines = unwrapped(ownLines(section).map((line) => ({ ...line, text: line.text.replaceAll('\u00a0', ' ') })));
    lines.forEach((line, index) => {
      // A table's header row names columns, and gives no value.
      if (/^#|^[| :-]+$/.test(line.text) || /^\|[| :-]+$/.test(lines[index + 1]?.text ?? '')) return;
      for (const { field, value, marked } of labelledIn(line))
        if (field) found[field] ??= { value, marked, items: value.text === '' ? listAfter(lines, index) : [] };
    });
    const first = lines.find(({ text }) => text.trim() !== '');
    if (!headed || !first || first.text.length >= LONGEST) continue;
    const items = headed === 'dependencies' || BOX.test(withoutBullet(first).text) ? listAfter(lines, -1) : [];
    found[headed] ??= { value: items.length > 0 ? restOf(first, 0, 0) : withoutBullet(first), items, marked: true };
  }
  return found;
}

export const BOX = /^\[([ x])\] */i;

export const withoutBullet = (line: Line): Line => restOf(line, BULLET.exec(line.text)?.[0].length ?? 0);

/** What the line gives as its one value. In a list of boxes, that is the last that is ticked. */
export function chosenValue({ value, items }: FieldLine): Line {
  const ticked = items.map(withoutBullet).findLast(({ text }) => /^\[x\]/i.test(text));
  return ticked ?? value;
}
