import { execFileSync } from 'node:child_process';
import { errorCode, namesIn, readIfPresent } from '../disk/files';

function quietly<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    // The process has ended meanwhile.
    return undefined;
  }
}

/** Every process with its parent. Slim containers have no `ps`, and macOS no `/proc`. */
function processTable(): [number, number][] {
  if (process.platform === 'linux') {
    return namesIn('/proc').flatMap((name) => {
      const parent =
        /^\d+$/.test(name) &&
        /\) \S (\d+) [^)]*$/.exec(quietly(() => readIfPresent(`/proc/${name}/stat`))?.toString() ?? '')?.[1];
      return parent ? [[Number(name), Number(parent)]] : [];
    });
  }
  const listing = quietly(() => execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' })) ?? '';
  return [...listing.matchAll(/(\d+)\s+(\d+)/g)].map(([, pid, parent]) => [Number(pid), Number(parent)]);
}

export function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

/** Ends what is left of the process group that `pid` led. */
export function killGroup(pid: number): void {
  if (process.platform !== 'win32') quietly(() => process.kill(-pid, 'SIGKILL'));
}

/** Ends a running process that leads its own group, and all below it, even those that have left the group. */
export function killTree(pid: number): void {
  if (process.platform === 'win32') {
    quietly(() => execFileSync('taskkill', ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore', windowsHide: true }));
    return;
  }
  const table = processTable();
  const tree = new Set([pid]);
  for (const above of tree) for (const [child, parent] of table) if (parent === above) tree.add(child);
  for (const each of tree) {
    killGroup(each);
    quietly(() => process.kill(each, 'SIGKILL'));
  }
}
