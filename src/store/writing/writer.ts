import { mkdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BacklogError, type ErrorCode, messageOf } from '../../basics/errors';
import { isFolder } from '../../system/disk/files';
import { type Lock, withLock } from '../../system/disk/lock';
import { isInside } from '../../system/disk/paths';
import { commitFiles } from '../../system/git/commitFiles';
import { filesOnOtherBranches } from '../../system/git/history';
import type { Actor } from '../../tasks/model/task';
import { type Ledger, ledgerBytes, ledgerChange, readLedger } from '../claims/ledger';
import { RemoteLedger, StaleLedger } from '../claims/remoteLedger';
import { warnOfGit } from '../failures';
import { type Places, prepareState } from '../places';
import { type Loaded, type Reader, readSettings } from '../reader';
import { commit, type FileChange, ChangedUnderneath, recover } from './commit';
import { toolIsWriting, withToolLocks } from './toolLocks';
import { Transaction } from './transaction';

export interface WriterOptions {
  /** False in a workspace that the user has not trusted. */
  trusted(): boolean;
  /** Told of something that went wrong without undoing the write. */
  warn(message: string): void;
}

const ATTEMPTS = { overtaken: 12, stale: 60 };

/** Refusals that could be different with the remote's latest claims. */
const DEPENDS_ON_CLAIMS: readonly ErrorCode[] = ['held', 'not_holder', 'not_ready'];

export function locked<Result>(places: Places, work: (lock: Lock) => Promise<Result>): Promise<Result> {
  prepareState(places);
  return withLock(places.state, async (lock) => {
    await recover(places);
    return work(lock);
  });
}

/** Carries transactions through: lock, remote, disk, and the optional git commit. */
export class Writer {
  constructor(
    private readonly reader: Reader,
    private readonly options: WriterOptions,
  ) {}

  async write<Result>(places: Places, actor: Actor, work: (transaction: Transaction) => Result): Promise<Result> {
    // Refuses another tool's folder before even the lock is put in it.
    if (!isFolder(places.state)) await this.reader.load(places);
    for (const failed = { overtaken: 0, stale: 0 }; ;) {
      try {
        const { result, afterwards } = await locked(places, (lock) =>
          this.attempt(places, lock, actor, work, {
            fetch: failed.stale > 0,
            lastTry: failed.overtaken === ATTEMPTS.overtaken - 1,
          }),
        );
        await afterwards();
        return result;
      } catch (error) {
        if (error instanceof ChangedUnderneath && ++failed.overtaken < ATTEMPTS.overtaken)
          await sleep(5 * failed.overtaken).then(() => this.reader.distrust(places, error.file));
        else if (error instanceof StaleLedger && ++failed.stale < ATTEMPTS.stale)
          await sleep(Math.random() * 40 * (failed.stale - 1));
        else throw error;
      }
    }
  }

  /** Brings the local ledger up to date with the remote's, if there is one. */
  async fetch(places: Places): Promise<void> {
    if (readSettings(places).claimsRemote !== undefined) await locked(places, (lock) => this.fetchLocked(places, lock));
  }

  private remoteOf(places: Places, name = readSettings(places).claimsRemote): RemoteLedger | undefined {
    if (name === undefined) return undefined;
    if (this.options.trusted()) return new RemoteLedger(places, name);
    throw new BacklogError(
      'unreachable',
      `Claims are shared through the git remote "${name}", and git is not run until you trust this workspace.`,
    );
  }

  private async fetchLocked(places: Places, lock: Lock): Promise<void> {
    const local = readLedger(places);
    const fetched = await this.remoteOf(places)?.fetch(local);
    if (fetched && !ledgerBytes(fetched).equals(ledgerBytes(local))) await commit(places, [ledgerChange(places, fetched)], lock);
  }

