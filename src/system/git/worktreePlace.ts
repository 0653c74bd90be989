import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { digest } from '../digest';
import { canWrite, isFolder, namesIn } from '../disk/files';
import { isInside, staysWithin } from '../disk/paths';
import { readConfig } from './config';
import { GitError } from './gitError';
import { findGit, mainCheckoutOf, type GitLayout } from './layout';

/** A git setting, because the place differs from machine to machine, and a tracked file must not choose where we write. */
const SETTING = 'dotbacklog.worktrees';

/** Beside the checkout, so that no tool which walks the project finds a second copy of it. For a submodule, beside its superproject. */
function beside(main: string, commonDir: string): string {
  const above = findGit(path.dirname(main));
  return above && isInside(above.commonDir, commonDir)
    ? path.join(beside(mainCheckoutOf(above) ?? above.top, above.commonDir), path.basename(main))
    : `${main}.worktrees`;
}

function canMake(folder: string): boolean {
  return existsSync(folder)
    ? isFolder(folder) && canWrite(folder)
    : folder !== path.dirname(folder) && canMake(path.dirname(folder));
}

/** The folder for our worktrees. Where none can be made beside the project, as in many containers, it is `.worktrees` within. */
export async function worktreesFolder(layout: GitLayout): Promise<string> {
  const main = mainCheckoutOf(layout) ?? layout.top;
  const chosen = await readConfig(layout.top, SETTING);
  const usual = beside(main, layout.commonDir);
  const wanted = chosen && path.resolve(main, chosen.replace(/^~(?=$|[\\/])/, os.homedir()));
  // One setting may serve many projects.
  if (wanted && !isInside(main, wanted))
    return path.join(wanted, `${path.basename(main)}-${digest(layout.commonDir).slice(0, 6)}`);
  return wanted || (canMake(usual) ? usual : path.join(main, '.worktrees'));
}

/** Makes it. Within the project, it hides itself from git. */
export function prepareWorktreesFolder(layout: GitLayout, folder: string): void {
  const main = mainCheckoutOf(layout) ?? layout.top;
  if (isInside(main, folder) && (folder === main || !staysWithin([main], path.join(folder, '.gitignore'))))
    throw new GitError(`${folder} cannot hold worktrees. Choose a place with "git config ${SETTING} PATH"`);
  mkdirSync(folder, { recursive: true });
  if (isInside(main, folder) && !namesIn(folder).includes('.gitignore'))
    writeFileSync(path.join(folder, '.gitignore'), '*\n', { flag: 'wx' });
}
