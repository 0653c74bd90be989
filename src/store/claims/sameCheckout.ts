import { existsSync } from 'node:fs';
import { realPath } from '../../system/disk/paths';
import { worktreeName } from '../../system/git/layout';
import type { Checkout } from '../../tasks/model/backlog';
import type { Places } from '../places';
import type { Ledger } from './ledger';

// One folder can be seen under two paths, as from a host and its container, or before and after it is moved.

export function checkoutAt(root: string, { git }: Places, branch: string | undefined): Checkout {
  return { root: realPath(root), branch, worktree: git ? worktreeName(git) : '' };
}

/** A record from before worktrees were named is told by its branch, which only one of them can have checked out. */
function isHere(here: Checkout, { root, branch, worktree }: Checkout): boolean {
  if (root === '' || root === here.root) return false;
  return worktree === undefined ? branch === here.branch && !existsSync(root) : worktree === here.worktree;
}

/** The ledger with this checkout's records under the path that it has here. */
export function seenFrom(here: Checkout, ledger: Ledger): Ledger {
  const relocate = <Value extends Checkout>(records: Map<string, Value>): Map<string, Value> =>
    new Map([...records].map(([id, record]) => [id, isHere(here, record) ? { ...record, root: here.root } : record]));
  return { ...ledger, claims: relocate(ledger.claims), outcomes: relocate(ledger.outcomes) };
}
