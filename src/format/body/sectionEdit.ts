import { locateFrontMatter } from '../frontMatter';
import { type EditStep, insertAt, type Splice } from '../splices';
import {
  filledLines,
  findSection,
  HEADINGS,
  type Outline,
  outlineOf,
  type BodySection,
  SECTION_NAMES,
  type SectionName,
} from './outline';
import type { BodyStyle } from './style';

const OURS: readonly (SectionName | undefined)[] = ['evidence', 'activity', 'tracking'];
const TEXTS: readonly (SectionName | undefined)[] = ['description', 'plan', 'notes', 'comments', 'summary'];

export function outlineOfFile(text: string): Outline {
  return outlineOf(text, locateFrontMatter(text)?.bodyStart ?? 0);
}

/**
 * Backlog.md takes whatever follows a text without markers for part of it, and loses that when it replaces the text.
 * A checklist in between is no protection, because that tool moves checklists when it edits them.
 */
function clearOfUnmarkedText(outline: Outline, next: BodySection | undefined): BodySection | undefined {
  const before = outline.sections
    .slice(0, next && outline.sections.indexOf(next))
    .filter(({ name, alias }) => TEXTS.includes(name ?? alias));
  return before[before.findLastIndex((section) => filledLines(section)[0]?.text.startsWith('<!-- ')) + 1] ?? next;
}

/** The first section that belongs after `name`. Ours do not count where they stand out of order, above the other tool's. */
function nextInOrder({ sections }: Outline, name: SectionName, style: BodyStyle): BodySection | undefined {
  if (style.summaryFirst && name === 'summary') return sections[0];
  const later: SectionName[] = SECTION_NAMES.slice(SECTION_NAMES.indexOf(name) + 1).filter(
    (each) => !style.summaryFirst || each !== 'summary',
  );
  const lastEarlier = sections.findLastIndex((section) => section.name !== undefined && !later.includes(section.name));
  const aside = (section: BodySection, index: number): boolean =>
    style.marked === true && !OURS.includes(name) && OURS.includes(section.name) && index < lastEarlier;
  return sections.find((section, index) => section.name !== undefined && later.includes(section.name) && !aside(section, index));
}

/** Adds the section before the first of those that belong after it. Evidence and later ones follow the author's own sections. */
function addSection(text: string, outline: Outline, name: SectionName, content: string, style: BodyStyle): Splice {
  const inOrder = nextInOrder(outline, name, style);
  const next = style.marked && OURS.includes(name) ? clearOfUnmarkedText(outline, inOrder) : inOrder;
  const offset = next?.headingStart ?? text.length;
  const gap = (offset === outline.preamble.start && !style.marked) || text[offset - 2] === '\n' ? '' : '\n';
  return insertAt(offset, `${gap}## ${HEADINGS[name]}\n${content}${next ? '\n' : ''}`);
}

/** Puts `content`, whole lines, under a heading that has none, keeping a blank line before the next heading. */
function fillSection(text: string, section: BodySection, content: string): Splice {
  return insertAt(section.start, section.lines.length === 0 && section.end < text.length ? `${content}\n` : content);
}

/** Edits a section that has content. One that is missing or empty gets `content` instead. */
export function editSection(
  name: SectionName,
  content: string,
  style: BodyStyle,
  edit: (section: BodySection, text: string) => Splice[],
): EditStep {
  return (text) => {
    const outline = outlineOfFile(text);
    const section = findSection(outline, name);
    if (section && filledLines(section).length > 0) return edit(section, text);
    if (content === '') return [];
    return [section ? fillSection(text, section, content) : addSection(text, outline, name, content, style)];
  };
}
