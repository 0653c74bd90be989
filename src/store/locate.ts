import { existsSync } from 'node:fs';
import path from 'node:path';
import { CONFIGS, parseConfig, ROOT_CONFIG, TASK_NAME } from '../format/dialects/backlogMdConfig';
import { isBacklogMd } from '../format/dialects/detect';
import { SETTINGS_FILE } from '../format/settingsFile';
import { isFolder, namesIn, readIfPresent } from '../system/disk/files';
import { isInside, realPath } from '../system/disk/paths';
import { BACKLOG_FOLDER } from './places';

/** Where a project's backlog can be, unless Backlog.md's root config names another place. */
export const USUAL_FOLDERS = [BACKLOG_FOLDER, 'backlog'];

function rootConfig(root: string): { bytes: Buffer; directory: string | undefined } | undefined {
  try {
    const bytes = readIfPresent(path.join(root, ROOT_CONFIG));
    const config = parseConfig(bytes);
    return bytes && config.projectName !== undefined ? { bytes, directory: config.directory } : undefined;
  } catch {
    return undefined;
  }
}

const configIn = (folder: string): Buffer | undefined =>
  CONFIGS.map((name) => readIfPresent(path.join(folder, name))).find(Boolean);

/** Backlog.md's config for this folder. One at the root wins. */
export function readToolConfig(root: string, folder: string): Buffer | undefined {
  const atRoot = rootConfig(root);
  const applies =
    atRoot && (atRoot.directory === undefined || realPath(path.resolve(root, atRoot.directory)) === realPath(folder));
  return applies ? atRoot.bytes : configIn(folder);
}

/** A plain `backlog/` can be anything, so it counts only with the signs of a tool in it. */
function holdsBacklog(folder: string): boolean {
  const hasTasks = (shelf: string): boolean => namesIn(path.join(folder, shelf)).some((name) => TASK_NAME.test(name));
  return isBacklogMd({ files: [], config: configIn(folder) }) || ['tasks', 'completed'].some(hasTasks);
}

/** The project's backlog folder, or where a new one would go. */
export function findBacklogFolder(root: string): string {
  const [hidden = '', plain = ''] = USUAL_FOLDERS.map((name) => path.join(root, name));
  if (existsSync(path.join(hidden, SETTINGS_FILE))) return hidden;
  const atRoot = rootConfig(root);
  const named = atRoot?.directory === undefined ? undefined : path.resolve(root, atRoot.directory);
  // The config is a tracked file, and must not send writes out of the project.
  if (
    named !== undefined &&
    named !== path.resolve(root) &&
    isInside(root, named) &&
    (!existsSync(named) || isInside(realPath(root), realPath(named)))
  )
    return named;
  if (!isFolder(plain)) return hidden;
  if (configIn(hidden) && !configIn(plain)) return hidden;
  return atRoot || holdsBacklog(plain) ? plain : hidden;
}
