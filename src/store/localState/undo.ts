import path from 'node:path';
import * as z from 'zod';
import { BacklogError } from '../../basics/errors';
import { digest } from '../../system/digest';
import { namesIn } from '../../system/disk/files';
import { staysWithin } from '../../system/disk/paths';
import { parseState, stateBytes } from '../../system/disk/stateFiles';
import { CLAIM, type Ledger, UNMERGED_WORK } from '../claims/ledger';
import type { Places } from '../places';
import type { Staging } from '../writing/staging';

// Each worktree has its own stack of a person's latest changes, a file each.

const DEPTH = 30;

const RECORD = z.object({
  label: z.string(),
  files: z.array(z.object({ path: z.string(), before: z.base64().optional(), after: z.string() })),
  claims: z.array(z.object({ id: z.string(), before: CLAIM.optional(), after: z.string().optional() })),
  outcomes: z.array(z.object({ id: z.string(), before: UNMERGED_WORK.optional(), after: z.string().optional() })).default([]),
});

type Changed<Value> = { id: string; before?: Value | undefined; after?: string | undefined };

/** Entries are compared by `mark` alone, such as a claim's token, so that renewing a claim is not a change. */
function changedEntries<Value>(
  before: Map<string, Value>,
  after: Map<string, Value>,
  mark: (value: Value | undefined) => string | undefined,
): Changed<Value>[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((id) => ({ id, before: before.get(id), after: mark(after.get(id)) }))
    .filter((entry) => mark(entry.before) !== entry.after);
}

function stackOf(places: Places): { folder: string; records: string[] } {
  const folder = path.join(places.state, 'undo', digest(path.relative(places.state, places.folder)));
  return {
    folder,
    records: namesIn(folder)
      .filter((name) => /^\d+\.json$/.test(name))
      .map((name) => path.join(folder, name)),
  };
}

/** Records everything staged so far. */
export function stageUndoRecord(places: Places, staging: Staging, before: Ledger, after: Ledger, label: string): void {
  const record: z.infer<typeof RECORD> = {
    label,
    files: staging.changes().map((change) => ({
      path: path.relative(places.state, change.path),
      before: change.before?.toString('base64'),
      after: digest(change.after),
    })),
    claims: changedEntries(before.claims, after.claims, (claim) => claim?.token),
    outcomes: changedEntries(before.outcomes, after.outcomes, (outcome) => outcome?.time),
  };
  if (record.files.length + record.outcomes.length === 0) return;
  const { folder, records } = stackOf(places);
  const number = parseInt(path.basename(records.at(-1) ?? '0'), 10) + 1;
  staging.write(path.join(folder, `${String(number).padStart(10, '0')}.json`), stateBytes(record));
  for (const old of records.slice(0, 1 - DEPTH)) staging.write(old, undefined);
}

/** A file has been edited since, by somebody whose work an undo would lose. */
export class CannotUndo extends BacklogError {}

/** Puts back the very bytes of the latest recorded change, and returns its label. `skip` only forgets that change. */
export function stageUndo(places: Places, staging: Staging, { claims, outcomes }: Ledger, skip: boolean): string {
  const latest = stackOf(places).records.at(-1);
  const record = latest === undefined ? undefined : parseState(staging.read(latest), RECORD);
  if (latest === undefined || !record) throw new BacklogError('not_found', 'There is nothing to undo.');
  staging.write(latest, undefined);
  if (skip) return record.label;
  const refuse = (what: string): never => {
    throw new CannotUndo('conflict', `Cannot undo "${record.label}": ${what} has changed since.`);
  };
  for (const { path: relative, before, after } of record.files) {
    const file = path.resolve(places.state, relative);
    if (!staysWithin([places.folder, places.state], file) || digest(staging.read(file)) !== after) refuse(path.basename(file));
    staging.write(file, before === undefined ? undefined : Buffer.from(before, 'base64'));
  }
  const putBack = <Value>(
    entries: Map<string, Value>,
    changed: Changed<Value>[],
    mark: (value: Value | undefined) => string | undefined,
  ): void => {
    for (const { id, before, after } of changed) {
      if (mark(entries.get(id)) !== after) refuse(`the claim on ${id}`);
      if (before) entries.set(id, before);
      else entries.delete(id);
    }
  };
  putBack(claims, record.claims, (claim) => claim?.token);
  putBack(outcomes, record.outcomes, (outcome) => outcome?.time);
  return record.label;
}
