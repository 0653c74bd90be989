import { randomBytes } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { namesIn } from '../disk/files';
import { realPath } from '../disk/paths';
import { startHelper } from './nodeHelper';
import { hasEnded } from './processTree';

const PREFIX = 'dotbacklog-scratch-';

/** Removes the folder when its input closes, which it does if we are killed. The commands that write in it may take a moment to die. */
const REMOVER = `
  const remove = () => require('fs').rmSync(process.argv[1], { recursive: true, force: true, maxRetries: 10 });
  process.stdin.on('close', () => { try { remove(); } finally { setTimeout(remove, 1000); } }).resume();`;

const remove = (folder: string): Promise<void> =>
  rm(folder, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);

/** For when the remover was killed too, as in a power cut. */
async function removeAbandoned(): Promise<void> {
  for (const name of namesIn(os.tmpdir())) {
    const pid = name.startsWith(PREFIX) ? Number.parseInt(name.slice(PREFIX.length)) : NaN;
    if (pid > 0 && hasEnded(pid)) await remove(path.join(os.tmpdir(), name));
  }
}

/** Gives `work` an empty folder outside the project, and removes it afterwards, even if this process is killed. */
export async function withScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  await removeAbandoned();
  const folder = path.join(realPath(os.tmpdir()), `${PREFIX}${process.pid}-${randomBytes(4).toString('hex')}`);
  const remover = startHelper(REMOVER, [folder]);
  try {
    await mkdir(folder, { mode: 0o700 });
    return await work(folder);
  } finally {
    await remove(folder);
    remover.kill('SIGKILL');
  }
}
