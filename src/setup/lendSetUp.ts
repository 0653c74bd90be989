import { readFileSync } from 'node:fs';
import path from 'node:path';
import { realPath, staysWithin } from '../system/disk/paths';
import { replaceFile } from '../system/disk/replaceFile';
import { CLIENT_NAMES, piecesOf } from './clients';
import { ANY_LAUNCH, isSetUp } from './setUp';

/** The set-up that a checkout has and its new worktree lacks, because it is not committed. */
export function lackingSetUp(from: string, to: string): { file: string; bytes: Buffer }[] {
  const pieces = CLIENT_NAMES.flatMap((name) => piecesOf(name, ANY_LAUNCH));
  const lacking = pieces.filter((piece) => {
    try {
      return isSetUp(from, piece) && !isSetUp(to, piece) && staysWithin([realPath(to)], path.join(realPath(to), piece.file));
    } catch {
      // A file that cannot be read is not ours to copy.
      return false;
    }
  });
  return [...new Set(lacking.map(({ file }) => file))].map((file) => ({ file, bytes: readFileSync(path.join(from, file)) }));
}

export async function lendSetUp(from: string, to: string): Promise<{ files: string[] }> {
  const lacking = lackingSetUp(from, to);
  for (const { file, bytes } of lacking) await replaceFile(path.join(to, file), bytes);
  return { files: lacking.map(({ file }) => file) };
}
