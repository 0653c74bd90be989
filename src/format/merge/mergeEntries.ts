import { readingsOfDate, timeOf } from '../../basics/dates';
import { wordingOf } from '../../basics/wording';
import { partsOfComments } from '../body/comments';
import { entriesIn } from '../body/entries';
import { COMMENTS_BEGIN, COMMENTS_END, type BodySection } from '../body/outline';
import { textOf } from '../splices';
import { mapVersions, mergeItems, survivor, TaskMerge, type Versions } from './merge';
import { mergeLines } from './mergeLines';

type Section = Versions<BodySection | undefined>;

const timeIn = (entry: string): number => timeOf(readingsOfDate(/\d{4}-\d\d-\d\d[T ][\d:.Z+-]+/.exec(entry)?.[0] ?? '')[0]) || 0;

/** What the two sides added in one place is put in order of time. */
function mergeByTime(entries: Versions<string[]>): string[] {
  const merged = mergeItems(entries, wordingOf, (versions) => {
    const text = survivor(versions);
    return text === undefined ? undefined : { text, isNew: versions.base === undefined };
  });
  const runs: string[][] = [];
  merged.forEach(({ text, isNew }, index) => (isNew && merged[index - 1]?.isNew ? runs.at(-1)?.push(text) : runs.push([text])));
  return runs.flatMap((run) => run.sort((a, b) => timeIn(a) - timeIn(b)));
}

export function mergeEntries(sections: Section): string {
  const entries = mapVersions(sections, (section) => entriesIn(section).map(({ source }) => textOf(source)));
  const merged = mergeByTime(entries);
  return merged.length === 0 ? '' : `\n${merged.join('\n')}`;
}

export function mergeComments(merge: TaskMerge, sections: Section): string {
  const parts = mapVersions(sections, partsOfComments);
  const around = (place: 'before' | 'after'): string =>
    mergeLines(
      merge,
      'comments',
      mapVersions(parts, (each) => textOf(each[place])),
      { grows: true },
    );
  const comments = mergeByTime(mapVersions(parts, (each) => each.comments.map(textOf)));
  const marked = comments.length > 0 ? [COMMENTS_BEGIN, comments.join('\n\n'), COMMENTS_END] : [];
  return [around('before'), ...marked, around('after')].join('\n').trimEnd();
}
