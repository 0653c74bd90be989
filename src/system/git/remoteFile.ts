import path from 'node:path';
import { readIfPresent } from '../disk/files';
import type { GitLayout } from './layout';
import { git, gitOutput } from './runGit';

// One file in a commit under a ref of a remote. No branch is touched, and no working tree.

export interface RemoteFile {
  /** A folder of the local repository. */
  folder: string;
  remote: string;
  ref: string;
  name: string;
}

/** The remote cannot be reached, or does not take the push. */
export class RemoteRefused extends Error {}

/** Nearly every remote is in the repository's own config, and finding it there saves starting git. */
export async function hasRemote({ top, commonDir }: GitLayout, name: string): Promise<boolean> {
  const config = readIfPresent(path.join(commonDir, 'config'))?.toString() ?? '';
  return config.includes(`\n[remote "${name}"]\n\turl = `) || (await gitOutput(top, ['remote'])).split(/\r?\n/).includes(name);
}

/** The file's text and its commit, or nothing if the remote has none. It is fetched into the folder of refs `mirror`. */
export async function fetchFile(
  { folder, remote, ref, name }: RemoteFile,
  mirror: string,
): Promise<{ text: string; commit: string } | undefined> {
  const flags = [
    '--quiet',
    '--prune',
    '--no-tags',
    '--no-write-fetch-head',
    '--no-auto-gc',
    '--no-recurse-submodules',
    '--refmap=',
  ];
  // A pattern, unlike the ref's own name, is no error while the remote lacks the ref.
  const fetched = await git(folder, ['fetch', ...flags, remote, `+${path.posix.dirname(ref)}/*:${mirror}/*`]);
  if (!fetched.ok) throw new RemoteRefused(fetched.cause);
  const copy = `${mirror}/${path.posix.basename(ref)}`;
  const objects = await gitOutput(folder, ['cat-file', '--batch'], { input: `${copy}:${name}\n${copy}\n` });
  const [, text = '', commit] = /^[\da-f]+ blob \d+\n(.*?)\n([\da-f]+) commit \d+\n/s.exec(objects) ?? [];
  return commit === undefined ? undefined : { text, commit };
}

/** Makes a commit of the one file, in one run of git. The `reset` keeps the scratch ref from being written. */
function commitOf({ folder, name }: RemoteFile, content: string, message: string): Promise<string> {
  const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}`;
  const ref = 'refs/dotbacklog-scratch';
  const commands = [
    `commit ${ref}`,
    'mark :1',
    'committer Dotbacklog <dotbacklog@invalid> now',
    data(`${message}\n`),
    `M 100644 inline ${name}`,
    data(content),
    '',
    'get-mark :1',
    `reset ${ref}`,
    'done',
  ];
  return gitOutput(folder, ['fast-import', '--quiet', '--done', '--date-format=now'], { input: `${commands.join('\n')}\n` });
}

/** Returns the new commit, or nothing if the ref is no longer at the commit that this `replaces`. */
export async function pushFile(
  file: RemoteFile,
  { text, message, replaces = '' }: { text: string; message: string; replaces: string | undefined },
): Promise<string | undefined> {
  const { folder, remote, ref } = file;
  const commit = await commitOf(file, text, message);
  const flags = ['--porcelain', '--no-verify', '--no-follow-tags', '--no-signed', '--recurse-submodules=no'];
  const pushed = await git(folder, ['push', ...flags, `--force-with-lease=${ref}:${replaces}`, remote, `${commit}:${ref}`]);
  if (pushed.ok) return commit;
  const rejection = /^!\t.*\t(.*)$/m.exec(pushed.stdout)?.[1];
  if (/stale info|failed to update|lock|incorrect old value|already exists/.test(rejection ?? '')) return undefined;
  throw new RemoteRefused(rejection ?? pushed.cause);
}
