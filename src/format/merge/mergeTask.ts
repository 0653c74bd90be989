import { differences } from '../../basics/compare';
import { timeOf } from '../../basics/dates';
import { gist } from '../../basics/text';
import { READABLE_BYTES } from '../../tasks/model/limits';
import type { Fields, TaskContent } from '../../tasks/model/task';
import type { Dialect } from '../dialects/dialect';
import { decode, encode } from '../encoding';
import { FIELD_NAMES } from '../fields';
import { FormatError } from '../formatError';
import { locateFrontMatter } from '../frontMatter';
import { editText, toLf } from '../splices';
import { checkSize, editTaskFile, readTaskFile, readTaskText } from '../taskFile';
import {
  changedSide,
  mapVersions,
  MERGE_SIDES,
  mergeItems,
  survivor,
  TaskMerge,
  type Clash,
  type MergeSide,
  type Versions,
} from './merge';
import { mergeBody } from './mergeBody';
import { mergeYaml } from './mergeYaml';

export interface MergedTask {
  /** Where the sides clash, it has what the preferred one has. */
  bytes: Buffer;
  clashes: Clash[];
}

/** Two versions of a task file, and the one that both started from if it is known. */
export interface Diverged extends Record<MergeSide, Uint8Array> {
  base: Uint8Array | undefined;
}

const shown = (value: Fields[keyof Fields]): string | undefined => (value === undefined ? undefined : String(value));

/** By meaning, because one field can stand in several places, and one list can be written in several ways. */
function mergeFields(merge: TaskMerge, tasks: Versions<TaskContent>): Partial<Fields> {
  const valueOf = (name: keyof Fields): Fields[keyof Fields] => {
    const values = mapVersions(tasks, (task) => task[name]);
    const { base, ours, theirs } = values;
    if (Array.isArray(base) && Array.isArray(ours) && Array.isArray(theirs))
      return mergeItems({ base, ours, theirs }, String, survivor);
    return values[name === 'createdAt' ? (changedSide(values) ?? 'ours') : merge.choose(name, mapVersions(values, shown))];
  };
  return Object.fromEntries(FIELD_NAMES.filter((name) => name !== 'updatedAt').map((name) => [name, valueOf(name)]));
}

function yamlOf(text: string): string {
  const range = locateFrontMatter(text);
  return range ? text.slice(range.start, range.end) : '';
}

/** Merges key by key and entry by entry. Throws a `FormatError` if a version, or the result, is no readable task. */
export function mergeTask(dialect: Dialect, file: string, diverged: Diverged, preferred: MergeSide = 'ours'): MergedTask {
  const merge = new TaskMerge(preferred, Boolean(diverged.base?.length));
  const texts = mapVersions(diverged, (bytes) => (bytes ? toLf(decode(bytes).text) : ''));
  const read = (name: MergeSide | 'base'): TaskContent => readTaskText(dialect, file, texts[name]);
  const tasks = { ours: read('ours'), theirs: read('theirs') };
  const yaml = mergeYaml(merge, dialect, mapVersions(texts, yamlOf));
  const text = (yaml && `---\n${yaml}---\n`) + mergeBody(merge, dialect, texts, tasks);
  const { text: raw, encoding } = decode(diverged.ours);
  const bytes = encode(editText(raw, [(old) => [{ start: 0, end: old.length, text }]]), encoding);
  const later = timeOf(tasks.theirs.updatedAt) > (timeOf(tasks.ours.updatedAt) || 0) ? tasks.theirs : tasks.ours;
  const wanted = { ...(merge.hasBase ? mergeFields(merge, { base: read('base'), ...tasks }) : {}), updatedAt: later.updatedAt };
  const fields = differences(readTaskFile(dialect, file, bytes), wanted);
  checkSize(bytes.length, READABLE_BYTES);
  return {
    bytes: Object.keys(fields).length === 0 ? bytes : editTaskFile(dialect, file, bytes, { fields }).bytes,
    clashes: merge.clashes,
  };
}

/** Nothing if the versions cannot be merged as tasks. */
export function tryMergeTask(...request: Parameters<typeof mergeTask>): MergedTask | undefined {
  try {
    return mergeTask(...request);
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

/** `status: ours "done", theirs "cancelled"` */
export function describeClash(clash: Clash): string {
  return `${clash.part}: ${MERGE_SIDES.map((side) => `${side} ${clash[side] ? `"${gist(clash[side], 60)}"` : 'none'}`).join(', ')}`;
}
