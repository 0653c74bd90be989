import { setTimeout as sleep } from 'node:timers/promises';
import { BacklogError } from '../../basics/errors';

// Windows refuses a file for as long as an indexer, a virus scanner or a reader has it open, and while its removal is pending.

const CHANGE_MS = 20_000;
/** A file that really is forbidden gives the same errors, and costs this long each time. */
const LOOK_MS = 300;

export function mayBeInUse(error: unknown): boolean {
  return (
    process.platform === 'win32' &&
    ['EPERM', 'EACCES', 'EBUSY'].includes((error as NodeJS.ErrnoException | undefined)?.code ?? '')
  );
}

/** Tries a change until the file is free. */
export async function onceFree<Result>(file: string, change: (tries: number) => Promise<Result>): Promise<Result> {
  const deadline = performance.now() + CHANGE_MS;
  for (let tries = 0; ; tries++) {
    try {
      return await change(tries);
    } catch (error) {
      if (!mayBeInUse(error)) throw error;
      if (performance.now() > deadline)
        throw new BacklogError(
          'io',
          `${file} could not be changed for ${CHANGE_MS / 1000} seconds. Another program has it open, or permission is denied.`,
        );
      await sleep(Math.min(10 * 2 ** tries, 250));
    }
  }
}

/** The same for a quick look that cannot give way to other work. */
export function lookOnceFree<Result>(look: () => Result): Result {
  for (let waited = 0; ; waited += 10) {
    try {
      return look();
    } catch (error) {
      if (!mayBeInUse(error) || waited >= LOOK_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}
