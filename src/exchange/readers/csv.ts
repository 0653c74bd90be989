import { parse } from 'csv-parse/sync';
import { readingsOfDate } from '../../basics/dates';
import { BacklogError, messageOf } from '../../basics/errors';
import { someOf } from '../../basics/text';
import { criteriaIn } from '../../format/body/checklist';
import type { Comment, Incoming } from '../../tasks/model/incomingTask';
import { stateMeant } from '../../tasks/model/synonyms';
import type { State } from '../../tasks/model/task';
import { type Column, columnMeant, restore } from '../columns';
import type { Found, Source, SourceFile } from '../source';

const DELIMITERS = [',', ';', '\t', '|'];
const HEADER_WITHIN = 30;
/** Trackers repeat a column for each value of these. */
const REPEATED: Column[] = ['id', 'labels', 'assignee', 'dependencies', 'comments', 'sprint'];
const DATES: Column[] = ['due', 'start', 'created', 'updated'];
const YES = /^(x|y|yes|true|1|✓|✔|ja)$/i;

function rowsOf(text: string, delimiter: string, to?: number): string[][] {
  const options = {
    delimiter,
    to,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== '\t',
  };
  return parse(text, options);
}

/** The delimiter and the row with the most names that we know, if a title is among them. Titles and blank rows may come first. */
function headerOf(text: string): { delimiter: string; index: number } | undefined {
  const candidates = DELIMITERS.flatMap((delimiter) => {
    const rows: string[][] = [];
    try {
      for (let to = 1; to <= HEADER_WITHIN; to++) rows.push(rowsOf(text.slice(0, 100_000), delimiter, to)[to - 1] ?? []);
    } catch {
      // The rows up to the fault may still have the header, and the fault is reported when the whole file is read.
    }
    return rows.map((row, index) => ({
      delimiter,
      index,
      columns: new Set(row.flatMap((cell) => columnMeant(cell)?.column ?? [])),
    }));
  });
  const [best] = candidates.sort(
    (a, b) => b.columns.size - a.columns.size || Number(b.columns.has('title')) - Number(a.columns.has('title')),
  );
  return best?.columns.has('title') ? best : undefined;
}

/** Where two headers mean the same, the likelier has it, and the other is kept as it is. */
function columnsOf(header: readonly string[]): (Column | undefined)[] {
  const meanings = header.map(columnMeant);
  return meanings.map((meaning, index) => {
    const best = meanings.filter((other) => other?.column === meaning?.column).sort((a, b) => (a?.rank ?? 0) - (b?.rank ?? 0))[0];
    return meaning && (REPEATED.includes(meaning.column) || meanings.indexOf(best) === index) ? meaning.column : undefined;
  });
}

/** `01/02/2026` is read as the file's other dates are, if they tell. A bare number counts a spreadsheet's days. */
function dateReader(all: readonly string[]): (typed: string) => string {
  const parts = all.map((typed) => /^(\d\d?)[/-](\d\d?)[/-]\d/.exec(typed) ?? []);
  const [dayFirst, monthFirst] = [1, 2].map((place) => parts.some((each) => Number(each[place]) > 12));
  return (typed) => {
    if (/^[3-6]\d{4}$/.test(typed)) return new Date((Number(typed) - 25_569) * 86_400_000).toISOString().slice(0, 10);
    const readings = readingsOfDate(typed);
    return (readings.length === 2 && dayFirst !== monthFirst && readings[dayFirst ? 0 : 1]) || typed;
  };
}

/** Jira writes `time;author;text`. */
function commentOf(cell: string): Comment {
  const [, time = '', author, text] = /^([^;\n]{6,40});([^;\n]{1,100});(.*)$/s.exec(cell) ?? [];
  return readingsOfDate(time).length > 0 ? { time, author, text } : { text: cell };
}

