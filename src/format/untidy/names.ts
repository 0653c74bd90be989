import { normalizeId, referencedId } from '../../tasks/model/ids';
import { baseName, type Dialect } from '../dialects/dialect';

// The ids that agents make up, in the names and the headings of their files.

const NUMBER = String.raw`\d{1,9}[a-z]?(?:\.\d{1,9}[a-z]?){0,30}`;

const ownPrefix = ({ settings }: Dialect): string => settings.ids.prefix.replace(/-$/, '');

/** Such as `task-epic-4.2.1-raise-the-walls.md` or `TASK-007b.md`. */
function madeUpId(dialect: Dialect, file: string): string | undefined {
  const name = new RegExp(`^(?:${ownPrefix(dialect)}|task|epic)(?:[-_][a-z]{1,20}){0,2}[-_]${NUMBER}(?=[-_ ]|\\.md$)`, 'i');
  const id = name.exec(baseName(file))?.[0];
  return id && normalizeId(dialect.settings.ids, id.replaceAll('_', '-'));
}

export const idInName = (dialect: Dialect, file: string): string | undefined =>
  dialect.idFromFileName(file) ?? madeUpId(dialect, file);

/** False for an id such as that of `phase-2-summary.md`, which could be any document's. */
export function looksLikeTaskId(dialect: Dialect, id: string): boolean {
  return new RegExp(`^(${ownPrefix(dialect)}|task|epic|draft)[-\\d]`, 'i').test(id);
}

const COMPANION =
  /[-_ ](notes?|summary|report|plan|analysis|readme|design|review|results?|progress|findings|completion|guide|research|log|retro)\.md$/i;

/** Whether the file is a write-up such as `task-1-NOTES.md`, beside the task that has its id. */
export function isCompanion(dialect: Dialect, id: string, file: string): boolean {
  return COMPANION.test(file) && (dialect.filesFor?.(id) ?? []).some((other) => !COMPANION.test(other));
}

const LABEL = new RegExp(
  `^(?:(?:task|subtask|epic)[- ]){0,2}(?:(?:task|subtask|epic):|(?<=[- ])#?${NUMBER}(?::| [-–—]))[ \\t]+(?=\\S)`,
  'i',
);

/** What stands before the title in a heading such as `Task Epic 4.2: Build the shed`. */
export const labelOf = (heading: string): string => LABEL.exec(heading)?.[0] ?? '';

const REFERENCE = new RegExp(`^((?:[a-z]{1,20}[- ]){0,3}|t)#?(${NUMBER})(?![\\p{L}\\p{N}])`, 'iu');

/**
 * The task that a text begins by naming, in a file with the id `own`. A short form such as `4.2` or `Epic 4` counts only if there
 * is a file for it. An id that is written in full counts in any case.
 */
export function referenceIn(dialect: Dialect, own: string, text: string): string | undefined {
  const [, lead = '', number] = REFERENCE.exec(text) ?? [];
  if (number === undefined) return undefined;
  const { ids } = dialect.settings;
  const words = lead
    .toUpperCase()
    .replace(/^(TASK|EPIC)S /, '$1 ')
    .split(/[- ]/)
    .filter(Boolean);
  const family = /^(.*?)\d/.exec(own)?.[1] ?? '';
  const isBareAmount = words.length === 0 && /^\d+ +\p{L}/u.test(text);
  if (isBareAmount) return undefined;
  const literal = referencedId(ids, [...words, number].join('-').replace(/^T-/, ''));
  const inFamily = words.every((word) => word === 'TASK' || family.split('-').includes(word))
    ? normalizeId(ids, family + number)
    : undefined;
  const isFull = /^[a-z-]+$/i.test(lead) && (literal.startsWith(ids.prefix) || literal.startsWith(family));
  const plain = words.join() === 'TASK' ? normalizeId(ids, number) : undefined;
  const candidates = isFull ? [literal, inFamily] : [inFamily, literal, plain];
  const id =
    candidates.find((each) => each !== undefined && each !== own && dialect.filesFor?.(each)) ?? (isFull ? literal : undefined);
  return id === own ? undefined : id;
}

/** The nearest task above this one by its number: 4.2 for 4.2.1. */
export function parentByNumber(dialect: Dialect, id: string): string | undefined {
  const above = /^(.+)\.\d+[A-Z]?$/.exec(id)?.[1];
  return above === undefined || dialect.filesFor?.(above) ? above : parentByNumber(dialect, above);
}
