import { randomUUID } from 'node:crypto';
import { readlinkSync, statSync } from 'node:fs';
import os from 'node:os';
import { digest } from '../digest';
import { isProcess } from '../processes/processIdentity';
import { hasEnded } from '../processes/processTree';
import { readIfPresent, unlessMissing } from './files';

// Who owns a lock, and whether that owner is gone. Nothing here trusts the time of day, which can jump.

/** An owner whose process cannot be seen from here is gone once it has been watched for this long without a heartbeat. */
const SILENT_MS = 30_000;

function pidNamespace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}

const MACHINE = digest(os.hostname() + pidNamespace()).slice(0, 12);

export const newOwner = (): string => `${MACHINE}_${process.pid}_${randomUUID().slice(0, 8)}`;

export function isKnownDead(owner: string): boolean {
  const [machine, pid] = owner.split('_');
  return machine === MACHINE && hasEnded(Number(pid));
}

export const looksSilent = (file: string): boolean => Date.now() - (heartbeatOf(file) ?? Date.now()) > SILENT_MS;

const heartbeatOf = (file: string): number | undefined => unlessMissing(() => statSync(file).mtimeMs);

/** Watches the owners of one lock, for as long as somebody waits for it. */
export class OwnerWatch {
  private last: { state: string; since: number; hasBeaten: boolean; owner: string } | undefined;

  /** Whether the present owner has shown that it lives. */
  get hasSeenLife(): boolean {
    return this.last?.hasBeaten === true;
  }

  isGone(owner: string, file: string): boolean {
    if (isKnownDead(owner)) return true;
    const state = `${owner} ${heartbeatOf(file)}`;
    if (this.last?.state !== state) this.last = { state, since: performance.now(), owner, hasBeaten: this.last?.owner === owner };
    if (performance.now() - this.last.since < SILENT_MS) return false;
    const [machine, pid] = owner.split('_');
    const lives = machine === MACHINE && isProcess(Number(pid), readIfPresent(file)?.toString() ?? '');
    if (lives) this.last = { ...this.last, since: performance.now(), hasBeaten: true };
    return !lives;
  }
}
