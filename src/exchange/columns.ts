import { squeeze } from '../tasks/model/synonyms';
import { fold } from '../tasks/search/foldText';

/** The columns that we export, each with what spreadsheets and trackers call it. An earlier name is the likelier. */
const COLUMNS = {
  id: 'issue key|key|task id|issue id|work item id|card id|identifier|number|no|nr|#|ref',
  title: 'summary|task|task name|name|subject|card name|item|issue|todo|content|titel|aufgabe|titre|tache|titulo|tarea',
  status: 'state|list|list name|stage|column|progress|done|completed|complete|statut|estado',
  priority: 'prio|importance|prioritat|priorite|prioridad',
  type: 'issue type|work item type|kind|task type|typ',
  assignee: 'assignees|assigned to|assigned|owner|responsible|members|who|verantwortlich',
  labels: 'label|tags|tag|category|categories|components|component',
  parent: 'parent id|parent key|parent task|parent issue|epic link|epic',
  dependencies: 'depends on|dependency|blocked by|predecessors|blocked by dependencies|inward issue link blocks',
  due: 'due date|due on|deadline|target date|end date|fallig|echeance',
  start: 'start date|start on',
  points: 'story points|estimate|story point estimate',
  sprint: 'iteration|cycle',
  milestone: 'fix version|fix versions',
  description: 'details|body|card description|desc|beschreibung|descripcion',
  criteria: 'acceptance criteria|checklist',
  plan: 'implementation plan',
  notes: 'note|implementation notes|remarks',
  comments: 'comment',
  created: 'created at|created date|created on|date created',
  updated: 'updated at|updated date|last modified|modified|last updated',
  archived: '',
};

export type Column = keyof typeof COLUMNS;
export const COLUMN_NAMES = Object.keys(COLUMNS) as Column[];

const plain = (header: string): string => squeeze(fold(header.trim().replace(/^custom field/i, '')));

const MEANINGS = new Map(
  COLUMN_NAMES.flatMap((column) =>
    [column, ...COLUMNS[column].split('|').filter(Boolean)].map((name, rank) => [plain(name), { column, rank }] as const),
  ),
);

export const columnMeant = (header: string): { column: Column; rank: number } | undefined => MEANINGS.get(plain(header));

/** A spreadsheet runs a cell that starts with one of these. Such a cell is written with an apostrophe in front. */
const FORMULA = /^'*[\s\u200b]*[=+\-@＝＋－＠]|^'*[\t\r]/;

export const defuse = (cell: string): string => (FORMULA.test(cell) ? `'${cell}` : cell);
export const restore = (cell: string): string => (cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell);
