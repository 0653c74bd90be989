import { existsSync } from 'node:fs';
import path from 'node:path';
import { realPath } from '../system/disk/paths';
import { windowsProgram } from '../system/processes/findProgram';

/** How a client starts the command line. */
export interface Launch {
  command: string;
  args: string[];
}

/**
 * The bare name if the package is installed on PATH, which makes a config that teammates can share. Otherwise
 * `fallback`. Clients start servers without a shell, which on Windows cannot run npm's `dotbacklog.cmd` by itself.
 */
export function portableLaunch(fallback: Launch): Launch {
  const windows = process.platform === 'win32';
  const isInstalledIn = (folder: string): boolean => {
    const program = path.join(folder, 'dotbacklog');
    // npm scripts and npx put folders on PATH that a client will not have.
    if (path.basename(folder) === '.bin' || !existsSync(program)) return false;
    return windows ? existsSync(path.join(folder, 'node_modules', 'dotbacklog')) : path.basename(realPath(program)) === 'cli.js';
  };
  if (!(process.env['PATH'] ?? '').split(path.delimiter).some(isInstalledIn)) return fallback;
  return windows ? { command: 'cmd', args: ['/c', 'dotbacklog'] } : { command: 'dotbacklog', args: [] };
}

/** The launcher in `folder`. Without `call`, cmd.exe takes the quotes off a line that starts with one and has more. */
export function launcherIn(folder: string): Launch {
  return process.platform === 'win32'
    ? { command: windowsProgram('cmd.exe'), args: ['/d', '/c', 'call', path.join(folder, 'dotbacklog.cmd')] }
    : { command: path.join(folder, 'dotbacklog'), args: [] };
}

/** The words that start it from a shell, which can run a batch file by itself. */
export function shellWordsOf({ command, args }: Launch): string[] {
  const words = /(^|[\\/])cmd(\.exe)?$/i.test(command) ? args.slice(-1) : [command, ...args];
  return words.map((word) => word.replaceAll(path.sep, '/'));
}
