import { closeSync, lstatSync, openSync, readSync, type Stats } from 'node:fs';
import { sameValue } from '../../basics/compare';
import { BacklogError, messageOf } from '../../basics/errors';
import type { Dialect } from '../../format/dialects/dialect';
import { readDocument } from '../../format/documents/documentFile';
import { FormatError, MergeConflict, NotATask } from '../../format/formatError';
import { hasFrontMatter } from '../../format/frontMatter';
import { versionsIn } from '../../format/merge/markers';
import { checkSize, guessPlace, readTaskFile } from '../../format/taskFile';
import { errorCode } from '../../system/disk/files';
import { lookOnceFree } from '../../system/disk/inUse';
import { isLesson } from '../../tasks/activity/notes';
import type { Document } from '../../tasks/model/documents';
import { READABLE_BYTES } from '../../tasks/model/limits';
import { priorityRank } from '../../tasks/model/priorities';
import { stateOf } from '../../tasks/model/settings';
import type { Problem, Task, TaskContent } from '../../tasks/model/task';
import { wholeTask } from './taskParts';

// What the index knows of one file.

/** Size, modification time, change time and inode. */
export type Signature = readonly [number, number, number, number];

export interface IndexEntry {
  /** Absent if the file could change again without its times moving. */
  signature: Signature | undefined;
  result: Task | Document | Problem;
  /** A watcher would not tell of its next change: it has a name elsewhere too, or the disk failed us. */
  unwatchable?: boolean;
  /** Set for a file without front matter. What its references mean depends on the other files, so it is read again when they change. */
  readBy?: Dialect | undefined;
}

export const isTask = (result: IndexEntry['result'] | undefined): result is Task => result !== undefined && 'state' in result;

/** A status that the settings do not know counts as a draft: shown and flagged, but not offered as work. */
export function toTask(dialect: Dialect, file: string, content: TaskContent): Task {
  const state = stateOf(dialect.settings, content.status) ?? 'draft';
  return wholeTask(content, {
    state,
    priorityRank: priorityRank(dialect.settings, content.priority),
    archived: dialect.isArchived(file),
    lessons: content.activity.filter(({ kind }) => isLesson(kind)),
    file,
  });
}

function ourSideOf(dialect: Dialect, file: string, bytes: Uint8Array): Task | undefined {
  try {
    return toTask(dialect, file, readTaskFile(dialect, file, versionsIn(bytes).ours));
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

export function toProblem(dialect: Dialect, file: string, bytes: Uint8Array | undefined, error: unknown): Problem {
  const line = error instanceof FormatError ? error.line : undefined;
  return {
    file,
    message: messageOf(error),
    line,
    conflict: error instanceof MergeConflict || undefined,
    task: error instanceof MergeConflict && bytes ? ourSideOf(dialect, file, bytes) : undefined,
    ...(dialect.isTaskFile(file) ? guessPlace(dialect, file, bytes) : {}),
  };
}

const matches = (signature: Signature | undefined, stats: Stats): boolean =>
  signature?.[0] === stats.size && signature[1] === stats.mtimeMs && signature[2] === stats.ctimeMs && signature[3] === stats.ino;

/** File times move in ticks, of up to two seconds on old file systems. A file read within its tick is read again next time. */
function isSettled({ ctimeMs }: Stats): boolean {
  return Math.abs(Date.now() - ctimeMs) > (ctimeMs % 1000 === 0 ? 2000 : 30);
}

let scratch: Buffer | undefined;

/** The bytes are good until the next call. This takes half the time of `readFileSync`, which counts for thousands of files. */
function readBriefly(file: string): Buffer {
  scratch ??= Buffer.allocUnsafeSlow(READABLE_BYTES + 1);
  const handle = lookOnceFree(() => openSync(file, 'r'));
  try {
    let length = 0;
    for (let read; (read = readSync(handle, scratch, length, scratch.length - length, null)) > 0;) length += read;
    return scratch.subarray(0, length);
  } finally {
    closeSync(handle);
  }
}

/** Markdown among the tasks that is no task is a note. */
function readResult(dialect: Dialect, file: string, bytes: Buffer): Task | Document {
  const kind = dialect.documentKind(file);
  try {
    return kind ? readDocument(dialect, kind, file, bytes) : toTask(dialect, file, readTaskFile(dialect, file, bytes));
  } catch (error) {
    if (error instanceof NotATask) return readDocument(dialect, 'note', file, bytes);
    throw error;
  }
}

/** The known entry if the file has not changed, and nothing if it is gone. A result that reads the same stays the same object. */
export function lookAt(folder: string, file: string, dialect: Dialect, known: IndexEntry | undefined): IndexEntry | undefined {
  const entry: Partial<IndexEntry> = { signature: undefined, unwatchable: false };
  let bytes: Buffer | undefined;
  let result: IndexEntry['result'];
  try {
    const stats = lookOnceFree(() => lstatSync(`${folder}/${file}`));
    if (known && matches(known.signature, stats) && (known.readBy ?? dialect) === dialect) return known;
    entry.unwatchable = stats.nlink > 1;
    if (isSettled(stats)) entry.signature = [stats.size, stats.mtimeMs, stats.ctimeMs, stats.ino];
    if (!stats.isFile()) throw new FormatError('This is a link or a device, not a plain file.');
    checkSize(stats.size, READABLE_BYTES);
    bytes = readBriefly(`${folder}/${file}`);
    checkSize(bytes.length, READABLE_BYTES);
    result = readResult(dialect, file, bytes);
    if (dialect.isTaskFile(file) && !hasFrontMatter(bytes)) Object.assign(entry, { readBy: dialect, unwatchable: true });
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    if (!(error instanceof FormatError)) Object.assign(entry, { signature: undefined, unwatchable: true });
    result = toProblem(dialect, file, bytes, error);
  }
  return {
    signature: entry.signature,
    unwatchable: entry.unwatchable,
    readBy: entry.readBy,
    result: known && sameValue(known.result, result) ? known.result : result,
  };
}

/** For a cached task whose other parts turn out to be lost. */
export function reread(folder: string, file: string, dialect: Dialect): Task {
  const result = lookAt(folder, file, dialect, undefined)?.result;
  if (isTask(result)) return result;
  throw new BacklogError('io', `${file} changed while it was being read. Try again.`);
}
