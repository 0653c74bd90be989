import type { BodySection, Outline } from '../body/outline';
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

const LABELLED = /^((?:[-*+] +)?([*_]{0,2})([a-z ]{6,20}?)[*_]{0,2} ?:(?:\2(?=\s|$))?[ \t]*)(.*?)[ \t]*$/i;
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
    const lines = ownLines(section);
    lines.forEach((line, index) => {
      const [, label = '', emphasis, name = '', value = ''] = (line.text.length < LONGEST && LABELLED.exec(line.text)) || [];
      const field = fieldNamed(name);
      if (field)
        found[field] ??= {
          value: restOf(line, label.length, value.length),
          items: value === '' ? listAfter(lines, index) : [],
          marked: emphasis !== '',
        };
    });
    const first = lines.find(({ text }) => text.trim() !== '');
    if (!headed || !first || first.text.length >= LONGEST) continue;
    const items = headed === 'dependencies' ? listAfter(lines, -1) : [];
    found[headed] ??= { value: items.length > 0 ? restOf(first, 0, 0) : withoutBullet(first), items, marked: true };
  }
  return found;
}

export const withoutBullet = (line: Line): Line => restOf(line, BULLET.exec(line.text)?.[0].length ?? 0);
