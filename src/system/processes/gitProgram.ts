import { findProgram, isProgram } from './findProgram';

let preferred: readonly string[] = [];
let known: { searched: string; file: string } | undefined;

/** Paths to try before PATH, such as those of the editor's `git.path`. */
export function preferGitAt(paths: readonly string[]): void {
  [preferred, known] = [paths, undefined];
}

export function findGitProgram(): string | undefined {
  const searched = process.env['PATH'] ?? '';
  if (known?.searched === searched) return known.file;
  const file = preferred.find(isProgram) ?? findProgram('git');
  known = file === undefined ? undefined : { searched, file };
  return file;
}