/** A tick, a date of completion or a percentage, in a column such as Done. */
function progressOf(cell: string): State {
  const percent = Number(/^(\d+)(?:[.,]\d+)?\s*%$/.exec(cell)?.[1] ?? 0);
  return YES.test(cell) || readingsOfDate(cell).length > 0 || percent >= 100 ? 'done' : percent > 0 ? 'in-progress' : 'todo';
}

/** Jira says in other columns what a team's own status means, and whether a closed issue was done. */
function stateOf(status: string, others: readonly [string, string][]): State | undefined {
  const [category, resolution] = [/^status category$/i, /^resolution$/i].map((header) =>
    stateMeant(others.find(([name]) => header.test(name))?.[1] ?? ''),
  );
  return resolution === 'cancelled' ? resolution : stateMeant(status) ? undefined : category;
}

function read({ name, text }: SourceFile): Found {
  const found = headerOf(text);
  if (!found) throw new BacklogError('invalid', `${name} has no header row with a column such as Title, Summary, Task or Name.`);
  let all: string[][];
  try {
    all = rowsOf(text, found.delimiter).map((row) => row.map((cell) => restore(cell).trim()));
  } catch (error) {
    throw new BacklogError('invalid', `${name} is not valid CSV. ${messageOf(error)}.`);
  }
  const [header = [], ...rows] = all.slice(found.index);
  const columns = columnsOf(header);
  const cells = (row: string[], column: Column): string[] =>
    row.filter((cell, index) => columns[index] === column && cell !== '');
  const dateOf = dateReader(rows.flatMap((row) => DATES.flatMap((column) => cells(row, column))));
  const titles = new Set(rows.flatMap((row) => cells(row, 'title')));
  const isTickBox = /^(done|completed?)$/i.test(header[columns.indexOf('status')] ?? '');
  const untitled: string[] = [];

  const tasks = rows.flatMap((row, index): Incoming | [] => {
    const one = (column: Column): string | undefined => cells(row, column)[0];
    const many = (column: Column): string[] =>
      cells(row, column)
        .flatMap((cell) => (titles.has(cell) ? cell : cell.split(/[,;\n]/)))
        .map((each) => each.trim())
        .filter(Boolean);
    const [due, start, createdAt, updatedAt] = DATES.map((column) => cells(row, column).map(dateOf)[0]);
    const [title, status] = [one('title'), one('status')];
    if (title === undefined && row.some(Boolean)) untitled.push(String(found.index + index + 2));
    if (title === undefined || row.join() === header.join()) return [];
    const rest = row.flatMap((cell, at): [string, string][] =>
      cell === '' || columns[at] ? [] : [[header[at] || `Column ${at + 1}`, cell]],
    );
    const sprints = cells(row, 'sprint');
    return {
      ...{ key: one('id') ?? title, aliases: [...cells(row, 'id'), title], title, due, start, createdAt, updatedAt },
      status: status && (isTickBox || status.endsWith('%')) ? progressOf(status) : status,
      state: stateOf(status ?? '', rest),
      priority: one('priority')?.replace(/^\d$/, 'P$&'),
      ...{ type: one('type'), points: one('points'), sprint: sprints.at(-1), milestone: one('milestone'), parent: one('parent') },
      ...{ description: one('description'), plan: one('plan'), notes: one('notes') },
      ...{ assignee: many('assignee'), labels: many('labels'), dependencies: many('dependencies') },
      archived: YES.test(one('archived') ?? ''),
      criteria: criteriaIn(one('criteria') ?? ''),
      comments: cells(row, 'comments').map(commentOf),
      rest: [...rest, ...sprints.slice(0, -1).map((earlier): [string, string] => ['Earlier sprint', earlier])],
    };
  });
  return { tasks, remarks: untitled.length > 0 ? [`Passed over rows without a title: ${someOf(untitled, 20)}.`] : [] };
}

export const csv: Source = {
  name: 'csv',
  label: 'CSV',
  file: {
    knows: ({ name, text }) => /\.[ct]sv$/i.test(name) || (!/\.(md|json)$/i.test(name) && headerOf(text) !== undefined),
    read,
  },
};
