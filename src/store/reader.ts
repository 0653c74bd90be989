import path from 'node:path';
import { BacklogError } from '../basics/errors';
import { createQueue } from '../basics/queue';
import { detectDialect } from '../format/dialects/detect';
import type { Dialect } from '../format/dialects/dialect';
import { FormatError } from '../format/formatError';
import { parseSettings, SETTINGS_FILE } from '../format/settingsFile';
import { digest } from '../system/digest';
import { readIfPresent } from '../system/disk/files';
import { relativePath } from '../system/disk/paths';
import type { GitLayout } from '../system/git/layout';
import { currentBranch, headCommit, usesReftable } from '../system/git/refs';
import { yieldIfMany } from '../system/timeSlices';
import { type Backlog, describeProblem } from '../tasks/model/backlog';
import { DEFAULT_SETTINGS, type Settings } from '../tasks/model/settings';
import { withRecurrences } from '../tasks/planning/recurrence';
import { findUnmerged } from './claims/findUnmerged';
import { type Ledger, readLedger } from './claims/ledger';
import { checkoutAt, seenFrom } from './claims/sameCheckout';
import { explained, warnOfGit } from './failures';
import type { FolderWatch } from './index/folderWatch';
import { amendListing, listFolder, type Listing } from './index/listing';
import { type Indexed, TaskIndex } from './index/taskIndex';
import { readApprovals } from './localState/approvals';
import { parseSnapshots, snapshotsPath } from './localState/snapshots';
import { parseSyncMarks, SYNC_MARKS } from './localState/syncMarks';
import { readToolConfig } from './locate';
import type { Places } from './places';

export interface Loaded {
  places: Places;
  backlog: Backlog;
  ledger: Ledger;
  /** Outcomes in the ledger whose work no longer exists. */
  gone: string[];
  dialect: Dialect;
  files: readonly string[];
  leftovers: readonly string[];
  /** Whether no file has come or gone since. */
  isListingCurrent: () => Promise<boolean>;
  headCommit: () => string | undefined;
}

export function readSettings({ folder }: Places): Settings {
  const bytes = readIfPresent(path.join(folder, SETTINGS_FILE));
  try {
    return bytes ? parseSettings(bytes) : DEFAULT_SETTINGS;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new BacklogError('bad_settings', describeProblem({ file: SETTINGS_FILE, message: error.message, line: error.line }));
  }
}

/** Builds snapshots of one backlog from the disk. */
export class Reader {
  readonly index: TaskIndex;
  /** That of the latest snapshot. */
  dialect: Dialect | undefined;
  private readonly inOrder = createQueue();
  private last: { folder: string; listing: Listing; basis: string } | undefined;

  constructor(
    private readonly root: string,
    private readonly clock: () => number,
    private readonly trusted: () => boolean,
    private readonly watch: FolderWatch | undefined,
    private readonly warn: (message: string) => void = () => undefined,
  ) {
    this.index = new TaskIndex(watch !== undefined);
  }

  /** For a file that turned out to have changed under a transaction. */
  distrust(places: Places, file: string): void {
    this.last = undefined;
    this.index.distrust(relativePath(places.folder, file));
  }

  /** The files as they are now. The dialect is worked out again only if the files or the settings have changed. */
  private async look(places: Places): Promise<Listing & Indexed & { dialect: Dialect }> {
    const { last, watch } = this;
    // Until this has succeeded, the changes that are taken from the watch are known to nobody.
    this.last = undefined;
    const changed = last?.folder === places.folder ? await watch?.take() : undefined;
    const amended = last && changed && amendListing(places.folder, last.listing, changed);
    if (!amended) watch?.restart();
    const listing = amended ?? listFolder(places.folder, (folder, prefix) => watch?.add(folder, prefix));
    if (!amended) await yieldIfMany(listing.files.length);
    const config = readToolConfig(this.root, places.folder);
    const basis = digest(config) + digest(readIfPresent(path.join(places.folder, SETTINGS_FILE)));
    const kept = last?.listing.files === listing.files && last.basis === basis ? this.dialect : undefined;
    const dialect = (this.dialect =
      kept ?? explained('config.yml', () => detectDialect(readSettings(places), { files: listing.files, config })));
    const indexed = await this.index.refresh(places, listing.files, dialect, amended && changed);
    this.last = { folder: places.folder, listing, basis };
    return { ...listing, ...indexed, dialect };
  }

  /** Nothing where that takes git, and git may not or cannot be run. */
  private ask({ git }: Places, question: (layout: GitLayout) => string | undefined): string | undefined {
    try {
      return git && (this.trusted() || !usesReftable(git)) ? question(git) : undefined;
    } catch (error) {
      return warnOfGit({ warn: this.warn }, 'tell what is checked out')(error);
    }
  }

  load(places: Places): Promise<Loaded> {
    return this.inOrder(async () => {
      const { files, leftovers, problems, dialect, graph: stored, documents, unreadable } = await this.look(places);
      const { settings } = dialect;
      const now = this.clock();
      const graph = withRecurrences(stored, settings, now);
      const here = checkoutAt(this.root, places, this.ask(places, currentBranch));
      const ledger = seenFrom(here, readLedger(places));
      const { unmerged, gone } = await findUnmerged(
        { places, here, dialect, trusted: this.trusted(), warn: this.warn },
        graph,
        ledger.outcomes,
      );
      const backlog = {
        graph,
        documents,
        settings,
        approvals: readApprovals(places),
        snapshots: parseSnapshots(readIfPresent(snapshotsPath(places))),
        syncMarks: parseSyncMarks(readIfPresent(path.join(places.state, SYNC_MARKS))),
        claims: ledger.claims,
        ended: ledger.ended,
        unmerged,
        here,
        unreadable: [...problems, ...unreadable],
        now,
      };
      const isListingCurrent = async (): Promise<boolean> => {
        const current = this.watch ? (await this.inOrder(() => this.look(places))).files : listFolder(places.folder).files;
        return current.length === files.length && current.every((file, index) => file === files[index]);
      };
      return {
        places,
        backlog,
        ledger,
        gone,
        dialect,
        files,
        leftovers,
        isListingCurrent,
        headCommit: () => this.ask(places, headCommit),
      };
    });
  }
}
