import { readingsOfDate } from '../../basics/dates';
import { trimBlankLines } from '../../basics/text';
import type { Entry } from '../../tasks/model/task';
import { insertAt, type EditStep, type Line } from '../splices';
import { readActor, renderActor } from './entries';
import { COMMENTS_BEGIN, COMMENTS_END, filledLines, HEADINGS, type BodySection } from './outline';
import { editSection } from './sectionEdit';
import type { BodyStyle } from './style';

// Backlog.md's comments. They are read as notes, and in its folders notes are written as them, so that both tools show them.

const HEADER = /^(?:#+ )?(?:author|created|index):/;

/** A formatter may have wrapped the header's lines, or run them together. */
function headersIn(lines: readonly string[]): Map<string, string> {
  const [, ...parts] = lines.join(' ').split(/(?:^|\s)(author|created|index):/);
  return new Map(parts.flatMap((name, index) => (index % 2 === 0 ? [[name, parts[index + 1]?.trim() ?? '']] : [])));
}

const isLine = (wanted: string) => (line: { text: string }) => line.text.trim() === wanted;

function hasComments(section: BodySection | undefined): section is BodySection {
  return section !== undefined && section.lines.some(isLine(COMMENTS_BEGIN)) && section.lines.some(isLine(COMMENTS_END));
}

/** What people have typed in the section, outside the markers. */
export function besideComments(section: BodySection): BodySection {
  if (!hasComments(section)) return section;
  const { lines } = section;
  const begin = lines.findIndex(isLine(COMMENTS_BEGIN));
  return { ...section, lines: lines.toSpliced(begin, lines.findIndex(isLine(COMMENTS_END)) + 1 - begin) };
}

interface Comment {
  headers: string[];
  text: string[];
  source: Line[];
}

/** Each comment has header lines, then its text between two `---`, or in older files after a blank line between markers of its own. */
function commentsIn(section: BodySection | undefined): Comment[] {
  if (!hasComments(section)) return [];
  const lines = section.lines.slice(
    section.lines.findIndex(isLine(COMMENTS_BEGIN)) + 1,
    section.lines.findIndex(isLine(COMMENTS_END)),
  );
  const comments: Comment[] = [];
  let [place, closing] = ['between', '---'];
  for (const source of lines) {
    const line = source.text;
    if (place !== 'between') comments.at(-1)?.source.push(source);
    else if (line.trim() !== '') {
      comments.push({ headers: [], text: [], source: [source] });
      [place, closing] = ['headers', line.trim() === '<!-- COMMENT:BEGIN -->' ? '<!-- COMMENT:END -->' : '---'];
      if (closing !== '---') continue;
    }
    const { headers = [], text = [] } = comments.at(-1) ?? {};
    const isBreak = ['', '---'].includes(line.trim());
    if (place === 'headers' && (HEADER.test(line) || (!isBreak && closing === '---' && headers.length > 0))) headers.push(line);
    else if (place === 'text' && line.trim() === closing) place = 'between';
    else if (place === 'text') text.push(line);
    // A formatter puts a blank line before the rule.
    else if (place === 'headers' && (line.trim() !== '' || closing !== '---')) {
      if (!isBreak) text.push(line);
      place = 'text';
    }
  }
  return comments;
}

/** The section's lines: those of each comment, and those around the markers. */
export function partsOfComments(section: BodySection | undefined): { before: Line[]; comments: Line[][]; after: Line[] } {
  const lines = section?.lines ?? [];
  if (!hasComments(section)) return { before: lines, comments: [], after: [] };
  return {
    before: lines.slice(0, lines.findIndex(isLine(COMMENTS_BEGIN))),
    comments: commentsIn(section).map(({ source }) => source),
    after: lines.slice(lines.findIndex(isLine(COMMENTS_END)) + 1),
  };
}

export function commentEntriesIn(section: BodySection | undefined): { entry: Entry; source: Line[] }[] {
  return commentsIn(section).map(({ headers: lines, text, source }) => {
    const headers = headersIn(lines);
    const author = headers.get('author');
    const time = readingsOfDate(headers.get('created') ?? '')[0] ?? '';
    return {
      entry: { time, actor: author ? readActor(author) : undefined, kind: 'note', text: trimBlankLines(text.join('\n')) },
      source,
    };
  });
}

export const readComments = (section: BodySection | undefined): Entry[] => commentEntriesIn(section).map(({ entry }) => entry);

/** A `---` line would end the comment, and that tool drops leading and repeated white space. */
export function fitsComment({ kind, text }: Entry): boolean {
  return kind === 'note' && /^\S/.test(text) && !/(^|\n)\s*---\s*(\n|$)|(^|\n)[<>]{7} |\n\n\n/.test(text);
}

export function appendComments(entries: readonly Entry[], style: BodyStyle): EditStep {
  const blocks = entries
    .map(
      ({ actor, time, text }) =>
        `author: ${renderActor(actor)}\ncreated: ${time.slice(0, 16).replace('T', ' ')}\n---\n${text}\n---\n`,
    )
    .join('\n');
  const whole = `\n${COMMENTS_BEGIN}\n${blocks}${COMMENTS_END}\n`;
  return editSection('comments', whole, style, (section) => {
    const end = hasComments(section) ? section.lines.find(isLine(COMMENTS_END)) : undefined;
    if (end) return [insertAt(end.start, (readComments(section).length > 0 ? '\n' : '') + blocks)];
    return [insertAt(filledLines(section).at(-1)?.end ?? section.start, `\n## ${HEADINGS.comments}\n${whole}`)];
  });
}
