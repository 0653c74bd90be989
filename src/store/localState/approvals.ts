import { randomUUID } from 'node:crypto';
import { lstatSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as z from 'zod';
import { digest } from '../../system/digest';
import { readIfPresent } from '../../system/disk/files';
import { replaceFile } from '../../system/disk/replaceFile';
import { parseState, stateBytes } from '../../system/disk/stateFiles';
import type { Approvals } from '../../tasks/model/backlog';
import type { Places } from '../places';

/*
 * The state folder can arrive with a project: in an archive, or committed where there was no repository. So approvals
 * are tied to a file that is made here, by its inode and its time of birth, which no copy of it can have.
 */

const TEXTS = z.array(z.string());
const APPROVALS = z.object({ seal: z.string(), commands: TEXTS, prefixes: TEXTS.optional(), withPersonFlag: TEXTS.optional() });

const sealPath = ({ state }: Places): string => path.join(state, 'approvals.seal');
const listPath = ({ state }: Places): string => path.join(state, 'approvals.json');

/** The seal to write, then the one that version 0.1.0 wrote. That went by the time of change, which a `chmod` moves. */
function sealsOf(places: Places): string[] {
  const stats = lstatSync(sealPath(places), { bigint: true, throwIfNoEntry: false });
  if (!stats?.isFile()) return [];
  const text = readIfPresent(sealPath(places))?.toString();
  return [stats.birthtimeNs || stats.ctimeNs, stats.ctimeNs].map((time) => digest(`${stats.ino} ${time} ${text}`));
}

/** For this backlog and its worktrees. */
export function readApprovals(places: Places): Approvals {
  const saved = parseState(readIfPresent(listPath(places)), APPROVALS);
  const { commands = [], prefixes = [], withPersonFlag = [] } = saved && sealsOf(places).includes(saved.seal) ? saved : {};
  return { commands, prefixes, withPersonFlag };
}

/** To be called under the lock. */
export async function writeApprovals(places: Places, approvals: Approvals): Promise<void> {
  if (sealsOf(places).length === 0) {
    await replaceFile(sealPath(places), undefined);
    writeFileSync(sealPath(places), randomUUID(), { flag: 'wx' });
  }
  await replaceFile(listPath(places), stateBytes({ seal: sealsOf(places)[0], ...approvals }));
}
