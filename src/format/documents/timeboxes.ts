import { explainDate, readingsOfDate } from '../../basics/dates';
import { cleanLine, trimBlankLines } from '../../basics/text';
import type { Milestone, Sprint } from '../../tasks/model/documents';
import { outlineOf } from '../body/outline';
import { baseName } from '../dialects/dialect';
import { FormatError } from '../formatError';
import { assignFrontMatter, interpretYaml, locateFrontMatter } from '../frontMatter';
import { type EditStep, insertAt } from '../splices';
import { spell } from '../yaml/edit';
import { FieldError, type Mapping } from '../yaml/keys';

// The files of milestones, which are in Backlog.md's format in every dialect, and of sprints.

const KEYS = {
  id: ['id'],
  title: ['title'],
  due: ['due_date', 'due'],
  start: ['start', 'start_date'],
  end: ['end', 'end_date'],
  capacity: ['capacity'],
  startedAt: ['started_at'],
  completedAt: ['completed_at'],
};
type Key = keyof typeof KEYS;

const GOAL = /^(description|goal):?$/i;
const REPORT = /^report$/i;

function sectionOf(text: string, heading: RegExp) {
  return outlineOf(text, locateFrontMatter(text)?.bodyStart ?? 0).sections.find((section) => heading.test(section.heading));
}

function readTimebox<Rest>(
  file: string,
  text: string,
  rest: (value: (key: Key) => string | undefined, time: (key: Key) => string | undefined) => Rest,
) {
  const [, named, words = ''] = /^([ms]-\d+)?[-_ ]*(.*?)\.md$/is.exec(baseName(file)) ?? [];
  const goal = sectionOf(text, GOAL);
  return interpretYaml(text, locateFrontMatter(text), (data: Mapping) => {
    const keyOf = (key: Key): string => KEYS[key].find((each) => data.has(each)) ?? key;
    const value = (key: Key): string | undefined => data.scalar(keyOf(key));
    const time = (key: Key): string | undefined => {
      const typed = value(key);
      const readings = typed === undefined ? [undefined] : readingsOfDate(typed);
      if (readings.length !== 1)
        throw new FieldError(keyOf(key), `a date, but ${explainDate(typed ?? '', readingsOfDate(typed ?? ''))}`);
      return readings[0];
    };
    const id = cleanLine(value('id') ?? named ?? words).toLowerCase();
    if (id === '') throw new FormatError('The file has no id.');
    const title = cleanLine(data.text('title') ?? (words.replace(/[-_]+/g, ' ') || id));
    return { file, id, title, goal: goal ? trimBlankLines(text.slice(goal.start, goal.end)) : '', ...rest(value, time) };
  });
}

export function readMilestone(file: string, text: string, archived: boolean): Milestone {
  return { document: 'milestone', archived, ...readTimebox(file, text, (_value, time) => ({ due: time('due') })) };
}

export function readSprint(file: string, text: string): Sprint {
  const fields = readTimebox(file, text, (value, time) => {
    const capacity = value('capacity');
    if (capacity !== undefined && !(Number(capacity) >= 0)) throw new FieldError('capacity', 'a number of points');
    return {
      start: time('start')?.slice(0, 10),
      end: time('end')?.slice(0, 10),
      capacity: capacity === undefined ? undefined : Number(capacity),
      startedAt: time('startedAt'),
      completedAt: time('completedAt'),
    };
  });
  return { document: 'sprint', ...fields };
}

/** A key that is present and `undefined` is cleared. */
export type TimeboxPatch = Partial<Record<Key, string | number | undefined>> & { goal?: string; report?: string };

function writeSection(pattern: RegExp, heading: string, typed: string): EditStep {
  // A heading would end the section, and a fence that is left open would swallow the next.
  const body = typed.replace(/^( {0,3})(?=##[ \t]|```|~~~)/gm, '$1\\');
  return (text) => {
    const section = sectionOf(text, pattern);
    if (!section) return [insertAt(text.length, `\n## ${heading}\n${body && `\n${body}\n`}`)];
    return [{ start: section.start, end: section.end, text: `${body && `\n${body}\n`}${section.end < text.length ? '\n' : ''}` }];
  };
}

export function timeboxSteps(kind: 'milestone' | 'sprint', patch: TimeboxPatch): EditStep[] {
  const order = Object.keys(KEYS) as Key[];
  const spelled = (key: Key, value: string | number): string =>
    key === 'due' ? `'${value}'` : key === 'title' ? spell(String(value), 'value') : String(value);
  return [
    ...order.flatMap((key, index) => {
      const value = patch[key];
      const after = order
        .slice(0, index)
        .flatMap((earlier) => KEYS[earlier])
        .reverse();
      return key in patch
        ? assignFrontMatter({ keys: KEYS[key], value: value === undefined ? undefined : spelled(key, value), after })
        : [];
    }),
    ...(patch.goal === undefined ? [] : [writeSection(GOAL, kind === 'sprint' ? 'Goal' : 'Description', patch.goal)]),
    ...(patch.report === undefined ? [] : [writeSection(REPORT, 'Report', patch.report)]),
  ];
}
