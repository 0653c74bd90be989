import path from 'node:path';
import { sameValue } from '../../basics/compare';
import { BacklogError } from '../../basics/errors';
import { readIfPresent } from '../../system/disk/files';
import { git, gitOutput } from '../../system/git/runGit';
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
const unrooted = <Value extends Checkout>(value: Value): Value => ({ ...value, root: '' });

/** Nearly every remote is in the repository's own config, and finding it there saves starting git. */
async function hasRemote({ git: layout, folder }: Places, name: string): Promise<boolean> {
  if (!layout) return false;
  const config = readIfPresent(path.join(layout.commonDir, 'config'))?.toString() ?? '';
  return (
    config.includes(`\n[remote "${name}"]\n\turl = `) || (await git(folder, ['remote'])).stdout.split(/\r?\n/).includes(name)
  );
}

/** Makes a commit of the one file, in one run of git. The `reset` keeps the scratch ref from being written. */
function commitOf(folder: string, ledger: Buffer): Promise<string> {
  const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}`;
  const ref = 'refs/dotbacklog-scratch';
  const commands = [
    `commit ${ref}`,
    'mark :1',
    'committer Dotbacklog <dotbacklog@invalid> now',
    data('Dotbacklog claims\n'),
    `M 100644 inline ${FILE}`,
    data(ledger.toString()),
    '',
    'get-mark :1',
    `reset ${ref}`,
    'done',
  ];
  return gitOutput(folder, ['fast-import', '--quiet', '--done', '--date-format=now'], { input: `${commands.join('\n')}\n` });
}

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
    await this.checkRemote();
    const mirror = `refs/dotbacklog-fetched/${this.namespace}`;
    const flags = [
      '--quiet',
      '--prune',
      '--no-tags',
      '--no-write-fetch-head',
      '--no-auto-gc',
      '--no-recurse-submodules',
      '--refmap=',
    ];
    const fetched = await git(this.places.folder, [
      'fetch',
      ...flags,
      this.remote,
      `+refs/dotbacklog/${this.namespace}/*:${mirror}/*`,
    ]);
    if (!fetched.ok) throw this.unreachable(fetched.cause);
    const input = `${mirror}/claims:${FILE}\n${mirror}/claims\n`;
    const objects = await gitOutput(this.places.folder, ['cat-file', '--batch'], { input });
    const [, json, head] = /^[\da-f]+ blob \d+\n(.*?)\n([\da-f]+) commit \d+\n/s.exec(objects) ?? [];
    if (head === undefined) return local.claims.size > 0 ? this.push({ ...local, head }) : { ...local, head };
    const shared = parseLedger(Buffer.from(json ?? ''));
    if (!shared)
      throw new BacklogError(
        'unreachable',
        `The claims on "${this.remote}" (${this.ref}) cannot be read. They may be from a newer Dotbacklog.`,
      );

    const claims = mapValues(shared.claims, (claim, id) => {
      const own = local.claims.get(id);
      return { ...claim, root: own?.token === claim.token ? own.root : '' };
    });
    const outcomes = mapValues(shared.outcomes, (outcome, id) => {
      const own = local.outcomes.get(id);
      return own && sameValue(unrooted(own), outcome) ? own : unrooted(outcome);
    });
    const fetchedLedger = { claims, outcomes, ended: shared.ended, head };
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
    await this.checkRemote();
    const { folder } = this.places;
    const { claims, outcomes, ended } = ledger;
    const head = await commitOf(
      folder,
      ledgerBytes({ claims: mapValues(claims, unrooted), outcomes: mapValues(outcomes, unrooted), ended }),
    );
    const flags = [
      '--porcelain',
      '--no-verify',
      '--no-follow-tags',
      '--no-signed',
      '--recurse-submodules=no',
      `--force-with-lease=${this.ref}:${ledger.head ?? ''}`,
    ];
    const pushed = await git(folder, ['push', ...flags, this.remote, `${head}:${this.ref}`]);
    if (pushed.ok) return { ...ledger, head };
    const rejection = /^!\t.*\t(.*)$/m.exec(pushed.stdout)?.[1];
    if (rejection !== undefined && /stale info|failed to update|lock|incorrect old value|already exists/.test(rejection))
      throw new StaleLedger();
    throw this.unreachable(rejection ?? pushed.cause);
  }

  private get ref(): string {
    return `refs/dotbacklog/${this.namespace}/claims`;
  }

  /** The name comes from a tracked file. Git would also take it for an address, which the user has not chosen. */
  private async checkRemote(): Promise<void> {
    if (!(await hasRemote(this.places, this.remote))) {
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