  /** The first attempt goes by the last fetched claims, so a write that leaves claims alone needs no network. */
  private async attempt<Result>(
    places: Places,
    lock: Lock,
    actor: Actor,
    work: (transaction: Transaction) => Result,
    { fetch, lastTry }: { fetch: boolean; lastTry: boolean },
  ) {
    if (fetch) await this.fetchLocked(places, lock);
    const loaded = await this.reader.load(places);
    const { settings } = loaded.backlog;
    for (const leftover of loaded.leftovers) await rm(path.join(places.folder, leftover), { force: true }).catch(() => undefined);
    const begin = (idsOnBranches: string[]): Transaction =>
      new Transaction(loaded, actor, { idsOnBranches, onProgress: lock.beat });
    let transaction = begin([]);
    let result: Result;
    try {
      result = work(transaction);
      // Asking git costs a process, so it is done only for a write that has issued ids.
      const taken = transaction.issuedIds.length > 0 ? await this.idsOnBranches(loaded) : new Set<string>();
      if (transaction.issuedIds.some((id) => taken.has(id))) result = work((transaction = begin([...taken])));
    } catch (error) {
      if (error instanceof BacklogError && ['unreadable', 'not_found'].includes(error.code) && !lastTry && toolIsWriting(loaded))
        throw new ChangedUnderneath(places.folder);
      const mayBeStale =
        !fetch && settings.claimsRemote !== undefined && error instanceof BacklogError && DEPENDS_ON_CLAIMS.includes(error.code);
      throw mayBeStale ? new StaleLedger() : error;
    }
    const { changes, ledger } = transaction.finish();
    await withToolLocks(loaded, changes, () => this.commitEverywhere(loaded, changes, ledger, lock));
    return { result, afterwards: () => (settings.autoCommit ? this.autoCommit(places, changes, transaction.label) : undefined) };
  }

  private async idsOnBranches({ places: { git, folder }, dialect }: Loaded): Promise<Set<string>> {
    const files =
      git && this.options.trusted()
        ? await filesOnOtherBranches(git, folder).catch(warnOfGit(this.options, 'look for ids on other branches'))
        : [];
    return new Set((files ?? []).flatMap((file) => (dialect.isTaskFile(file) && dialect.idFromFileName(file)) || []));
  }

  private async commitEverywhere(
    { places, ledger: before }: Loaded,
    changes: FileChange[],
    ledger: Ledger,
    lock: Lock,
  ): Promise<void> {
    if (ledgerBytes(ledger).equals(ledgerBytes(before))) return commit(places, changes, lock);
    let remote: RemoteLedger | undefined;
    let pushed: Ledger;
    try {
      remote = this.remoteOf(places);
      pushed = (await remote?.push(ledger)) ?? ledger;
    } catch (error) {
      const onlyReserves = ledgerBytes({ ...ledger, reserved: before.reserved }).equals(ledgerBytes(before));
      if (!onlyReserves || !(error instanceof BacklogError) || error.code !== 'unreachable') throw error;
      this.options.warn(
        'The remote cannot be reached, so another clone may issue the same id. The doctor can renumber one of them.',
      );
      return commit(places, changes, lock);
    }
    try {
      await commit(places, [ledgerChange(places, pushed), ...changes], lock);
    } catch (error) {
      // If even this fails, the claim that nobody was told of lapses.
      await remote?.push({ ...before, head: pushed.head }).catch(() => undefined);
      throw error;
    }
  }

  /** Under a lock of its own: git can be slow, and a hook may call us. */
  private async autoCommit(places: Places, changes: readonly FileChange[], label = 'Update tasks'): Promise<void> {
    const { git, folder, state } = places;
    const files = changes.map((change) => change.path).filter((file) => isInside(folder, file));
    if (!git || files.length === 0) return;
    try {
      if (!this.options.trusted()) throw new Error('the workspace is not trusted');
      mkdirSync(path.join(state, 'git'), { recursive: true });
      await withLock(path.join(state, 'git'), () => commitFiles(git, folder, files, `backlog: ${label}`));
    } catch (error) {
      this.options.warn(`The change is saved, but was not committed: ${messageOf(error)}`);
    }
  }
}
