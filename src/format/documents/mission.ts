import { cleanLine, trimBlankLines } from '../../basics/text';
import type { Mission } from '../../tasks/model/documents';
import { type EditStep, insertAt, linesOf, type Range } from '../splices';
import { readDocumentText } from './prose';

export const MISSION_FILE = 'mission.md';

export type MissionParts = Partial<Pick<Mission, 'goal' | 'criteria' | 'constraints'>>;
type Part = keyof MissionParts;

const PARTS: Record<Part, { heading: string; typed: RegExp }> = {
  goal: { heading: 'Goal', typed: /^(goals?|purpose|objective)$/i },
  criteria: { heading: 'Success Criteria', typed: /^((success|acceptance) criteria|success|criteria)$/i },
  constraints: { heading: 'Constraints', typed: /^(constraints?|rules|limits)$/i },
};

export const BLANK_MISSION = `# Mission

## Goal

<!-- What the project is for, in a sentence or two. Every agent reads this first. -->

## Success Criteria

<!-- A list: how you will know that it has succeeded. -->

## Constraints

<!-- A list: what must hold on the way. -->
`;

const PART_NAMES = Object.keys(PARTS) as Part[];

/** What stands under each heading of any level, bold text too. The first is what comes before them. */
function sectionsOf(text: string): (Range & { part: Part | undefined })[] {
  const { preamble, sections } = readDocumentText(text).outline;
  const literal = new Set(
    [preamble, ...sections].flatMap(({ lines }) => lines.flatMap((line) => (line.literal ? line.start : []))),
  );
  const found = [{ part: undefined as Part | undefined, start: preamble.start, end: text.length }];
  for (const line of linesOf(text, { start: preamble.start, end: text.length })) {
    const [, mark, words = ''] = /^(#{1,6} ?|\*\*)(.{1,80}?)[:* ]*$/.exec(literal.has(line.start) ? '' : line.text) ?? [];
    const part = PART_NAMES.find((name) => PARTS[name].typed.test(words.trim()));
    const last = found.at(-1);
    if (!last || !(part ?? /^#{1,2} $/.test(mark ?? ''))) continue;
    last.end = line.start;
    found.push({ part, start: line.end, end: text.length });
  }
  return found;
}

function itemsIn(text: string): string[] {
  return text
    .split(/\n(?=(?:[-*+•]|\d+[.)]) )|\n\s*\n/)
    .map((item) => cleanLine(item.replace(/^\s*(?:[-*+•]|\d+[.)]) /, '')))
    .filter(Boolean);
}

/** An opening that is escaped, stands in code, or is never closed, is text. */
function withoutComments(text: string): string {
  const end = text.lastIndexOf('-->') + 3;
  const closed = text.slice(0, end).replace(/`[^`\n]*`|(?<!\\)<!--[^]*?-->/g, (found) => (found.startsWith('`') ? found : ''));
  return (closed + text.slice(end)).replaceAll('\\<!--', '<!--');
}

/** Without a Goal heading, the goal is the first text that is under none of ours. */
export function readMission(file: string, text: string): Mission {
  const sections = sectionsOf(text).map(({ part, start, end }) => ({
    part,
    text: trimBlankLines(withoutComments(text.slice(start, end))),
  }));
  const under = (part: Part | undefined): string | undefined =>
    sections.find((each) => each.part === part && each.text !== '')?.text;
  return {
    document: 'mission',
    file,
    goal: (under('goal') ?? under(undefined) ?? '').replace(/^\\(?=\\*(?:#|\*\*|```|~~~))/gm, ''),
    criteria: itemsIn(under('criteria') ?? ''),
    constraints: itemsIn(under('constraints') ?? ''),
  };
}

export function missionSteps(parts: MissionParts): EditStep[] {
  return PART_NAMES.flatMap((part): EditStep | [] => {
    const value = parts[part];
    if (value === undefined) return [];
    // A heading in the goal would end its section, and a comment would be hidden.
    const listed =
      typeof value === 'string'
        ? value.replace(/^(?=\\*(?:#|\*\*|```|~~~))/gm, '\\')
        : value.map((item) => `- ${item}`).join('\n');
    const body = listed.replaceAll('<!--', '\\<!--');
    return (text) => {
      const section = sectionsOf(text).find((each) => each.part === part);
      if (!section) return [insertAt(text.length, `\n## ${PARTS[part].heading}\n\n${body}\n`)];
      return [
        { start: section.start, end: section.end, text: `${body && `\n${body}\n`}${section.end < text.length ? '\n' : ''}` },
      ];
    };
  });
}
