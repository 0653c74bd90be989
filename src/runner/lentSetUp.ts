import path from 'node:path';
import * as z from 'zod';
import { lackingSetUp } from '../setup/lendSetUp';
import { Store } from '../store/store';
import { readIfPresent } from '../system/disk/files';
import { replaceFile } from '../system/disk/replaceFile';
import { parseState, stateBytes } from '../system/disk/stateFiles';
import type { GitLayout } from '../system/git/layout';

// The user's uncommitted set-up may hold keys, and must not get into a worker's commit, even after the run was killed.
// So what is lent is first written down, in the worktree's own git folder.

const RECORD = z.array(z.object({ file: z.string(), own: z.string().optional(), lent: z.string() }));
const recordOf = ({ gitDir }: GitLayout): string => path.join(gitDir, 'dotbacklog-lent.json');

export async function lendToWorker(from: string, { layout, store }: { layout: GitLayout; store: Store }): Promise<void> {
  const lacking = lackingSetUp(from, store.root).map(({ file, bytes }) => ({ file: path.join(store.root, file), bytes }));
  if (lacking.length === 0) return;
  const record: z.infer<typeof RECORD> = lacking.map(({ file, bytes }) => ({
    file,
    own: readIfPresent(file)?.toString('base64'),
    lent: bytes.toString('base64'),
  }));
  await replaceFile(recordOf(layout), stateBytes(record));
  for (const { file, bytes } of lacking) await replaceFile(file, bytes);
}

/** Puts back each lent file that nobody has changed meanwhile. */
export async function takeBackLent(layout: GitLayout): Promise<void> {
  const record = parseState(readIfPresent(recordOf(layout)), RECORD);
  if (!record) return;
  for (const { file, own, lent } of record)
    if (readIfPresent(file)?.toString('base64') === lent)
      await replaceFile(file, own === undefined ? undefined : Buffer.from(own, 'base64'));
  await replaceFile(recordOf(layout), undefined);
}
