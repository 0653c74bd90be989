import { execFile } from 'node:child_process';
import { findProgram } from './findProgram';

/** The Node on PATH, if it is at least this version. */
export function findNode(least: string): Promise<string | undefined> {
  const node = findProgram('node');
  if (node === undefined) return Promise.resolve(undefined);
  return new Promise((resolve) =>
    execFile(node, ['--version'], { timeout: 5000, windowsHide: true }, (error, stdout) =>
      resolve(!error && stdout.trim().slice(1).localeCompare(least, 'en', { numeric: true }) >= 0 ? node : undefined),
    ),
  );
}
