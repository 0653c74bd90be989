import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { GitLayout } from './layout';
import { gitOutput, objectNamed, SLOW } from './runGit';
import { Trees } from './trees';

/** Writes out a tree as a repository of its own, at the user's commit, so that commands can use git there and change nothing here. */
export async function makeScratchCheckout(layout: GitLayout, trees: Trees, tree: string, folder: string): Promise<void> {
  await gitOutput(path.dirname(folder), [
    'init',
    '--quiet',
    '--template=',
    ...(tree.length > 40 ? ['--object-format=sha256'] : []),
    folder,
  ]);
  const gitDir = path.join(folder, '.git');
  await mkdir(path.join(gitDir, 'objects', 'info'), { recursive: true });
  await writeFile(
    path.join(gitDir, 'objects', 'info', 'alternates'),
    trees.allObjectFolders
      .filter(existsSync)
      .map((each) => `${each}\n`)
      .join(''),
  );
  await trees.writeOut(tree, folder);
  const head = await objectNamed(layout.top, 'HEAD');
  if (head !== undefined) await gitOutput(folder, ['update-ref', '--no-deref', 'HEAD', head]);
  await gitOutput(folder, ['read-tree', tree], SLOW);
}
