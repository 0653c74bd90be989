import { trimBlankLines } from '../../basics/text';
import type { TextField } from '../../tasks/model/task';
import type { EditStep, Line, Splice } from '../splices';
import { filledLines, findSection, HEADINGS, MARKER, type Outline, outlineOf, type BodySection } from './outline';
import { editSection, outlineOfFile } from './sectionEdit';
import type { BodyStyle } from './style';

/*
 * Free text is written bare, unless it holds something that would be read as structure: a `##` heading or an
 * unclosed fence. Then it goes between markers, which are invisible when rendered. Between them, a line that
 * looks like a marker or a merge conflict gains a backslash, which reading takes off again.
 */
const NEEDS_ESCAPE = /^\\*(<!-- SECTION:|<{7} )/;

type Prose = TextField | 'summary';

function wrap(field: Prose, text: string): string {
  const marker = (edge: string): string =>
    `<!-- SECTION:${field === 'summary' ? 'FINAL_SUMMARY' : field.toUpperCase()}:${edge} -->`;
  const lines = text.split('\n').map((line) => (NEEDS_ESCAPE.test(line) ? `\\${line}` : line));
  return [marker('BEGIN'), ...lines, marker('END')].join('\n');
}

const isEnd = (line: Line): boolean => MARKER.exec(line.text)?.[2] === 'END';

function isWrapped(lines: readonly Line[]): boolean {
  return lines.length > 1 && MARKER.exec(lines[0]?.text ?? '')?.[2] === 'BEGIN' && lines.some(isEnd);
}

function needsMarkers(text: string): boolean {
  const { sections, dangling } = outlineOf(`${text}\n`, 0);
  return sections.length > 0 || dangling !== undefined || text.split('\n').some((line) => NEEDS_ESCAPE.test(line));
}

function after(section: BodySection, line: Line | undefined): BodySection {
  return line ? { ...section, start: line.end, lines: section.lines.filter(({ start }) => start >= line.end) } : section;
}

function withoutGuard(section: BodySection, guard: string | undefined): BodySection {
  const [first] = guard === undefined ? [] : filledLines(section);
  return after(section, first?.text.trim() === guard ? first : undefined);
}

/** A text between markers ends with them. The `rest`, typed after them, is not part of it. */
export function splitAtEnd(section: BodySection, guard?: string): { own: BodySection; rest: BodySection } {
  const lines = filledLines(withoutGuard(section, guard));
  const closing = isWrapped(lines) ? lines.findLast(isEnd) : undefined;
  const end = closing?.end ?? section.end;
  return {
    own: { ...section, end, lines: section.lines.filter(({ start }) => start < end) },
    rest: { ...after(section, closing ?? section.lines.at(-1)), heading: `After the ${section.name ?? 'description'}` },
  };
}

export function readProse(whole: BodySection | undefined, guard?: string): string {
  if (!whole) return '';
  const section = withoutGuard(whole, guard);
  const lines = section.lines.map((line) => line.text);
  const unwrapped = isWrapped(filledLines(section))
    ? lines.filter((line) => !MARKER.test(line)).map((line) => (NEEDS_ESCAPE.test(line) ? line.replace(/^\\/, '') : line))
    : lines;
  return trimBlankLines(unwrapped.join('\n'));
}

/** A `# Heading` that opens the body. It is the title if the front matter has none. */
export function titleLine({ preamble }: Outline): Line | undefined {
  const first = filledLines(preamble)[0];
  return first && /^#\s+\S/.test(first.text) ? first : undefined;
}

/** The text before the first section, less the title. It is the description if the file has no such section. */
export function introduction(outline: Outline): BodySection {
  return after(outline.preamble, titleLine(outline));
}

export function writeProse(field: Prose, text: string, style: BodyStyle): EditStep {
  const guard = field === 'description' ? style.guard : undefined;
  const render = (marked: boolean): string =>
    `${guard === undefined ? '' : `${guard}\n\n`}${marked || style.marked || needsMarkers(text) ? wrap(field, text) : text}\n`;
  const replace = (section: BodySection): Splice[] => {
    const lines = filledLines(splitAtEnd(section, guard).own);
    const end = lines.at(-1)?.end ?? section.start;
    const wrapped = isWrapped(filledLines(withoutGuard(section, guard)));
    if (text === '' && !wrapped) return [{ start: section.start, end, text: '' }];
    // Backlog.md sees no description without its heading.
    const heading = style.marked && section.name === undefined ? `## ${HEADINGS[field]}\n\n` : '';
    // Before the first section, a leading `#` would be read as the title, and a leading `---` as front matter.
    return [
      {
        start: lines[0]?.start ?? section.start,
        end,
        text: heading + render(wrapped || (section.name === undefined && /^\s*(#|---)/.test(text))),
      },
    ];
  };
  const inSection = editSection(field, text && `\n${render(false)}`, style, replace);
  return (file) => {
    const outline = outlineOfFile(file);
    const headless = field === 'description' && !findSection(outline, field) && filledLines(introduction(outline)).length > 0;
    return headless ? replace(introduction(outline)) : inSection(file);
  };
}
