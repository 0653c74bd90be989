import { lstatSync, readdirSync, type Stats } from 'node:fs';
import path from 'node:path';

/** Everything at and below a path, with no link followed. What cannot be read, or goes away meanwhile, is passed over. */
export function* walk(start: string, skip: (file: string) => boolean = () => false): Generator<[string, Stats]> {
  const queue = [start];
  for (const file of queue) {
    let stats: Stats;
    try {
      stats = lstatSync(file);
      if (stats.isDirectory())
        for (const name of readdirSync(file)) if (!skip(path.join(file, name))) queue.push(path.join(file, name));
    } catch {
      continue;
    }
    yield [file, stats];
  }
}

const MOST_LOOKED_AT = 50_000;

/** Whether anything there was written, added or removed since then. It says so too if there is too much to look at. */
export function mayHaveChanged(start: string, since: number, skip?: (file: string) => boolean): boolean {
  let count = 0;
  for (const [, { mtimeMs }] of walk(start, skip)) {
    // Old file systems round times down to two seconds.
    if (++count > MOST_LOOKED_AT || mtimeMs >= since - (mtimeMs % 1000 === 0 ? 2000 : 0)) return true;
  }
  return false;
}
