// Holds a lock for 35 seconds without giving a timer a turn. `here` shows no sign of life; `elsewhere` beats, by a clock that is years behind.
import { readdirSync, utimesSync, writeFileSync, writeSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const [folder, place] = process.argv.slice(2);
if (place === 'elsewhere') os.hostname = () => 'elsewhere';

void import('../../src/system/disk/lock').then(({ withLock }) =>
  withLock(folder, async (lock) => {
    const file = path.join(folder, 'lock', readdirSync(path.join(folder, 'lock'))[0]);
    utimesSync(file, 1, 1);
    writeSync(1, 'taken\n');
    for (let second = 2; second <= 36; second++) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
      if (place === 'elsewhere') utimesSync(file, second, second);
    }
    writeFileSync(path.join(folder, 'finished'), `held: ${lock.isHeld()}`);
  }),
);
