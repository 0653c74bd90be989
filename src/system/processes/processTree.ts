import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { errorCode, namesIn, readIfPresent } from '../disk/files';
import { killWindowsTree, windowsWatchdog } from './windowsTree';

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
  const listing = quietly(() => execFileSync('/bin/ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' })) ?? '';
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
export function killTree(pid: number, startedAt: number): void {
  if (process.platform === 'win32') return killWindowsTree(pid, startedAt);
  const table = processTable();
  const tree = new Set([pid]);
  for (const above of tree) for (const [child, parent] of table) if (parent === above) tree.add(child);
  for (const each of tree) {
    killGroup(each);
    quietly(() => process.kill(each, 'SIGKILL'));
  }
}

/** If we are killed, the watchdog's input closes, and it ends all that `pid` has started. */
export function watchdogOf(pid: number): ChildProcess {
  if (process.platform === 'win32') return windowsWatchdog(pid);
  const script = 'read -r line; kill -s KILL -- "-$0"';
  return spawn('/bin/sh', ['-c', script, String(pid)], { stdio: ['pipe', 'ignore', 'ignore'], detached: true }).on(
    'error',
    () => undefined,
  );
}
