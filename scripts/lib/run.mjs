import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a program to its end with the terminal attached, and throws if it fails. */
export function run(command, args, options = {}) {
  // Windows starts batch files such as npm.cmd only through a shell, which needs its own quoting.
  const shell = process.platform === 'win32' && !command.endsWith('.exe');
  const [file, ...rest] = [command, ...args].map((word) => (shell && /\s/.test(word) ? `"${word}"` : word));
  const result = spawnSync(file, rest, { cwd: projectRoot, stdio: 'inherit', shell, ...options });
  if (result.status !== 0) {
    const cause = result.error?.message ?? `exit code ${result.status ?? result.signal}`;
    throw new Error(`${[command, ...args].join(' ')} failed: ${cause}\n${result.stderr ?? ''}`);
  }
}

export function succeeds(command, args) {
  return spawnSync(command, args, { stdio: 'ignore' }).status === 0;
}

export function findOnPath(name) {
  const endings = process.platform === 'win32' ? ['.cmd', '.exe'] : [''];
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((folder) => endings.map((ending) => path.join(folder, name + ending)))
    .find(isExecutable);
}

export function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Installs Debian packages, if this user may. Returns whether it did. */
export function installSystemPackages(...names) {
  if (process.getuid?.() !== 0 || !findOnPath('apt-get')) return false;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update', '-qq'], { env });
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...names], { env });
  return true;
}
