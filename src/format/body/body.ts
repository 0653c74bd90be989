import { timeOf } from '../../basics/dates';
import { wordingOf } from '../../basics/wording';
import { summaryOf } from '../../tasks/activity/currentWork';
import type { CriteriaPatch, TaskPatch } from '../../tasks/model/patch';
import { type Entry, type TaskContent, TEXT_FIELDS, type TextField } from '../../tasks/model/task';
import { attachEvidence } from '../../tasks/proof/evidence';
import { escapeMarkers, unescapeMarkers } from '../escapeMarkers';
import type { EditStep } from '../splices';
import { appendComments, besideComments, fitsComment, readComments } from './comments';
import { markersOf, readCriteria, writeCriteria } from './criteria';
import { appendEntries, readEntries } from './entries';
import { findSection, HEADINGS, type Outline, type BodySection } from './outline';
import { introduction, readProse, splitAtEnd, writeProse } from './prose';
import type { BodyStyle } from './style';

export type Body = Pick<TaskContent, TextField | 'criteria' | 'activity' | 'sections'>;

export const EMPTY_BODY = [
  `## ${HEADINGS.description}\n`,
  `## ${HEADINGS.criteria}\n${markersOf('criteria').join('\n')}\n`,
  ...[HEADINGS.plan, HEADINGS.notes, HEADINGS.evidence, HEADINGS.activity].map((heading) => `## ${heading}\n`),
].join('\n');

const mapEntry = (entry: Entry, map: (text: string) => string): Entry => ({
  ...entry,
  text: map(entry.text),
  actor: entry.actor && { ...entry.actor, name: map(entry.actor.name) },
});

/** Puts another tool's entries among ours by time, and keeps the order of each. A comment's time is only to the minute. */
export function interleave(ours: Entry[], theirs: readonly Entry[], precision = 0): Entry[] {
  if (theirs.length === 0) return ours;
  const merged: Entry[] = [];
  let taken = 0;
  for (const entry of ours) {
    for (let next = theirs[taken]; next && !(timeOf(next.time) + precision > timeOf(entry.time)); next = theirs[++taken])
      merged.push(next);
    merged.push(entry);
  }
  return merged.concat(theirs.slice(taken));
}

export function readBody({ text, outline }: { text: string; outline: Outline }, style: BodyStyle): Body {
  const escaped = style.shared && text.includes('&#');
  const plain = escaped ? unescapeMarkers : String;
  const section = (name: Parameters<typeof findSection>[1]): BodySection | undefined => findSection(outline, name);
  const entries = (all: Entry[]): Entry[] => (escaped ? all.map((entry) => mapEntry(entry, plain)) : all);
  const boxes = (name: 'criteria' | 'standards'): Parameters<typeof attachEvidence>[0] =>
    readCriteria(section(name)).map((box) => ({ text: plain(box.text), checked: box.checked, standard: name === 'standards' }));
  const isOther = (each: BodySection): boolean =>
    each.name === undefined || each.name === 'summary' || (each.name === 'tracking' && !style.shared) || each.name === 'comments';
  const description = splitAtEnd(section('description') ?? introduction(outline), style.guard);
  const [plan, notes] = [section('plan'), section('notes')].map((each) => each && splitAtEnd(each));
  const activity = entries(interleave(readEntries(section('activity')), readComments(section('comments')), 60_000));
  return {
    description: plain(readProse(description.own, style.guard)),
    plan: plain(readProse(plan?.own)),
    notes: plain(readProse(notes?.own)),
    criteria: attachEvidence([...boxes('criteria'), ...boxes('standards')], entries(readEntries(section('evidence'))), activity),
    activity,
    sections: [
      ...(section('description') ? [introduction(outline)] : []),
      ...[description.rest, plan?.rest, notes?.rest].filter((rest) => rest !== undefined),
      ...outline.sections.filter(isOther),
    ]
      .filter(({ lines }) => lines.some((line) => line.text !== ''))
      .map((each) => ({ heading: each.heading, text: plain(readProse(each.name === 'comments' ? besideComments(each) : each)) }))
      .filter((each) => each.text !== '' && !(style.summaryFirst && isOurSummary(each, activity))),
  };
}

/** The task's own criteria and its definition of done are numbered as one list, and written as two. */
function criteriaSteps(task: TaskContent, patch: CriteriaPatch, stored: (text: string) => string, style: BodyStyle): EditStep[] {
  const own = task.criteria.filter(({ standard }) => !standard).length;
  const part = (offset: number, count: number, add: readonly string[] = []): CriteriaPatch => {
    const within = (number: number): boolean => number > offset && number <= offset + count;
    return {
      add: add.map(stored),
      remove: patch.remove?.filter(within).map((number) => number - offset),
      reword: patch.reword
        ?.filter(({ number }) => within(number))
        .map(({ number, text }) => ({ number: number - offset, text: stored(text) })),
      marks: new Map(
        [...(patch.marks ?? [])].filter(([number]) => within(number)).map(([number, checked]) => [number - offset, checked]),
      ),
    };
  };
  return [
    writeCriteria('criteria', part(0, own, patch.add), style),
    writeCriteria('standards', part(own, Infinity, patch.addStandards), style),
  ];
}

/** Whether a Final Summary holds nothing but what completions have said. Any other is somebody else's. */
function isOurSummary({ heading, text }: Body['sections'][number], activity: readonly Entry[]): boolean {
  if (heading !== HEADINGS.summary) return false;
  const said = activity.flatMap(({ kind, text: summary }) => (kind === 'completed' ? wordingOf(summary) : []));
  return said.sort((a, b) => b.length - a.length).reduce((rest, summary) => rest.replace(summary, ''), wordingOf(text)) === '';
}

function newSummary(task: TaskContent, added: readonly Entry[]): string | undefined {
  const isTaken = task.sections.some(
    (section) =>
      section.heading.toLowerCase().startsWith(HEADINGS.summary.toLowerCase()) && !isOurSummary(section, task.activity),
  );
  const isNews = added.some(({ kind, text }) => kind === 'completed' && text !== '');
  return isNews && !isTaken ? summaryOf({ activity: [...task.activity, ...added] }) : undefined;
}

export function bodySteps(
  task: TaskContent,
  { texts = {}, criteria, evidence = [], activity = [] }: TaskPatch,
  style: BodyStyle,
): EditStep[] {
  const stored = style.shared ? escapeMarkers : String;
  const entries = activity.map((entry) => mapEntry(entry, stored));
  const comments = style.marked ? entries.filter(fitsComment) : [];
  const others = entries.filter((entry) => !comments.includes(entry));
  const summary = (style.marked || style.summaryFirst) && newSummary(task, activity);
  return [
    ...TEXT_FIELDS.flatMap((field) => (texts[field] === undefined ? [] : writeProse(field, stored(texts[field]), style))),
    ...(criteria ? criteriaSteps(task, criteria, stored, style) : []),
    ...(comments.length > 0 ? [appendComments(comments, style)] : []),
    ...(summary ? [writeProse('summary', stored(summary), style)] : []),
    ...(evidence.length > 0
      ? [
          appendEntries(
            'evidence',
            evidence.map((entry) => mapEntry(entry, stored)),
            style,
          ),
        ]
      : []),
    ...(others.length > 0 ? [appendEntries('activity', others, style)] : []),
  ];
}
