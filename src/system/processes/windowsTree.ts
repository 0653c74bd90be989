import { type ChildProcess, spawnSync } from 'node:child_process';
import { windowsProgram } from './findProgram';
import { runHelper, startHelper } from './nodeHelper';

// Ending a tree of processes on Windows. The job object that Node keeps ends only our own children, and `taskkill` finds nothing
// below a process that has gone. The process table still names that one as the parent.

/** An id can have been that of an earlier process, so what was started before the root is not below it. */
const SWEEP = String.raw`
  const [root, since, powershell, wmic] = process.argv.slice(1);
  const output = (file, ...args) => {
    const { stdout } = require('child_process').spawnSync(file, args, { windowsHide: true, timeout: 20000 });
    return String(stdout ?? '').replaceAll('\0', '');
  };
  const pairsIn = (text) => [...text.matchAll(/(\d+)[ \t]+(\d+)/g)].map((found) => [found[1], found[2]]);
  function sweep() {
    const query = 'Get-CimInstance Win32_Process | Where-Object CreationDate -ge ([datetime]' + "'" + since + "'" +
      ') | ForEach-Object { $_.ParentProcessId, $_.ProcessId -join [char]32 }';
    const dated = pairsIn(output(powershell, '-NoProfile', '-NonInteractive', '-Command', query));
    const table = dated.length > 0 ? dated : pairsIn(output(wmic, 'process', 'get', 'ParentProcessId,ProcessId'));
    const tree = new Set([root]);
    for (const above of tree) for (const [parent, child] of table) if (parent === above) tree.add(child);
    for (const pid of tree) if (table.some(([, each]) => each === pid)) try { process.kill(Number(pid)); } catch {}
  }
  process.stdin.on('close', sweep).resume();`;

const sweepArguments = (pid: number, startedAt: number): string[] => [
  String(pid),
  new Date(startedAt - 2000).toISOString(),
  windowsProgram('WindowsPowerShell', 'v1.0', 'powershell.exe'),
  windowsProgram('wbem', 'wmic.exe'),
];

/** Ends the tree once its input closes, which it does if we are killed. */
export const windowsWatchdog = (pid: number): ChildProcess => startHelper(SWEEP, sweepArguments(pid, Date.now()));

export function killWindowsTree(pid: number, startedAt: number): void {
  const { status } = spawnSync(windowsProgram('taskkill.exe'), ['/pid', String(pid), '/t', '/f'], {
    stdio: 'ignore',
    windowsHide: true,
  });
  if (status !== 0) runHelper(SWEEP, sweepArguments(pid, startedAt));
}
