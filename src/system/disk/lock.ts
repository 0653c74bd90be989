import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readlinkSync, renameSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BacklogError } from '../../basics/errors';
import { digest } from '../digest';
import { hasEnded } from '../processes/processTree';
import { errorCode, namesIn, unlessMissing } from './files';

/*
 * The lock is a folder that holds one file, named for its owner. It is taken by renaming a prepared folder into
 * place, which fails while an owner's file is in it. A dead owner is removed by name, so two processes that notice
 * it at once cannot remove each other. Lock libraries remove the lock itself, which allows two holders after a
 * crash, and they make the next writer wait out a timeout.
 */

const HEARTBEAT_MS = 2000;
/** For owners whose process cannot be seen from here, or whose process id has been reused. */
const SILENT_MS = 30_000;
const PATIENCE_MS = 120_000;

function pidNamespace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}

const MACHINE = digest(os.hostname() + pidNamespace()).slice(0, 12);

function isAbandoned(owner: string, file: string): boolean {
  const [machine, pid] = owner.split('_');
  if (machine === MACHINE && hasEnded(Number(pid))) return true;
  return Date.now() - (unlessMissing(() => statSync(file).mtimeMs) ?? Date.now()) > SILENT_MS;
}

function attempt(action: () => void): void {
  try {
    action();
  } catch {
    // Another process got there first, which is as good.
  }
}

function vacate(lock: string, owner: string | undefined): void {
  if (owner !== undefined) rmSync(path.join(lock, owner), { force: true });
  attempt(() => rmdirSync(lock));
}

function tryToTake(lock: string, owner: string): boolean {
  const [current] = namesIn(lock);
  if (current !== undefined && !isAbandoned(current, path.join(lock, current))) return false;
  vacate(lock, current);
  const prepared = `${lock}.${owner}`;
  try {
    mkdirSync(prepared);
    writeFileSync(path.join(prepared, owner), '');
    renameSync(prepared, lock);
    return true;
  } catch (error) {
    rmSync(prepared, { recursive: true, force: true });
    const code = errorCode(error);
    if (code === 'ENOTEMPTY' || code === 'EEXIST' || (code === 'EPERM' && process.platform === 'win32')) return false;
    throw error;
  }
}

function sweepPrepared(stateFolder: string): void {
  for (const name of namesIn(stateFolder).filter((each) => each.startsWith('lock.'))) {
    const prepared = path.join(stateFolder, name);
    if (isAbandoned(name.slice('lock.'.length), prepared)) rmSync(prepared, { recursive: true, force: true });
  }
}

export interface Lock {
  /** False if this process was suspended for so long that another took over. */
  isHeld(): boolean;
}

/** Waits for the lock, unless there is a `refusal` to throw if it is taken. */
export async function withLock<Result>(
  stateFolder: string,
  work: (lock: Lock) => Promise<Result>,
  refusal?: BacklogError,
): Promise<Result> {
  const lock = path.join(stateFolder, 'lock');
  const owner = `${MACHINE}_${process.pid}_${randomUUID().slice(0, 8)}`;
  const deadline = Date.now() + PATIENCE_MS;
  for (let delay = 2; !tryToTake(lock, owner); delay = Math.min(delay * 1.5, 40)) {
    if (refusal) throw refusal;
    if (Date.now() > deadline)
      throw new BacklogError('io', `Another process has kept the backlog locked for ${PATIENCE_MS / 1000} seconds (${lock}).`);
    await sleep(delay * (0.5 + Math.random()));
  }
  const file = path.join(lock, owner);
  const heartbeat = setInterval(() => attempt(() => utimesSync(file, new Date(), new Date())), HEARTBEAT_MS);
  try {
    sweepPrepared(stateFolder);
    return await work({ isHeld: () => existsSync(file) });
  } finally {
    clearInterval(heartbeat);
    vacate(lock, owner);
  }
}
