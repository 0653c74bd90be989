import * as z from 'zod';
import { parseState, stateBytes } from '../../system/disk/stateFiles';
import { SYNC_TROUBLES, type SyncMark } from '../../tasks/model/backlog';

export const SYNC_MARKS = 'sync.json';

export function parseSyncMarks(bytes: Buffer | undefined): Map<string, SyncMark> {
  if (!bytes) return new Map();
  const text = z.string().optional();
  const mark = z.object({ print: text, trouble: z.enum(SYNC_TROUBLES).optional(), detail: text, url: text });
  return new Map(Object.entries(parseState(bytes, z.record(z.string(), mark)) ?? {}));
}

/** Without a mark, the link is forgotten. */
export function withSyncMark(bytes: Buffer | undefined, name: string, mark: SyncMark | undefined): Buffer {
  return stateBytes({ ...Object.fromEntries(parseSyncMarks(bytes)), [name]: mark });
}
