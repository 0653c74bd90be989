import { readFileSync } from 'node:fs';
import path from 'node:path';
import { readIfPresent } from '../system/disk/files';
import { realPath, staysWithin } from '../system/disk/paths';
import { replaceFile } from '../system/disk/replaceFile';
import { CLIENT_NAMES, piecesOf } from './clients';
import { ANY_LAUNCH, isSetUp } from './setUp';

/**
 * Copies the set-up that a checkout has and its new worktree lacks, because it is not committed. Returns the files, and
 * a function that puts back each of them that nobody has changed meanwhile.
 */
export async function lendSetUp(from: string, to: string): Promise<{ files: string[]; takeBack(): Promise<void> }> {
  const pieces = CLIENT_NAMES.flatMap((name) => piecesOf(name, ANY_LAUNCH));
  const lacking = pieces.filter((piece) => {
    try {
      return isSetUp(from, piece) && !isSetUp(to, piece) && staysWithin([realPath(to)], path.join(realPath(to), piece.file));
    } catch {
      // A file that cannot be read is not ours to copy.
      return false;
    }
  });
  const lent = [...new Set(lacking.map(({ file }) => file))].map((file) => ({
    file,
    own: readIfPresent(path.join(to, file)),
    bytes: readFileSync(path.join(from, file)),
  }));
  for (const { file, bytes } of lent) await replaceFile(path.join(to, file), bytes);
  return {
    files: lent.map(({ file }) => file),
    async takeBack() {
      for (const { file, own, bytes } of lent)
        if (readIfPresent(path.join(to, file))?.equals(bytes)) await replaceFile(path.join(to, file), own);
    },
  };
}
