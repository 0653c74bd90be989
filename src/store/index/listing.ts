import { lstatSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../../basics/errors';
import { baseName } from '../../format/dialects/dialect';
import { unlessMissing } from '../../system/disk/files';
import { isTemporary } from '../../system/disk/replaceFile';
import type { Problem } from '../../tasks/model/task';

export interface Listing {
  /** Paths inside the folder, with forward slashes. */
  files: readonly string[];
  folders: readonly string[];
  /** Left by a writer that died before it committed. */
  leftovers: readonly string[];
  problems: readonly Problem[];
}

/** Hidden files and folders are passed over, and links to folders are not followed. */
export function listFolder(folder: string, entering?: (folder: string, prefix: string) => void): Listing {
  const [files, leftovers, folders]: [string[], string[], string[]] = [[], [], ['']];
  const problems: Problem[] = [];
  for (const prefix of folders) {
    try {
      entering?.(path.join(folder, prefix), prefix);
      for (const entry of unlessMissing(() => readdirSync(path.join(folder, prefix), { withFileTypes: true })) ?? []) {
        if (!entry.name.startsWith('.'))
          (entry.isDirectory() ? folders : files).push(prefix + entry.name + (entry.isDirectory() ? '/' : ''));
        else if (isTemporary(entry.name)) leftovers.push(prefix + entry.name);
      }
    } catch (error) {
      problems.push({ file: prefix || '.', message: messageOf(error) });
    }
  }
  return { files, folders, leftovers, problems };
}

/** The listing after these paths have changed, with the very same `files` if none came or went. Nothing if a folder is among them. */
export function amendListing(folder: string, listing: Listing, changed: ReadonlySet<string>): Listing | undefined {
  if (listing.problems.length > 0) return undefined;
  const lists = { files: listing.files, leftovers: listing.leftovers };
  for (const file of changed) {
    const list = isTemporary(baseName(file)) ? 'leftovers' : baseName(file).startsWith('.') ? undefined : 'files';
    if (!list) continue;
    const stats = unlessMissing(() => lstatSync(path.join(folder, file), { throwIfNoEntry: false }));
    if (stats?.isDirectory() || listing.folders.includes(`${file}/`)) return undefined;
    if (lists[list].includes(file) !== (stats !== undefined))
      lists[list] = stats ? [...lists[list], file] : lists[list].filter((each) => each !== file);
  }
  return { ...listing, ...lists };
}
