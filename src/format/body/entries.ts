import { restyleLabelled } from '../../tasks/activity/labelledLines';
import { isSaid } from '../../tasks/activity/timeline';
import type { Actor, Entry } from '../../tasks/model/task';
import { insertAt, type EditStep, type Line } from '../splices';
import { filledLines, type BodySection } from './outline';
import { editSection } from './sectionEdit';
import type { BodyStyle } from './style';
import { isWrappedFrom } from './wrapping';

/*
 * - 2026-01-02T11:30:00Z | copilot (agent) | note: First line
 *     Later lines are indented by four spaces, where Markdown sees no heading and no fence of the file's own.
 */
const ENTRY = /^(?:#+ )?(\d{4}-\d\d-\d\d[\dTZ:.+-]*)\s+\\?\|\s+([^|]{1,300}?)\s+\\?\|\s+([a-z][a-z-]*)(?::[ \n]?(.*)|(\n.*))?$/s;
const AGENT_SUFFIX = ' (agent)';

export function readActor(text: string): Actor {
  return text.endsWith(AGENT_SUFFIX)
    ? { name: text.slice(0, -AGENT_SUFFIX.length), kind: 'agent' }
    : { name: text, kind: 'person' };
}

/** Whether a formatter or an editor has laid the entry out anew, so that its line breaks need not be its own. */
const isReflowed = ([first, ...others]: readonly Line[]): boolean =>
  /^. \s/.test(first?.text ?? '') || others.some(({ text }) => text !== '' && !text.startsWith('    '));

function entryOf(lines: readonly Line[]): Entry {
  const text = lines
    .map((line, index) => line.text.replace(index === 0 ? /^[-*+][ \t]+/ : /^( {1,4}|\t)/, ''))
    .join('\n')
    .trimEnd();
  const [, time, actor = '', kind = '', afterColon, below] = ENTRY.exec(text) ?? [];
  if (time === undefined) return { time: '', actor: undefined, kind: 'note', text };
  const said = kind === 'checkpoint' ? restyleLabelled(afterColon ?? '', '') : (afterColon ?? below ?? '');
  const isRecord = said.includes('\n') && kind !== 'met' && !isSaid({ kind, text: said }) && isReflowed(lines);
  return {
    time,
    actor: readActor(
      /[\n\\<]/.test(actor) ? actor.replace(/\s*\n\s*/g, ' ').replace(/\\(?=[*_])|^<(?=\S+@)|(?<=^<\S+@\S+)>/g, '') : actor,
    ),
    kind,
    text: isRecord ? said.replace(/\s*\n\s*/g, ' ') : said,
  };
}

/** Each entry with its lines. Whatever else people type in the section is read as a note without time or actor. */
export function entriesIn(section: BodySection | undefined): { entry: Entry; source: Line[] }[] {
  const groups: Line[][] = [];
  for (const line of section?.lines ?? []) {
    const { text, literal } = line;
    const current = groups.at(-1);
    const continues = (lines: Line[]): boolean =>
      literal ||
      !/^\S/.test(text) ||
      !/^[-*+]?\s*\d{4}-\d\d-\d\d\S* \|/.test(lines[0]?.text ?? '') ||
      isWrappedFrom(lines.at(-1)?.text ?? '', text);
    if (!literal && /^[-*+][ \t]/.test(text)) groups.push([line]);
    else if (current && continues(current)) current.push(line);
    else if (text.trim() !== '') groups.push([line]);
  }
  return groups.map((source) => ({ entry: entryOf(source), source }));
}

export const readEntries = (section: BodySection | undefined): Entry[] => entriesIn(section).map(({ entry }) => entry);

export function renderActor(actor: Actor | undefined): string {
  return actor ? actor.name + (actor.kind === 'agent' ? AGENT_SUFFIX : '') : 'unknown';
}

function renderEntry({ time, actor, kind, text: said }: Entry): string {
  const text = kind === 'checkpoint' ? restyleLabelled(said, '- ') : said;
  return `- ${time} | ${renderActor(actor)} | ${kind}${text && `: ${text.replace(/\n(?!\n)/g, '\n    ')}`}\n`;
}

export function appendEntries(name: 'evidence' | 'activity', entries: readonly Entry[], style: BodyStyle): EditStep {
  const lines = entries.map(renderEntry).join('');
  return editSection(name, lines && `\n${lines}`, style, (section) => [
    insertAt(filledLines(section).at(-1)?.end ?? section.start, lines),
  ]);
}
