import type { Actor, Entry } from '../../tasks/model/task';
import { type EditStep, insertAt } from '../splices';
import { filledLines, type BodySection } from './outline';
import { editSection } from './sectionEdit';
import type { BodyStyle } from './style';

/*
 * - 2026-01-02T11:30:00Z | copilot (agent) | note: First line
 *     Later lines are indented by four spaces, where Markdown sees no heading and no fence of the file's own.
 */
const ENTRY = /^(\d{4}-\d\d-\d\d[\dTZ:.+-]*) \| ([^|]+) \| ([a-z][a-z-]*)(?:: ?(.*))?$/s;
const AGENT_SUFFIX = ' (agent)';

export function readActor(text: string): Actor {
  return text.endsWith(AGENT_SUFFIX)
    ? { name: text.slice(0, -AGENT_SUFFIX.length), kind: 'agent' }
    : { name: text, kind: 'person' };
}

function startEntry(line: string): Entry {
  const parts = ENTRY.exec(line);
  return parts
    ? { time: parts[1] ?? '', actor: readActor(parts[2] ?? ''), kind: parts[3] ?? '', text: parts[4] ?? '' }
    : { time: '', actor: undefined, kind: 'note', text: line };
}

/** Whatever else people type in the section is read as a note without time or actor. */
export function readEntries(section: BodySection | undefined): Entry[] {
  const entries: Entry[] = [];
  for (const { text, literal } of section?.lines ?? []) {
    const current = entries.at(-1);
    if (!literal && /^[-*+] /.test(text)) entries.push(startEntry(text.slice(2)));
    else if (current && (literal || current.time === '' || !/^\S/.test(text))) current.text += `\n${text.replace(/^ {1,4}/, '')}`;
    else if (text.trim() !== '') entries.push(startEntry(text));
  }
  for (const entry of entries) entry.text = entry.text.trimEnd();
  return entries;
}

export function renderActor(actor: Actor | undefined): string {
  return actor ? actor.name + (actor.kind === 'agent' ? AGENT_SUFFIX : '') : 'unknown';
}

function renderEntry({ time, actor, kind, text }: Entry): string {
  return `- ${time} | ${renderActor(actor)} | ${kind}${text && `: ${text.replace(/\n(?!\n)/g, '\n    ')}`}\n`;
}

export function appendEntries(name: 'evidence' | 'activity', entries: readonly Entry[], style: BodyStyle): EditStep {
  const lines = entries.map(renderEntry).join('');
  return editSection(name, lines && `\n${lines}`, style, (section) => [
    insertAt(filledLines(section).at(-1)?.end ?? section.start, lines),
  ]);
}
