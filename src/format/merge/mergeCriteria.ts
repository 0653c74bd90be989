import { addTo } from '../../basics/groupBy';
import { cleanLine } from '../../basics/text';
import { wordingOf } from '../../basics/wording';
import type { TaskContent } from '../../tasks/model/task';
import { criteriaItems, renumbered } from '../body/criteria';
import type { BodySection } from '../body/outline';
import { changedSide, mapVersions, mergeItems, survivor, TaskMerge, type MergeSide, type Versions } from './merge';

/** A criterion, or any other line of its section. */
interface Row {
  key: string;
  source: string;
  criterion?: { text: string; wording: string; checked: boolean };
}

function rowsOf(section: BodySection | undefined): Row[] {
  const items = new Map((section ? criteriaItems(section) : []).map((item) => [item.start, item]));
  const rows: Row[] = [];
  let end = 0;
  for (const line of section?.lines ?? []) {
    const [item, last] = [items.get(line.start), rows.at(-1)];
    if (item) {
      const text = cleanLine(item.text);
      rows.push({
        key: `- ${wordingOf(text)}`,
        source: line.text,
        criterion: { text, wording: wordingOf(text), checked: item.checked },
      });
      end = item.end;
    } else if (last && line.start < end) last.source += `\n${line.text}`;
    else rows.push({ key: line.text.trim(), source: line.text });
  }
  while (rows.at(-1)?.key === '') rows.pop();
  return rows;
}

/** A new criterion in the place of one that is gone is that one reworded, unless the activity says that it was added. */
function withRewordings(base: readonly Row[], rows: readonly Row[], task: TaskContent): Row[] {
  const added = new Set(
    task.activity.flatMap(({ kind, text }) => (kind === 'added' ? wordingOf(text.replace(/^#\d+ /, '')) : [])),
  );
  const removed = new Set(
    task.activity.flatMap(({ kind, text }) => (kind === 'removed' ? wordingOf(text.replace(/^#\d+ /, '')) : [])),
  );
  const [old, present] = [new Set(base.map(({ key }) => key)), new Set(rows.map(({ key }) => key))];
  /** By the criterion that stays above them. */
  const gone = new Map<string, Row[]>();
  let above = '';
  for (const row of base.filter(({ criterion }) => criterion)) {
    if (present.has(row.key)) above = row.key;
    else if (!removed.has(row.criterion?.wording ?? '')) addTo(gone, above, row);
  }
  above = '';
  return rows.map((row) => {
    if (row.criterion && old.has(row.key)) above = row.key;
    const former = row.criterion && !old.has(row.key) && !added.has(row.criterion.wording) ? gone.get(above)?.shift() : undefined;
    return former ? { ...row, key: former.key } : row;
  });
}

function mergeRow(merge: TaskMerge, rows: Versions<Row | undefined>): Row | undefined {
  const criteria = mapVersions(rows, (row) => row?.criterion);
  const { base, ours, theirs } = criteria;
  if (!ours && !theirs) return survivor(rows);
  if (ours && ours.wording === theirs?.wording)
    return ours.checked === (base?.wording === ours.wording && base.checked) && theirs.checked !== ours.checked
      ? rows.theirs
      : rows.ours;
  const side = changedSide(mapVersions(criteria, (each) => each?.wording));
  return rows[
    side ??
      merge.clash(
        'a criterion',
        mapVersions(criteria, (each) => each?.text),
      )
  ];
}

/** Criterion by criterion. A tick is for one wording, and so does not pass to another. */
export function mergeCriteria(
  merge: TaskMerge,
  sections: Versions<BodySection | undefined>,
  tasks: Record<MergeSide, TaskContent>,
): string {
  const base = rowsOf(sections.base);
  const rows = mapVersions(sections, (section, name) =>
    name === 'base' ? base : withRewordings(base, rowsOf(section), tasks[name]),
  );
  let number = 0;
  return mergeItems(
    rows,
    ({ key }) => key,
    (versions) => mergeRow(merge, versions),
  )
    .map(({ source, criterion }) => (criterion ? renumbered(source, ++number) : source))
    .join('\n');
}
