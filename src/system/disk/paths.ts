import { existsSync } from 'node:fs';
import { unlessMissing } from './files';

import { realpathSync } from 'node:fs';

import path from 'node:path';

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

export function relativePath(from: string, to: string): string {
  return path.relative(from, to).split(path.sep).join('/');
}

export function realPath(file: string): string {
  try {
    return unlessMissing(() => realpathSync.native(file)) ?? path.resolve(file);
  } catch {
    // Some RAM disks and shared folders do not support the system's own way.
    return realpathSync(file);
  }
}

/** Whether a write to `file` stays within one of the folders once links in its path are followed. */
export function staysWithin(folders: readonly string[], file: string): boolean {
  let existing = path.dirname(file);
  while (!existsSync(existing) && existing !== path.dirname(existing)) existing = path.dirname(existing);
  return folders.some((folder) => isInside(folder, file) && isInside(folder, realPath(existing)));
}
