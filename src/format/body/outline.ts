import { type Line, linesOf, type Range } from '../splices';

/** The sections we know, in the order in which a new file has them. */
export const HEADINGS = {
  description: 'Description',
  criteria: 'Acceptance Criteria',
  standards: 'Definition of Done',
  plan: 'Implementation Plan',
  notes: 'Implementation Notes',
  comments: 'Comments',
  summary: 'Final Summary',
  evidence: 'Evidence',
  activity: 'Activity',
  tracking: 'Tracking',
} as const;
export type SectionName = keyof typeof HEADINGS;
export const SECTION_NAMES = Object.keys(HEADINGS) as SectionName[];

const NAME_BY_HEADING = new Map(SECTION_NAMES.map((name) => [HEADINGS[name].toLowerCase(), name]));

/** Other headings for our sections. They count only in a file that lacks the proper one. */
const ALIASES = new Map<string, SectionName>([
  ['criteria', 'criteria'],
  ['acceptance', 'criteria'],
  ['success criteria', 'criteria'],
  ['plan', 'plan'],
  ['notes', 'notes'],
  ['notes & comments', 'notes'],
]);

export interface BodyLine extends Line {
  /** Inside a code fence or a pair of section markers, where nothing is a heading or a list item. */
  literal: boolean;
}

/** `start` and `end` enclose what stands under the heading. */
export interface BodySection extends Range {
  /** Absent for the author's own headings, and for a repeat of one of ours. */
  name: SectionName | undefined;
  /** The section of ours that the heading could stand for, whether or not it does. */
  alias?: SectionName | undefined;
  heading: string;
  headingStart: number;
  lines: BodyLine[];
}

export interface Outline {
  /** What comes before the first `##` heading. */
  preamble: BodySection;
  sections: BodySection[];
  /** A fence or marker that is never closed. It is read as plain text, but text added later could close it. */
  dangling: Line | undefined;
}

export const MARKER = /^<!-- SECTION:([A-Z_]+):(BEGIN|END) -->[ \t]*$/;
export const COMMENTS_BEGIN = '<!-- COMMENTS:BEGIN -->';
export const COMMENTS_END = '<!-- COMMENTS:END -->';

interface Opening {
  key: string;
  closes: (line: string) => boolean;
}

