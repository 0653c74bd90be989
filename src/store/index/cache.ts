import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, rmSync, statSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { digest } from '../../system/digest';
import { namesIn } from '../../system/disk/files';
import { staysWithin } from '../../system/disk/paths';
import { renameOver } from '../../system/disk/replaceFile';
import { inSlices } from '../../system/timeSlices';
import type { Task } from '../../tasks/model/task';
import { type Places, prepareState } from '../places';
import { type IndexEntry, isTask, type Signature } from './indexEntry';
import { type Head, lazyTask, type PartsBlock, recordsOf, StoredParts, storedPartsOf, taskHead, textsOf } from './taskParts';

/*
 * Parsed tasks, kept between processes. Nothing is taken on trust: each entry has the signature of its file, and is used
 * only while the file still has that. A cache that is missing, damaged or another build's is simply not used.
 *
 * The file is a run of blocks. Each has the length and the checksum of its two halves, then the heads of some tasks as JSON,
 * then their other parts, which are read only if they are asked for.
 */

/** A digest of the code that parses, put in by the build. */
declare const PARSER_BUILD: string | undefined;
const BUILD = typeof PARSER_BUILD === 'string' ? PARSER_BUILD : 'source';

const PREFIX_BYTES = 16;
const TASKS_PER_BLOCK = 250;
/** Of worktrees that are gone, and of older builds. */
const KEPT_FILES = 12;

/** A task in the first half of a block. The lengths are those of its two parts in the second half. */
type Row = [head: CachedHead, signature: Signature, unwatchable: number, recordsLength: number, textsLength: number];
type CachedHead = Pick<Head, 'state' | 'priorityRank' | 'file'> & Partial<Head>;

/** `readWith` is whatever besides its bytes decides how a file is read. */
function pathOf({ state, folder }: Places, readWith: string): string {
  return path.join(state, 'cache', digest([BUILD, folder, readWith].join('\n')));
}

/** Nothing unless the bytes are there, and have this checksum. */
function readChecked(file: string, position: number, length: number, checksum?: number): Buffer | undefined {
  let handle: number | undefined;
  try {
    handle = openSync(file, 'r');
    if (position + length > fstatSync(handle).size) return undefined;
    const bytes = Buffer.allocUnsafe(length);
    const whole = readSync(handle, bytes, 0, length, position) === length;
    return whole && (checksum === undefined || crc32(bytes) === checksum) ? bytes : undefined;
  } catch {
    return undefined;
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

export interface CacheUse {
  places: Places;
  readWith: string;
  /** A process that goes on running takes all parts at once, because another may replace the cache. */
  lasting: boolean;
  reread: PartsBlock['reread'];
}

/** The second half of a block, read when it is first asked for. If it is damaged, the cache is removed. */
function partsOnDemand(file: string, position: number, length: number, checksum: number | undefined): PartsBlock['bytes'] {
  let read: { bytes: Buffer | undefined } | undefined;
  return () => {
    if (!read) {
      read = { bytes: readChecked(file, position, length, checksum) };
      if (!read.bytes) void rm(file, { force: true }).catch(() => undefined);
    }
    return read.bytes;
  };
}

/** Each block of the file, up to the first that is damaged. */
function* blocksIn(file: string, { lasting, reread }: CacheUse): Generator<{ heads: Buffer; parts: PartsBlock }> {
  for (let at = 0, prefix; (prefix = readChecked(file, at, PREFIX_BYTES));) {
    const [headBytes = 0, headSum, partBytes = 0, partSum] = new Uint32Array(Uint8Array.from(prefix).buffer);
    const heads = headBytes > 0 && readChecked(file, at + PREFIX_BYTES, headBytes, headSum);
    const partsAt = at + PREFIX_BYTES + headBytes;
    const parts = { bytes: partsOnDemand(file, partsAt, partBytes, partSum), reread };
    if (!heads || (lasting && !parts.bytes())) return;
    yield { heads, parts };
    at = partsAt + partBytes;
  }
}

export async function readCache(use: CacheUse): Promise<Map<string, IndexEntry>> {
  const entries = new Map<string, IndexEntry>();
  await inSlices(blocksIn(pathOf(use.places, use.readWith), use), ({ heads, parts }) => {
    let start = 0;
    for (const [head, signature, unwatchable, recordsLength, textsLength] of JSON.parse(heads.toString()) as Row[]) {
      const middle = start + recordsLength;
      const stored = new StoredParts(parts, head.file, start, middle, middle + textsLength);
      entries.set(head.file, { signature, unwatchable: unwatchable === 1, result: lazyTask(taskHead(head, head), stored) });
      start = stored.end;
    }
  });
  return entries;
}

function withoutDefaults(task: Task): CachedHead {
  const head: Record<string, unknown> = taskHead(task, task);
  for (const key in head) if (Array.isArray(head[key]) && head[key].length === 0) head[key] = undefined;
  return Object.assign(head, { archived: task.archived || undefined }) as CachedHead;
}

function blockOf(entries: readonly IndexEntry[]): Buffer[] {
  const texts: string[] = [];
  const rows = entries.flatMap(({ signature, unwatchable, readBy, result: task }): Row[] => {
    if (!signature || readBy || !isTask(task)) return [];
    const stored = storedPartsOf(task);
    const cached = stored?.block.bytes();
    if (stored && !cached) return [];
    const records = cached?.toString('utf8', stored?.start, stored?.middle) ?? JSON.stringify(recordsOf(task));
    const prose = cached?.toString('utf8', stored?.middle, stored?.end) ?? JSON.stringify(textsOf(task));
    texts.push(records, prose);
    return [[withoutDefaults(task), signature, Number(unwatchable), Buffer.byteLength(records), Buffer.byteLength(prose)]];
  });
  const halves = [Buffer.from(JSON.stringify(rows)), Buffer.from(texts.join(''))];
  return [Buffer.from(Uint32Array.from(halves.flatMap((half) => [half.length, crc32(half)])).buffer), ...halves];
}

function prune(folder: string): void {
  const files = namesIn(folder).map((name) => path.join(folder, name));
  const ages = files.map((file) => ({ file, time: statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
  for (const { file } of ages.sort((a, b) => b.time - a.time).slice(KEPT_FILES)) rmSync(file, { force: true });
}

/** It needs no lock and no flush, and a failure does not matter. */
export async function writeCache(places: Places, readWith: string, entries: readonly IndexEntry[]): Promise<void> {
  const file = pathOf(places, readWith);
  const temporary = `${file}.${randomUUID()}`;
  function* blocks(): Generator<Buffer> {
    for (let at = 0; at < entries.length; at += TASKS_PER_BLOCK) yield* blockOf(entries.slice(at, at + TASKS_PER_BLOCK));
  }
  try {
    prepareState(places);
    if (!staysWithin([places.state], file)) return;
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(temporary, blocks());
    await renameOver(temporary, file);
    prune(path.dirname(file));
  } catch {
    await rm(temporary, { force: true }).catch(() => undefined);
  }
}
