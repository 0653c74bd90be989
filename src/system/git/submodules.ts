import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { readConfig, writeConfig } from './config';
import { findGit, mainCheckoutOf, worktreeName, type GitLayout } from './layout';
import { gitAnswer, gitOutput, hasCommit, objectNamed, SLOW } from './runGit';

/*
 * In a worktree of ours, a submodule is a local clone of the one that the user has, which needs no network. It cannot be a
 * worktree of that one: `git submodule update` in it would then rewrite the config that the two share.
 */

/** In such a clone's config: the user's submodule. */
const SOURCE = 'dotbacklog.source';

async function recordedIn({ top }: GitLayout): Promise<{ folder: string; commit: string }[]> {
  if (!existsSync(path.join(top, '.gitmodules'))) return [];
  const listed = await gitOutput(top, ['ls-files', '--stage', '-z']);
  return [...listed.matchAll(/(?:^|\0)160000 (\w+) 0\t([^\0]+)/g)].map(([, commit = '', folder = '']) => ({ folder, commit }));
}

export const submodulesOf = async (layout: GitLayout): Promise<string[]> =>
  (await recordedIn(layout)).map(({ folder }) => folder);

function repositoryAt(folder: string): GitLayout | undefined {
  const layout = findGit(folder);
  return layout?.top === folder ? layout : undefined;
}

/** The submodules that we have cloned, each with the user's own. */
async function clonesIn(layout: GitLayout): Promise<{ clone: GitLayout; source: string }[]> {
  const clones = [];
  for (const folder of await submodulesOf(layout)) {
    const clone = repositoryAt(path.join(layout.top, folder));
    const source = clone && (await readConfig(clone.top, SOURCE));
    if (clone && source) clones.push({ clone, source });
  }
  return clones;
}

const fetchInto = (top: string, from: string, refspec: string): Promise<string> =>
  gitOutput(
    top,
    ['-c', 'protocol.file.allow=always', 'fetch', '--quiet', '--no-tags', '--no-recurse-submodules', from, refspec],
    SLOW,
  );

async function cloneLocally(source: string, top: string): Promise<void> {
  await gitOutput(source, ['clone', '--quiet', '--no-checkout', '--origin=origin', '--', source, top], SLOW);
  await writeConfig(top, SOURCE, source);
  for (const key of ['remote.origin.url', 'user.name', 'user.email']) {
    const value = await readConfig(source, key);
    if (value) await writeConfig(top, key, value);
  }
}

async function fill(layout: GitLayout, usersTop: string): Promise<void> {
  for (const { folder, commit } of await recordedIn(layout)) {
    const [top, source] = [path.join(layout.top, folder), path.join(usersTop, folder)];
    const present = repositoryAt(top);
    if (!repositoryAt(source) || (!present && !(await hasCommit(source, commit)))) continue;
    if (!present) await cloneLocally(source, top);
    if (!(await hasCommit(top, commit))) await fetchInto(top, source, commit);
    if (!present || (await objectNamed(top, 'HEAD')) !== commit)
      await gitOutput(top, ['checkout', '--quiet', '--no-recurse-submodules', '--detach', commit, '--'], SLOW);
    const filled = repositoryAt(top);
    if (filled) await fill(filled, source);
  }
}

/** Puts each submodule of a linked worktree at the commit that its index has. One that the user lacks, or lacks that commit of, stays empty. */
export async function fillSubmodules(layout: GitLayout): Promise<void> {
  const usersTop = worktreeName(layout) === '' ? undefined : mainCheckoutOf(layout);
  if (usersTop !== undefined) await fill(layout, usersTop);
}

/** Commits what has changed in each of our clones, and gives the user's submodule that commit under a ref, so that it lasts. */
export async function keepSubmoduleWork(layout: GitLayout, message: string): Promise<void> {
  for (const { clone, source } of await clonesIn(layout)) {
    await keepSubmoduleWork(clone, message);
    await gitOutput(clone.top, ['add', '--all'], SLOW);
    if ((await gitAnswer(clone.top, ['diff', '--cached', '--quiet'])) === undefined)
      await gitOutput(clone.top, ['commit', '--quiet', '--no-verify', '--file=-'], { ...SLOW, input: message });
    const head = await gitOutput(clone.top, ['rev-parse', 'HEAD']);
    if (!(await hasCommit(source, head))) await fetchInto(source, clone.top, `HEAD:refs/dotbacklog/work/${head}`);
  }
}

/** Whether a clone has anything that the user's submodule has not: files, ignored ones too, or commits. */
async function hasOwnWork(clone: GitLayout, source: string): Promise<boolean> {
  if ((await gitOutput(clone.top, ['status', '--porcelain', '--ignored'])) !== '') return true;
  // `--no-walk` comes last, because a ref that is excluded after it would switch it off.
  const tips = await gitOutput(clone.top, ['rev-list', '--all', '--not', '--remotes', '--tags', '--no-walk']);
  for (const tip of tips.split('\n')) if (tip !== '' && !(await hasCommit(source, tip))) return true;
  for (const inner of await clonesIn(clone)) if (await hasOwnWork(inner.clone, inner.source)) return true;
  return false;
}

/** Git removes no worktree while it has submodules in it. One that has work of its own stays, and so does the worktree. */
export async function emptySubmodules(layout: GitLayout): Promise<void> {
  for (const { clone, source } of await clonesIn(layout)) {
    if (await hasOwnWork(clone, source)) continue;
    await rm(clone.top, { recursive: true, maxRetries: 5 });
    await mkdir(clone.top);
  }
}

/** Those that are checked out at another commit than is recorded. */
export async function staleSubmodules(layout: GitLayout): Promise<string[]> {
  const stale: string[] = [];
  for (const { folder, commit } of await recordedIn(layout)) {
    const top = path.join(layout.top, folder);
    if (repositoryAt(top) && (await objectNamed(top, 'HEAD')) !== commit) stale.push(folder);
  }
  return stale;
}
