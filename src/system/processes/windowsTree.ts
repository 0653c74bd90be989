import { type ChildProcess, spawnSync } from 'node:child_process';
import { windowsProgram } from './findProgram';
import { runHelper, startHelper } from './nodeHelper';

// Ending a tree of processes on Windows. The job object that Node keeps ends only our own children, and `taskkill` finds nothing
// below a process that has gone. The process table still names that one as the parent.

/** An id can have been that of an earlier process, so what is older than its parent is not its child. Only Wine gives no times. */
const SWEEP = String.raw`
  const [root, startedAt, powershell, wmic] = process.argv.slice(1);
  const rowsOf = (file, ...args) => {
    const { stdout } = require('child_process').spawnSync(file, args, { windowsHide: true, timeout: 20000 });
    const rows = [...String(stdout ?? '').replaceAll('\0', '').matchAll(/(?:(\d{14}\.\d{3})\S*[ \t]+)?(\d+)[ \t]+(\d+)/g)];
    return rows.length > 0 ? rows.map(([, born, parent, pid]) => ({ born, parent, pid })) : undefined;
  };
  function sweep() {
    const query = "Get-CimInstance Win32_Process | ForEach-Object { '{0:yyyyMMddHHmmss.fff} {1} {2}' -f $_.CreationDate, $_.ParentProcessId, $_.ProcessId }";
    const table =
      rowsOf(powershell, '-NoProfile', '-NonInteractive', '-Command', query) ??
      rowsOf(wmic, 'process', 'get', 'CreationDate,ParentProcessId,ProcessId') ??
      rowsOf(wmic, 'process', 'get', 'ParentProcessId,ProcessId') ??
      [];
    const local = new Date(Number(startedAt) - new Date().getTimezoneOffset() * 60000).toISOString().replace(/[-:TZ]/g, '');
    const tree = new Map([[root, local]]);
    for (const [above, since] of tree)
      for (const { born, parent, pid } of table) if (parent === above && !(born < since)) tree.set(pid, born ?? since);
    for (const { pid } of table) if (tree.has(pid)) try { process.kill(Number(pid)); } catch {}
  }
  process.stdin.on('close', sweep).resume();`;

const sweepArguments = (pid: number, startedAt: number): string[] => [
  String(pid),
  String(Math.round(startedAt - 500)),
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
