import { capitalise, shorten } from '../../basics/text';
import { sameName, type Fields, type UnclearValue } from '../../tasks/model/task';
import type { Outline } from '../body/outline';
import { outlineOfFile } from '../body/sectionEdit';
import type { Dialect } from '../dialects/dialect';
import { insertAt, type EditStep, type Line, type Range, type Splice } from '../splices';
import { BOX, chosenValue, fieldLinesOf, LINE_FIELDS, withoutBullet, type FieldLine, type LineField } from './fieldLines';
import { guessedStatus, priorityIn, referencesIn, statusIn, type Reading } from './lineValues';
import { parentByNumber } from './names';

// Without front matter, the lines in a file's text are its fields. With it they only repeat them, and an edit keeps them true.

type InText = Partial<Pick<Fields, LineField>> & { unclearValues: UnclearValue[] };

const referencesUnder = (dialect: Dialect, id: string, { value, items }: FieldLine): Reading[] =>
  [value, ...items.map(withoutBullet)].flatMap((line) => referencesIn(dialect, id, line));

export function fieldsInText(dialect: Dialect, id: string, outline: Outline): InText {
  const { status, priority, parent, dependencies } = fieldLinesOf(outline);
  const found: InText = { unclearValues: [] };
  const stated = status && statusIn(dialect, chosenValue(status))?.value;
  if (stated !== undefined) found.status = stated;
  else if (status?.marked && status.value.text !== '') {
    found.status = guessedStatus(dialect, status.value);
    const message = `the status "${shorten(status.value.text, 40)}" is not clear, and is read as ${found.status}`;
    found.unclearValues.push({ field: 'status', message, readings: [], harmless: true });
  }
  const level = priority && priorityIn(dialect, chosenValue(priority))?.value;
  if (level !== undefined) found.priority = level;
  const above =
    (parent && referencesUnder(dialect, id, parent).find(({ value }) => dialect.filesFor?.(value))?.value) ??
    parentByNumber(dialect, id);
  if (above !== undefined) found.parent = above;
  // Agents often name the parent here too, which would make each wait for the other.
  const waitsFor = (dependencies ? referencesUnder(dialect, id, dependencies) : []).filter(
    ({ value }) => value !== above && !id.startsWith(`${value}.`),
  );
  if (waitsFor.length > 0) found.dependencies = [...new Set(waitsFor.map(({ value }) => value))];
  return found;
}

const NONE = 'None';

/** An empty value may have no space before it yet. */
const replacing = (text: string, { start, end }: Range, value: string): Splice => ({
  start,
  end,
  text: start === end && /\S/.test(text.charAt(start - 1)) ? ` ${value}` : value,
});

/** In a list of boxes, the tick moves. A value that has no box gets one. */
function moveTick({ items }: FieldLine, read: (line: Line) => Reading | undefined, value: string): Splice[] {
  const boxes = items.map(withoutBullet).filter(({ text }) => BOX.test(text));
  const wanted = boxes.find((box) => sameName(read({ ...box, text: box.text.replace(BOX, '') })?.value ?? '', value));
  const last = items.at(-1);
  const added = !wanted && last && boxes.length > 0 ? [insertAt(last.end, `- [x] ${value}\n`)] : [];
  return [...boxes.map((box) => ({ start: box.start + 1, end: box.start + 2, text: box === wanted ? 'x' : ' ' })), ...added];
}

function restate(text: string, line: FieldLine, read: (line: Line) => Reading | undefined, value: string): Splice[] {
  if (line.items.length > 0) return moveTick(line, read, value);
  const reading = read(line.value);
  if (reading) return [replacing(text, reading, value)];
  if (!line.marked) return [];
  const old = line.value.text;
  return [
    replacing(
      text,
      line.value,
      /^\P{L}*(none|n\/a|tbd)?\P{L}*$/iu.test(old) && !/\d/.test(old) ? value : `${value} (was: ${old})`,
    ),
  ];
}

/** The line without these parts and the commas that joined them. */
function without(line: Line, parts: readonly Range[]): string {
  const cuts = [{ end: line.start }, ...parts];
  return cuts
    .map(({ end }, index) => line.text.slice(end - line.start, (parts[index]?.start ?? line.end) - line.start))
    .map((piece) => piece.replace(/^(?:[ ,;&+]|and )+|(?:[ ,;&+]| and)+$/g, ''))
    .filter(Boolean)
    .join(', ');
}

/** Whatever names no task stays. */
function relist(dialect: Dialect, id: string, text: string, line: FieldLine, wanted: readonly string[]): Splice[] {
  const named = referencesUnder(dialect, id, line);
  if (named.length === 0 && !line.marked) return [];
  // A part such as `Tasks 4-6` goes as a whole, and those of its tasks that stay are named again.
  const cut = new Set(named.filter(({ value }) => !wanted.includes(value)).map(({ start }) => start));
  const added = wanted.filter((each) => !named.some(({ value, start }) => value === each && !cut.has(start)));
  const gone = (part: Line): Reading[] => referencesIn(dialect, id, part).filter(({ start }) => cut.has(start));
  const isNone = (part: Line): boolean => added.length > 0 && /^\P{L}*(none|n\/a)\b/iu.test(part.text);
  const last = line.items.at(-1);
  if (!last) {
    if (added.length + gone(line.value).length === 0) return [];
    if (isNone(line.value))
      return [replacing(text, line.value, [...added, ...(/\(.*\)/.exec(line.value.text) ?? [])].join(', '))];
    const kept = without(line.value, gone(line.value));
    return [replacing(text, line.value, [kept, ...added].filter(Boolean).join(', ') || NONE)];
  }
  const bullet = last.text.slice(0, withoutBullet(last).start - last.start);
  const edits = line.items.flatMap((item): Splice[] => {
    const part = withoutBullet(item);
    const [all, parts] = [referencesIn(dialect, id, part), gone(part)];
    if (isNone(part) || (parts.length > 0 && parts.length === all.length)) return [{ ...item, text: '' }];
    return parts.length > 0 ? [replacing(text, part, without(part, parts))] : [];
  });
  const isEmptied = added.length === 0 && edits.filter((edit) => edit.text === '').length === line.items.length;
  return [...edits, insertAt(last.end, (isEmptied ? [NONE] : added).map((each) => `${bullet}${each}\n`).join(''))];
}

/** Makes the lines for these fields say what the fields now are. */
export function keepLinesTrue(dialect: Dialect, id: string, fields: Partial<Fields>): EditStep {
  return (text) => {
    if (!LINE_FIELDS.some((field) => field in fields)) return [];
    const { status, priority, parent, dependencies } = fieldLinesOf(outlineOfFile(text));
    return [
      status && fields.status !== undefined ? restate(text, status, (line) => statusIn(dialect, line), fields.status) : [],
      priority && 'priority' in fields
        ? restate(text, priority, (line) => priorityIn(dialect, line), capitalise(fields.priority ?? NONE))
        : [],
      parent && 'parent' in fields
        ? restate(
            text,
            parent,
            (line) => referencesIn(dialect, id, line).map(({ value }) => ({ ...line, value }))[0],
            fields.parent ?? NONE,
          )
        : [],
      dependencies && fields.dependencies ? relist(dialect, id, text, dependencies, fields.dependencies) : [],
    ].flat();
  };
}
