import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { namesIn } from '../../system/disk/files';
import { hasEnded } from '../../system/processes/processTree';
import { prepareState, type Places } from '../places';

// Which editor windows offer the tools for this backlog. Each is a file named for its process, so one that crashed counts no longer.

const folderIn = (stateFolder: string): string => path.join(stateFolder, 'windows');

export function hasOpenWindow(stateFolder: string): boolean {
  return namesIn(folderIn(stateFolder)).some((name) => Number(name) > 0 && !hasEnded(Number(name)));
}

/** Returns the function that takes the note away. */
export function noteOpenWindow(places: Places): () => void {
  const folder = folderIn(places.state);
  prepareState(places);
  mkdirSync(folder, { recursive: true });
  for (const name of namesIn(folder))
    if (!(Number(name) > 0) || hasEnded(Number(name))) rmSync(path.join(folder, name), { force: true });
  const file = path.join(folder, String(process.pid));
  writeFileSync(file, '');
  return () => rmSync(file, { force: true });
}
