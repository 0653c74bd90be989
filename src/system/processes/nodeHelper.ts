import { type ChildProcess, spawn, type SpawnOptions, spawnSync } from 'node:child_process';
import os from 'node:os';

// Small scripts that clean up after us, run by this very Node. Each acts when its standard input closes.

const options = (): SpawnOptions => ({
  cwd: os.tmpdir(),
  env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: undefined },
  stdio: ['pipe', 'ignore', 'ignore'],
  windowsHide: true,
});

/** It outlives this process, unless it is killed first. */
export function startHelper(script: string, args: readonly string[]): ChildProcess {
  return spawn(process.execPath, ['-e', script, ...args], { ...options(), detached: true }).on('error', () => undefined);
}

export function runHelper(script: string, args: readonly string[]): void {
  spawnSync(process.execPath, ['-e', script, ...args], { ...options(), input: '\n' });
}
