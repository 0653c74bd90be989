import { randomUUID } from 'node:crypto';
import { accessSync, constants, statSync } from 'node:fs';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { onceFree } from './inUse';

export async function writeFlushed(file: string, bytes: Uint8Array, mode?: number): Promise<void> {
  const handle = await open(file, 'wx');
  try {
    if (mode !== undefined) await handle.chmod(mode);
    await handle.writeFile(bytes);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Makes the renames in a folder survive a power cut. Windows cannot, and some network file systems will not. */
export async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

export const renameOver = (from: string, to: string): Promise<void> => onceFree(to, () => rename(from, to));

export const removeFile = (file: string): Promise<void> => onceFree(file, () => rm(file, { force: true }));

export function isTemporary(name: string): boolean {
  return /^\.dotbacklog-[\da-f-]+\.tmp$/.test(name);
}

export const temporaryIn = (folder: string): string => path.join(folder, `.dotbacklog-${randomUUID()}.tmp`);

export async function writeTemporary(file: string, bytes: Buffer, temporary: string): Promise<void> {
  await mkdir(path.dirname(file), { recursive: true });
  const mode = statSync(file, { throwIfNoEntry: false })?.mode;
  // A rename would get round the file's own permissions.
  if (mode !== undefined) accessSync(file, constants.W_OK);
  await writeFlushed(temporary, bytes, mode);
}

/** Replaces one file, or removes it, so that a reader sees either the old content or the new. */
export async function replaceFile(file: string, bytes: Buffer | undefined): Promise<void> {
  if (!bytes) return removeFile(file);
  const temporary = temporaryIn(path.dirname(file));
  try {
    await writeTemporary(file, bytes, temporary);
    await renameOver(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw error;
  }
}
