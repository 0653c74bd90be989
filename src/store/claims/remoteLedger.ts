import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { sameValue } from '../../basics/compare';
import { BacklogError } from '../../basics/errors';
import { fetchFile, hasRemote, pushFile, type RemoteFile, RemoteRefused } from '../../system/git/remoteFile';
import type { Checkout } from '../../tasks/model/backlog';
import type { Places } from '../places';
import { type Ledger, ledgerBytes, parseLedger } from './ledger';

/*
 * Across machines the ledger is one file in a commit under a ref of the remote. It is changed by a push that names
 * the commit it expects to replace, so of two clones that claim at once, one is told to look again.
 */

const FILE = 'claims.json';

/** Our copy of the ledger is behind the remote's, or may be. The transaction starts again after a fetch. */
export class StaleLedger extends Error {}

function mapValues<Value>(map: ReadonlyMap<string, Value>, change: (value: Value, id: string) => Value): Map<string, Value> {
  return new Map([...map].map(([id, value]) => [id, change(value, id)]));
}

/** Paths on this machine are nobody else's business. */
const unrooted = <Value extends Checkout>(value: Value): Value => ({ ...value, root: '', worktree: undefined });

export class RemoteLedger {
  private readonly namespace: string;

  constructor(
    private readonly places: Places,
    private readonly remote: string,
  ) {
    this.namespace = path.basename(places.state) === 'dotbacklog' ? 'backlog' : path.basename(places.state);
  }

  /** The remote's ledger. Entries that were made in this clone keep their worktree. */
  async fetch(local: Ledger): Promise<Ledger> {
    const fetched = await this.reach((file) => fetchFile(file, `refs/dotbacklog-fetched/${this.namespace}`));
    const head = fetched?.commit;
    if (!fetched) return local.claims.size > 0 ? this.push({ ...local, head }) : { ...local, head };
    const shared = parseLedger(Buffer.from(fetched.text));
    if (!shared)
      throw new BacklogError(
        'unreachable',
        `The claims on "${this.remote}" (${this.ref}) cannot be read. They may be from a newer Dotbacklog.`,
      );

    const claims = mapValues(shared.claims, (claim, id) => {
      const own = local.claims.get(id);
      return own?.token === claim.token ? { ...claim, root: own.root, worktree: own.worktree } : unrooted(claim);
    });
    const outcomes = mapValues(shared.outcomes, (outcome, id) => {
      const own = local.outcomes.get(id);
      return own && sameValue(unrooted(own), outcome) ? own : unrooted(outcome);
    });
    const fetchedLedger = { claims, outcomes, ended: shared.ended, reserved: shared.reserved, head };
    if (local.head !== undefined) return fetchedLedger;
    // A clone that joins brings along what it has, where the remote has nothing to say.
    const joined = {
      ...fetchedLedger,
      claims: new Map([...local.claims, ...claims]),
      outcomes: new Map([...local.outcomes, ...outcomes]),
    };
    return joined.claims.size + joined.outcomes.size > claims.size + outcomes.size ? this.push(joined) : joined;
  }

  /** Replaces the commit `ledger.head` on the remote, and returns the ledger with its new head. */
  async push(ledger: Ledger): Promise<Ledger> {
    const { claims, outcomes, ended, reserved } = ledger;
    const text = ledgerBytes({
      claims: mapValues(claims, unrooted),
      outcomes: mapValues(outcomes, unrooted),
      ended,
      reserved,
    }).toString();
    // Two clones that reserve one id in the same second would otherwise make the same commit, and both be told that it is theirs.
    const message = `Dotbacklog claims\n\n${randomUUID()}`;
    const head = await this.reach((file) => pushFile(file, { text, message, replaces: ledger.head }));
    if (head === undefined) throw new StaleLedger();
    return { ...ledger, head };
  }

  private async reach<Result>(use: (file: RemoteFile) => Promise<Result>): Promise<Result> {
    await this.checkRemote();
    try {
      return await use({ folder: this.places.folder, remote: this.remote, ref: this.ref, name: FILE });
    } catch (error) {
      throw error instanceof RemoteRefused ? this.unreachable(error.message) : error;
    }
  }

  private get ref(): string {
    return `refs/dotbacklog/${this.namespace}/claims`;
  }

  /** The name comes from a tracked file. Git would also take it for an address, which the user has not chosen. */
  private async checkRemote(): Promise<void> {
    if (!this.places.git || !(await hasRemote(this.places.git, this.remote))) {
      throw new BacklogError(
        'unreachable',
        `The settings share claims through the git remote "${this.remote}", but this clone has no remote of that name.`,
      );
    }
  }

  private unreachable(cause: string): BacklogError {
    return new BacklogError(
      'unreachable',
      `Claims are shared through the git remote "${this.remote}", which cannot be used right now (${cause}). Nothing was changed.`,
      'Try again later, or tell the user.',
    );
  }
}
