import { readingsOfDate } from '../../basics/dates';
import { trimBlankLines } from '../../basics/text';
import type { Entry } from '../../tasks/model/task';
import { type EditStep, insertAt } from '../splices';
import { readActor, renderActor } from './entries';
import { COMMENTS_BEGIN, COMMENTS_END, filledLines, HEADINGS, type BodySection } from './outline';
import { editSection } from './sectionEdit';
import type { BodyStyle } from './style';

// Backlog.md's comments. They are read as notes, and in its folders notes are written as them, so that both tools show them.

const HEADER = /^(author|created|index):[ \t]*(.*)$/;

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

/** Each comment has header lines, then its text between two `---`, or in older files after a blank line between markers of its own. */
export function readComments(section: BodySection | undefined): Entry[] {
  if (!hasComments(section)) return [];
  const lines = section.lines.slice(
    section.lines.findIndex(isLine(COMMENTS_BEGIN)) + 1,
    section.lines.findIndex(isLine(COMMENTS_END)),
  );
  const comments: { headers: Map<string, string>; text: string[] }[] = [];
  let [place, closing] = ['between', '---'];
  for (const { text: line } of lines) {
    if (place === 'between' && line.trim() !== '') {
      comments.push({ headers: new Map(), text: [] });
      [place, closing] = ['headers', line.trim() === '<!-- COMMENT:BEGIN -->' ? '<!-- COMMENT:END -->' : '---'];
      if (closing !== '---') continue;
    }
    const [, name = '', value] = (place === 'headers' && HEADER.exec(line)) || [];
    if (value !== undefined) comments.at(-1)?.headers.set(name, value.trim());
    else if (place === 'text' && line.trim() === closing) place = 'between';
    else if (place === 'text' || (place === 'headers' && !['', '---'].includes(line.trim()))) comments.at(-1)?.text.push(line);
    if (place === 'headers' && value === undefined) place = 'text';
  }
  return comments.map(({ headers, text }) => {
    const author = headers.get('author');
    return {
      time: readingsOfDate(headers.get('created') ?? '')[0] ?? '',
      actor: author ? readActor(author) : undefined,
      kind: 'note',
      text: trimBlankLines(text.join('\n')),
    };
  });
}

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
