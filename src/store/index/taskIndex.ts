import type { Dialect } from '../../format/dialects/dialect';
import { yieldIfMany, inSlices } from '../../system/timeSlices';
import { type Document, type Documents, sortDocuments } from '../../tasks/model/documents';
import { TaskGraph } from '../../tasks/model/graph';
import { compareIds } from '../../tasks/model/ids';
import type { Problem, Task } from '../../tasks/model/task';
import type { Places } from '../places';
import { readCache, writeCache } from './cache';
import { type IndexEntry, isTask, lookAt, reread } from './indexEntry';

export interface Indexed {
  graph: TaskGraph;
  documents: Documents;
  unreadable: Problem[];
}

/** Fewer files than this are parsed as quickly as a cache is read. */
const WORTH_CACHING = 200;
/** Rewriting the cache costs as much as parsing a tenth of the files, so a few that have changed are left out of it. */
const worthRewriting = (files: number): number => Math.max(40, files / 200);

const nothing = (): Indexed => ({ graph: new TaskGraph([]), documents: sortDocuments([]), unreadable: [] });

function inOrderOf(known: ReadonlyMap<string, IndexEntry>, entries: ReadonlyMap<string, IndexEntry>): IndexEntry[] {
  const ordered: IndexEntry[] = [];
  known.forEach((_, file) => entries.has(file) && ordered.push(entries.get(file) as IndexEntry));
  if (ordered.length < entries.size) entries.forEach((entry, file) => known.has(file) || ordered.push(entry));
  return ordered;
}

/** The parsed files of one folder. A refresh reads only those that have changed. */
export class TaskIndex {
  /** How many files have been read so far. */
  reads = 0;
  private entries = new Map<string, IndexEntry>();
  private indexed = nothing();
  private readWith: string | undefined;
  private readsWhenCached = 0;
  private unwatchable = new Set<string>();

  constructor(private readonly lasting: boolean) {}

  /** Looks at every file's times, unless it is told which may have `changed`. */
  async refresh(
    places: Places,
    files: readonly string[],
    dialect: Dialect,
    changed: ReadonlySet<string> | undefined,
  ): Promise<Indexed> {
    const readWith = JSON.stringify([places.folder, dialect.name, dialect.settings.ids, [...dialect.settings.statuses]]);
    const afresh = readWith !== this.readWith;
    const known = !afresh
      ? this.entries
      : files.length < WORTH_CACHING
        ? new Map<string, IndexEntry>()
        : await readCache({ places, readWith, lasting: this.lasting, reread: (file) => reread(places.folder, file, dialect) });
    const whole = afresh || !changed;
    const entries = whole ? new Map<string, IndexEntry>() : known;
    const tasks = new Map<string, Task | undefined>();
    let othersChanged = afresh;
    const note = (file: string, before: IndexEntry | undefined, after: IndexEntry | undefined): void => {
      if (afresh || before?.result === after?.result) return;
      if (isTask(before?.result) || isTask(after?.result)) tasks.set(file, isTask(after?.result) ? after.result : undefined);
      othersChanged ||= [before, after].some((entry) => entry && !isTask(entry.result));
    };
    const looked = whole
      ? files
      : [...new Set([...changed, ...this.unwatchable])].filter((file) => known.has(file) || files.includes(file));
    if (whole) this.unwatchable = new Set();
    await inSlices(looked, (file) => {
      const before = known.get(file);
      const after =
        before || dialect.isTaskFile(file) || dialect.documentKind(file)
          ? lookAt(places.folder, file, dialect, before)
          : undefined;
      if (after) entries.set(file, after);
      else entries.delete(file);
      if (after?.unwatchable) this.unwatchable.add(file);
      if (after && after !== before) this.reads++;
      note(file, before, after);
    });
    if (whole && !afresh) for (const [file, before] of known) if (!entries.has(file)) note(file, before, undefined);

    // The cache is in id order, which spares the graph its sorting.
    const ordered = afresh && known.size > 0 ? inOrderOf(known, entries) : entries.values();
    const results = othersChanged ? Array.from(ordered, ({ result }) => result) : [];
    const others = results
      .filter((result): result is Document | Problem => !isTask(result))
      .sort((a, b) => compareIds(a.file ?? '', b.file ?? ''));
    this.indexed = {
      ...this.indexed,
      ...(othersChanged && {
        documents: sortDocuments(others.filter((result) => 'document' in result)),
        unreadable: others.filter((result) => 'message' in result),
      }),
      graph: afresh ? new TaskGraph(results.filter(isTask)) : this.indexed.graph.with(tasks),
    };
    this.entries = entries;
    this.readWith = readWith;
    if (afresh) await yieldIfMany(entries.size);
    // Notes are not cached, so reading them is no reason to write.
    if (afresh) this.readsWhenCached += others.length;
    if (entries.size >= WORTH_CACHING && this.reads - this.readsWhenCached >= worthRewriting(entries.size) && whole) {
      this.readsWhenCached = this.reads;
      // After the answer has been worked out, which does not need it.
      setImmediate(
        () =>
          void writeCache(
            places,
            readWith,
            this.indexed.graph.tasks.flatMap(({ file }) => entries.get(file) ?? []),
          ),
      );
    }
    return this.indexed;
  }

  /** Takes the signature from a file that is not what the index has, although its times say so. */
  distrust(file: string): void {
    const entry = this.entries.get(file);
    if (entry) this.entries.set(file, { ...entry, signature: undefined });
  }
}
