import path from 'node:path';
import * as z from 'zod';
import { parseState, stateBytes } from '../../system/disk/stateFiles';
import type { Snapshot } from '../../tasks/model/backlog';
import type { Places } from '../places';

const SNAPSHOTS = z.record(
  z.string(),
  z.object({
    time: z.string(),
    holder: z.string(),
    branch: z.string().optional(),
    commit: z.string().optional(),
    files: z.array(z.string()),
    moreFiles: z.number().optional(),
  }) satisfies z.ZodType<Snapshot>,
);

export const snapshotsPath = ({ state }: Places): string => path.join(state, 'snapshots.json');

export function parseSnapshots(bytes: Buffer | undefined): Map<string, Snapshot> {
  return new Map(Object.entries(parseState(bytes, SNAPSHOTS) ?? {}));
}

export function snapshotBytes(snapshots: Iterable<readonly [string, Snapshot]>): Buffer {
  return stateBytes(Object.fromEntries(snapshots));
}
