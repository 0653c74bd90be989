import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { BacklogError } from '../basics/errors';
import { launcherScripts } from '../setup/launcherScripts';
import { placesOf, prepareState } from '../store/places';
import { namesIn } from '../system/disk/files';
import { withLock } from '../system/disk/lock';
import type { RunRequest } from './types';

const KEPT = 20;

export const binOf = (folder: string): string => path.join(folder, 'bin');

/** Gives the only run on this backlog a folder for its logs, with a `dotbacklog` command for its agents. */
export function withRunFolder<Result>(
  { store, script, verifying }: RunRequest,
  work: (name: string, folder: string) => Promise<Result>,
): Promise<Result> {
  const runs = path.join(store.stateFolder, 'runs');
  prepareState(placesOf(store.folder));
  mkdirSync(runs, { recursive: true });
  const refusal = new BacklogError('held', 'Another run is under way on this backlog. --parallel gives one run several workers.');
  return withLock(
    runs,
    () => {
      const earlier = namesIn(runs).filter((name) => /^\d{4}-/.test(name));
      for (const name of earlier.slice(0, 1 - KEPT)) rmSync(path.join(runs, name), { recursive: true, force: true });
      const name = new Date().toISOString().replace(/[:.]/g, '-');
      const folder = path.join(runs, name);
      // An agent's output can hold secrets.
      mkdirSync(binOf(folder), { recursive: true, mode: 0o700 });
      const scripts = launcherScripts(binOf(folder), script, verifying.allowedBy ? ['--allow-verify'] : []);
      for (const [file, text] of Object.entries(scripts)) writeFileSync(path.join(binOf(folder), file), text, { mode: 0o755 });
      return work(name, folder);
    },
    refusal,
  );
}
