import path from 'node:path';
import * as z from 'zod';
import { readIfPresent } from '../../system/disk/files';
import { parseState, stateBytes } from '../../system/disk/stateFiles';
import type { Claim, UnmergedWork } from '../../tasks/model/backlog';
import { STATES } from '../../tasks/model/task';
import type { Places } from '../places';
import type { FileChange } from '../writing/commit';

/** What worktrees and clones must agree on ahead of any merge. The maps are by task id. */
export interface Ledger {
  claims: Map<string, Claim>;
  outcomes: Map<string, UnmergedWork>;
  ended: Map<string, number>;
  /** Where clones share the ledger: the last id issued in each run of numbers, by what its ids start with. */
  reserved: Map<string, string>;
  /** The commit on the remote of which this is a copy. */
  head?: string | undefined;
}

const CHECKOUT = { root: z.string(), branch: z.string().optional(), worktree: z.string().optional() };

export const CLAIM = z.object({
  holder: z.object({ name: z.string(), kind: z.enum(['agent', 'person']) }),
  token: z.string(),
  since: z.number(),
  renewedAt: z.number(),
  earlier: z.array(z.string()),
  ...CHECKOUT,
  assignees: z.array(z.string()).optional(),
  terms: z
    .object({
      criteria: z.array(z.string()),
      verify: z.array(z.string()),
      review: z.boolean(),
      checks: z.array(z.string()).optional(),
    })
    .optional(),
  namesakes: z.boolean().optional(),
  run: z.string().optional(),
  runRules: z.object({ allowsVerify: z.boolean(), challenge: z.boolean(), review: z.boolean() }).optional(),
}) satisfies z.ZodType<Claim>;

export const UNMERGED_WORK = z.object({
  status: z.string(),
  state: z.enum(STATES),
  time: z.string(),
  by: z.string(),
  file: z.string(),
  ...CHECKOUT,
  created: z.string().optional(),
  reason: z.string().optional(),
}) satisfies z.ZodType<UnmergedWork>;

const LEDGER = z.object({
  claims: z.record(z.string(), CLAIM),
  outcomes: z.record(z.string(), UNMERGED_WORK).default({}),
  ended: z.record(z.string(), z.number()).default({}),
  reserved: z.record(z.string(), z.string()).default({}),
  head: z
    .string()
    .regex(/^[\da-f]+$/)
    .optional(),
});

/** Work that has been neither renewed nor merged for this long is taken as abandoned, which keeps the ledger small. */
const KEPT_MS = 90 * 24 * 60 * 60_000;

const ledgerPath = ({ state }: Places): string => path.join(state, 'claims.json');

export function parseLedger(bytes: Buffer | undefined): Ledger | undefined {
  const data = parseState(bytes, LEDGER);
  return (
    data && {
      claims: new Map(Object.entries(data.claims)),
      outcomes: new Map(Object.entries(data.outcomes)),
      ended: new Map(Object.entries(data.ended)),
      reserved: new Map(Object.entries(data.reserved)),
      head: data.head,
    }
  );
}

export function readLedger(places: Places): Ledger {
  return (
    parseLedger(readIfPresent(ledgerPath(places))) ?? {
      claims: new Map(),
      outcomes: new Map(),
      ended: new Map(),
      reserved: new Map(),
    }
  );
}

export function ledgerBytes({ claims, outcomes, ended, reserved, head }: Ledger): Buffer {
  return stateBytes({
    claims: Object.fromEntries(claims),
    outcomes: Object.fromEntries(outcomes),
    ended: Object.fromEntries(ended),
    reserved: reserved.size > 0 ? Object.fromEntries(reserved) : undefined,
    head,
  });
}

export function ledgerChange(places: Places, ledger: Ledger): FileChange {
  return { path: ledgerPath(places), before: readIfPresent(ledgerPath(places)), after: ledgerBytes(ledger) };
}

export function copyLedger({ claims, outcomes, ended, reserved, head }: Ledger): Ledger {
  return { claims: new Map(claims), outcomes: new Map(outcomes), ended: new Map(ended), reserved: new Map(reserved), head };
}

export function pruneLedger({ claims, outcomes, ended }: Ledger, now: number): void {
  for (const [id, time] of ended) if (now - time > KEPT_MS) ended.delete(id);
  for (const [id, { renewedAt }] of claims) if (now - renewedAt > KEPT_MS) claims.delete(id);
  for (const [id, { time }] of outcomes) if (now - Date.parse(time) > KEPT_MS) outcomes.delete(id);
}
