import { constants } from 'node:fs';
import { copyFile, lstat, mkdir, readdir, readlink, rm, symlink } from 'node:fs/promises';
import path from 'node:path';
import { isFolder, namesIn, readIfPresent } from './files';
import { isInside, staysWithin } from './paths';
import { walk } from './walk';

// Giving a scratch checkout the files that git does not have. A link would let a command write into the original, so copies come first.

const INSTALLED = /(^|[\\/])(node_modules|vendor|\.?venv|\.yarn|bower_components|Pods|deps)$/;
/** Tools keep what they have built from the project's own code in these. */
const CACHE = /^(\.cache|\.vite.*|\.tmp|__pycache__)$/;
const MOST_COPIED = { files: 2000, bytes: 50 * 1024 * 1024 };

/** Whether a folder holds installed packages, as against something built from the project. */
export const holdsPackages = (folder: string): boolean => INSTALLED.test(folder);

function isSmall(source: string): boolean {
  let [files, bytes] = [0, 0];
  for (const [, { size }] of walk(source)) if (++files > MOST_COPIED.files || (bytes += size) > MOST_COPIED.bytes) return false;
  return true;
}

/** A link into the project, such as that of a workspace package, has to lead into the scratch checkout. */
async function copyLink(file: string, from: string, to: string): Promise<void> {
  const source = path.join(from, file);
  const target = path.resolve(path.dirname(source), await readlink(source));
  await link(isInside(from, target) ? path.join(to, path.relative(from, target)) : target, path.join(to, file), isFolder(source));
}

/** Windows lets anybody make a junction, and few a symbolic link. */
const link = (target: string, file: string, toFolder: boolean): Promise<void> =>
  symlink(target, file, toFolder ? 'junction' : 'file');

async function copy(file: string, from: string, to: string, linkPackages: boolean): Promise<void> {
  const [source, target] = [path.join(from, file), path.join(to, file)];
  const stats = await lstat(source);
  if (stats.isSymbolicLink()) return copyLink(file, from, to);
  if (stats.isFile()) return copyFile(source, target, constants.COPYFILE_FICLONE);
  if (!stats.isDirectory()) return;
  await mkdir(target, { recursive: true });
  for (const entry of await readdir(source, { withFileTypes: true })) {
    if (CACHE.test(entry.name) || entry.name === '.git') continue;
    const isPackage = linkPackages && entry.isDirectory() && !/^(@|\.bin$)/.test(entry.name);
    if (isPackage) await link(path.join(source, entry.name), path.join(target, entry.name), true);
    else await copy(path.join(file, entry.name), from, to, linkPackages);
  }
}

/**
 * Puts a file or folder of the project `from` at the same place in `to`. A large one is lent only if it is `needed`,
 * and then as links to what is in it.
 */
export async function lend(file: string, from: string, to: string, { needed }: { needed: boolean }): Promise<void> {
  const [source, target] = [path.join(from, file), path.join(to, file)];
  const small = isSmall(source);
  if ((!small && !needed) || !staysWithin([to], target)) return;
  await rm(target, { recursive: true, force: true });
  await mkdir(path.dirname(target), { recursive: true });
  await copy(file, from, to, !small);
}

/** Whether a Python environment imports the project from where it is, as it does after `pip install -e`. */
export function importsFrom(environment: string, project: string): boolean {
  const libraries = [
    path.join(environment, 'Lib'),
    ...namesIn(path.join(environment, 'lib')).map((name) => path.join(environment, 'lib', name)),
  ];
  return libraries
    .map((library) => path.join(library, 'site-packages'))
    .some((folder) =>
      namesIn(folder).some(
        (name) =>
          /^__editable__.*\.py$|\.(pth|egg-link)$/.test(name) && readIfPresent(path.join(folder, name))?.includes(project),
      ),
    );
}
