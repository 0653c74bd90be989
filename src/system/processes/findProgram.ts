import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';

// Windows looks for a program in the working folder first, where anyone may have put one. So programs are started by their whole path.

type Variables = Record<string, string | undefined>;

/** Windows ignores the case of a variable's name. The last spelling stands, as it does when variables are overridden. */
function variable(env: Variables, name: string): string | undefined {
  const key = process.platform === 'win32' ? Object.keys(env).findLast((each) => each.toUpperCase() === name) : name;
  return env[key ?? name];
}

export function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return path.isAbsolute(file) && statSync(file).isFile();
  } catch {
    return false;
  }
}

function fileNames(name: string, env: Variables, batchFiles: boolean): string[] {
  if (process.platform !== 'win32') return [name];
  const endings = ((batchFiles && variable(env, 'PATHEXT')) || '.COM;.EXE').toLowerCase().split(';').filter(Boolean);
  return endings.includes(path.extname(name).toLowerCase()) ? [name] : endings.map((ending) => name + ending);
}

/** By PATH alone. An entry that is not absolute would lead into the working folder, and is passed over. */
export function findProgram(
  name: string,
  { env = process.env, batchFiles = false }: { env?: Variables; batchFiles?: boolean } = {},
): string | undefined {
  const names = fileNames(name, env, batchFiles);
  for (const entry of (variable(env, 'PATH') ?? '').split(path.delimiter)) {
    const found = names.map((each) => path.join(entry.replace(/^"(.*)"$/, '$1'), each)).find(isProgram);
    if (found) return found;
  }
  return undefined;
}

/** One of Windows's own, by its path from System32. */
export const windowsProgram = (...parts: string[]): string =>
  path.join(process.env['SystemRoot'] ?? 'C:\\Windows', 'System32', ...parts);
