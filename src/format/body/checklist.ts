import { cleanText, trimBlankLines } from '../../basics/text';
import type { Criterion } from '../../tasks/model/task';
import { readCriteria } from './criteria';
import { HEADINGS, outlineOf, type BodySection } from './outline';

// Acceptance criteria inside one text, as other tools and trackers keep them.

export type Box = Pick<Criterion, 'text' | 'checked'>;

const LISTED = /^\s*(?:[-*+]|\d+[.)])\s+\S|^\s+\S|^\s*$|^<!-- AC:(?:BEGIN|END) -->/;

/** The last list under such a heading, up to the first line that is no part of it. */
function listIn(text: string): BodySection | undefined {
  const section = outlineOf(`${text}\n`, 0).sections.findLast(({ heading }) => /^acceptance criteria:?$/i.test(heading));
  const stop = section?.lines.findIndex((line) => line.literal || !LISTED.test(line.text)) ?? -1;
  const lines = section?.lines.slice(0, stop === -1 ? undefined : stop) ?? [];
  const list = section && { ...section, lines, end: lines.at(-1)?.end ?? section.start };
  const items = lines.filter((line) => /^\s*(?:[-*+]|\d+[.)])\s/.test(line.text)).length;
  // A list with lines that would not become criteria stays in the text.
  return list && items > 0 && readCriteria(list).filter((box) => box.text !== '').length === items ? list : undefined;
}

const around = (text: string, list: BodySection, middle: string): string =>
  [text.slice(0, list.headingStart), middle, text.slice(list.end)].map(trimBlankLines).filter(Boolean).join('\n\n');

export function splitCriteria(typed: string): { text: string; criteria: Box[] } {
  const text = cleanText(typed);
  const list = listIn(text);
  return { text: list ? around(text, list, '') : text, criteria: readCriteria(list) };
}

export function criteriaSection(criteria: readonly Box[]): string {
  // A leading `#3` would be taken for the item's number, so it gets one.
  const line = ({ text, checked }: Box, index: number): string =>
    `- [${checked ? 'x' : ' '}] ${/^#\d+(\s|$)/.test(text) ? `#${index + 1} ` : ''}${text}`;
  return criteria.length === 0 ? '' : `## ${HEADINGS.criteria}\n\n${criteria.map(line).join('\n')}`;
}

/** The text with these criteria where it has its own, or else at its end. */
export function replaceCriteria(typed: string, criteria: readonly Box[]): string {
  const text = cleanText(typed);
  const list = listIn(text);
  return list ? around(text, list, criteriaSection(criteria)) : [text, criteriaSection(criteria)].filter(Boolean).join('\n\n');
}

/** A text that is a list, or failing that its lines. */
export function criteriaIn(typed: string): Box[] {
  return cleanText(typed)
    .split('\n')
    .map((line) => /^\s*(?:(?:[-*+•]|\d+[.)])\s+)?(?:\[([ xX]?)\]\s*)?(.*)$/s.exec(line) ?? [])
    .map(([, tick = '', text = '']) => ({ text: text.trim(), checked: /x/i.test(tick) }))
    .filter(({ text }) => text !== '');
}
