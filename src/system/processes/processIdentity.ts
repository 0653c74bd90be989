import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { windowsProgram } from './findProgram';

// Tells a process from a later one that has been given its id: on Linux by when it started, elsewhere by its program.

function startOf(pid: number): string {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const [state, ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return state === 'Z' ? 'ended' : `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()} ${fields[18]}`;
}

let own: string | undefined;

export function ownIdentity(): string {
  try {
    return (own ??= process.platform === 'linux' ? startOf(process.pid) : path.basename(process.execPath));
  } catch {
    return '';
  }
}

/** Whether the process with this id is the one whose `ownIdentity` is given. */
export function isProcess(pid: number, identity: string): boolean {
  try {
    if (process.platform === 'linux') return startOf(pid) === identity;
    const [program, ...args] =
      process.platform === 'win32'
        ? [windowsProgram('tasklist.exe'), '/fi', `PID eq ${pid}`, '/fo', 'csv', '/nh']
        : ['/bin/ps', '-p', String(pid), '-o', 'comm='];
    return identity !== '' && execFileSync(program, args, { encoding: 'utf8', windowsHide: true }).includes(identity);
  } catch {
    return false;
  }
}