function openingOf(line: string): Opening | undefined {
  if (line.startsWith('<!-- ')) {
    const marker = MARKER.exec(line);
    const end = marker?.[2] === 'BEGIN' ? `<!-- SECTION:${marker[1]}:END -->` : line.trimEnd() === COMMENTS_BEGIN && COMMENTS_END;
    return end ? { key: line, closes: (other) => other.trimEnd() === end } : undefined;
  }
  const fence = /^ {0,3}(`{3,}(?=[^`]*$)|~{3,})/.exec(line)?.[1];
  if (fence === undefined) return undefined;
  return { key: fence, closes: (other) => /^ {0,3}(`+|~+)[ \t]*$/.exec(other)?.[1]?.startsWith(fence) ?? false };
}

const LOOSE_CRITERIA = /^(?:#{1,6}[ \t]+|\*\*)(acceptance criteria):?(?:\*\*:?)?[ \t]*$/i;

function headingOf(line: string, looseCriteria: boolean): string | undefined {
  if (!looseCriteria && !line.startsWith('##')) return undefined;
  if (/^##[ \t]+\S/.test(line)) return line.slice(2).trim().replace(/ #+$/, '');
  if (line.startsWith('##') && NAME_BY_HEADING.has(line.slice(2).trim().toLowerCase())) return line.slice(2).trim();
  return looseCriteria ? LOOSE_CRITERIA.exec(line)?.[1] : undefined;
}

function wordsOf(heading: string): string {
  const words = heading.toLowerCase();
  return NAME_BY_HEADING.has(words)
    ? words
    : words
        .replace(/\u00a0/g, ' ')
        .replace(/^[\p{Extended_Pictographic}\ufe0f ]+(?=.*criteria)/u, '')
        .replace(/( \(optional\))?:?$/, '');
}

/** Bold text that serves as a heading is of the lowest level. */
const levelOf = (heading: string): number => /^#+/.exec(heading)?.[0].length ?? 6;

function headingUpTo(level: number, line: string): string | undefined {
  return level > 0 && levelOf(line) <= level ? /^#{1,6}[ \t]+(\S.*)$/.exec(line)?.[1]?.trim() : undefined;
}

/** Criteria that are overlooked would let a task through the gate, so where there is no `##` heading for them, any will do. */
export function outlineOf(text: string, bodyStart: number): Outline {
  const strict = scan(text, bodyStart, false);
  return !findSection(strict, 'criteria') && /acceptance criteria/i.test(text) ? scan(text, bodyStart, true) : strict;
}

function scan(text: string, bodyStart: number, looseCriteria: boolean): Outline {
  const lines = linesOf(text, { start: bodyStart, end: text.length });
  const preamble: BodySection = {
    name: undefined,
    alias: undefined,
    heading: '',
    headingStart: bodyStart,
    start: bodyStart,
    end: bodyStart,
    lines: [],
  };
  const outline: Outline = { preamble, sections: [], dangling: undefined };
  const neverClosed = new Set<string>();
  const named = new Set<SectionName | undefined>();
  let section = preamble;
  let literalUntil = -1;
  /** The level of the loose criteria heading that the line stands under, or 0. */
  let looseLevel = 0;

  const closingIndex = ({ key, closes }: Opening, from: number): number => {
    if (neverClosed.has(key)) return -1;
    for (let index = from + 1; index < lines.length; index++) if (closes(lines[index]?.text ?? '')) return index;
    neverClosed.add(key);
    return -1;
  };

  const open = (line: Line, heading: string, name: BodySection['name'], alias?: BodySection['alias']): void => {
    section = { name, alias, heading, headingStart: line.start, start: line.end, end: line.end, lines: [] };
    outline.sections.push(section);
    looseLevel = looseCriteria && name === 'criteria' ? levelOf(line.text) : 0;
  };

  lines.forEach((line, index) => {
    const opening = index > literalUntil ? openingOf(line.text) : undefined;
    if (opening) {
      literalUntil = closingIndex(opening, index);
      if (literalUntil === -1) outline.dangling ??= line;
    }
    const literal = index <= literalUntil;
    const heading = literal ? undefined : headingOf(line.text, looseCriteria);
    const ending = literal ? undefined : headingUpTo(looseLevel, line.text);
    if (heading !== undefined) {
      const words = wordsOf(heading);
      const name = NAME_BY_HEADING.get(words);
      open(line, heading, named.has(name) && name !== 'criteria' ? undefined : name, name ?? ALIASES.get(words));
      named.add(name);
    } else if (ending !== undefined) {
      open(line, ending, undefined);
    } else {
      section.lines.push({ start: line.start, end: line.end, text: line.text, literal });
      section.end = line.end;
    }
  });
  for (const each of outline.sections) {
    if (each.alias === undefined || named.has(each.alias)) continue;
    each.name = each.alias;
    named.add(each.alias);
  }
  // Backlog.md leaves a hand-written Comments section alone, and keeps its own in a second.
  const comments = outline.sections.filter(({ alias }) => alias === 'comments');
  const marked = comments.find((each) => each.lines.some((line) => line.text.trim() === COMMENTS_BEGIN));
  if (marked) for (const each of comments) each.name = each === marked ? 'comments' : undefined;
  return outline;
}

/** Criteria under a repeated heading are one list. */
export function findSection(outline: Outline, name: SectionName): BodySection | undefined {
  const found = outline.sections.filter((section) => section.name === name);
  return found[0] && found.length > 1 ? { ...found[0], lines: found.flatMap(({ lines }) => lines) } : found[0];
}

export function filledLines(section: BodySection): BodyLine[] {
  return section.lines.filter((line) => line.text.trim() !== '');
}
