import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { shellWord } from '../basics/text';
import { toLf } from '../format/splices';
import { readIfPresent } from '../system/disk/files';
import { realPath, relativePath } from '../system/disk/paths';
import { replaceFile } from '../system/disk/replaceFile';
import { readConfig, removeConfigSection, writeConfig } from '../system/git/config';
import type { GitLayout } from '../system/git/layout';
import { shellWordsOf, type Launch } from './launch';

// Has git merge task files through us. It is all in the clone's own config, since git takes no program from a tracked file.

export const DRIVER_COMMAND = 'merge-driver';
/** The driver's exit code once it has written conflict markers. */
export const MARKED_EXIT = 9;

const SECTION = 'merge.dotbacklog';

/** If the driver is unsure, fails, or is no longer installed, git's own merge takes over. Git runs this in `sh` on every system. */
function driverLine(launch: Launch): string {
  const ours = `${shellWordsOf(launch)
    .map((word) => shellWord(word).replaceAll('%', '%%'))
    .join(' ')} ${DRIVER_COMMAND} %O %A %B %P`;
  return `${ours}; case $? in 0) ;; ${MARKED_EXIT}) exit 1 ;; *) git merge-file --marker-size=%L -L ours -L base -L theirs %A %O %B ;; esac`;
}

function attributeLine({ top }: GitLayout, folder: string): string {
  const within = relativePath(top, realPath(folder)).replace(/[*?[\\]/g, '\\$&');
  const pattern = `${within && `/${within}/`}**/*.md`;
  return `${/[\s"]/.test(pattern) ? JSON.stringify(pattern) : pattern} merge=dotbacklog`;
}

/** Registers the driver for this backlog, or with no `launch` takes it out. Returns what changes. */
export async function setUpMergeDriver(
  layout: GitLayout,
  folder: string,
  launch: Launch | undefined,
  { dryRun = false } = {},
): Promise<{ path: string; change: 'updated' | 'unchanged' }[]> {
  const file = path.join(layout.commonDir, 'info', 'attributes');
  const line = attributeLine(layout, folder);
  const before = readIfPresent(file)?.toString() ?? '';
  const others = before
    .split(/(?<=\n)/)
    .filter((each) => each.trim() !== line)
    .join('');
  const after = !launch ? others : others !== before ? before : `${toLf(before)}${line}\n`;
  const current = await readConfig(layout.top, `${SECTION}.driver`);
  const wanted = launch ? driverLine(launch) : after.includes('merge=dotbacklog') ? current : '';
  if (!dryRun && wanted !== current)
    await (wanted ? writeConfig(layout.top, `${SECTION}.driver`, wanted) : removeConfigSection(layout.top, SECTION));
  if (!dryRun && after !== before) {
    mkdirSync(path.dirname(file), { recursive: true });
    await replaceFile(file, Buffer.from(after));
  }
  return [
    {
      path: relativePath(layout.top, path.join(layout.commonDir, 'config')),
      change: wanted === current ? 'unchanged' : 'updated',
    },
    { path: relativePath(layout.top, file), change: after === before ? 'unchanged' : 'updated' },
  ];
}
