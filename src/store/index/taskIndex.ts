import type { Dialect } from '../../format/dialects/dialect';
import { inSlices, yieldIfMany } from '../../system/timeSlices';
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

/** Documents and problems, in the order of their files. */
function besidesTasks(results: readonly IndexEntry['result'][]): Omit<Indexed, 'graph'> {
  const others = results
    .filter((result): result is Document | Problem => !isTask(result))
    .sort((a, b) => compareIds(a.file ?? '', b.file ?? ''));
  return {
    documents: sortDocuments(others.filter((result) => 'document' in result)),
    unreadable: others.filter((result) => 'message' in result),
  };
}

type OnChange = (file: string, before: IndexEntry['result'] | undefined, after: IndexEntry['result'] | undefined) => void;

/** The parsed files of one folder. A refresh reads only those that have changed. */
export class TaskIndex {
  /** How many files have been read so far. */
  reads = 0;
  private entries = new Map<string, IndexEntry>();
  private indexed = nothing();
  /** Whatever besides its bytes decides how a file is read. */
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
    const { ids, statuses, priorities } = dialect.settings;
    const readWith = JSON.stringify([places.folder, dialect.name, ids, [...statuses], priorities]);
    const isNew = readWith !== this.readWith;
    if (isNew) await this.build(places, files, dialect, readWith);
    else await this.update(places.folder, files, dialect, changed);
    if (isNew || !changed) this.cacheIfWorthIt(places, readWith);
    return this.indexed;
  }

  /** Starts from the cache, or from nothing. */
  private async build(places: Places, files: readonly string[], dialect: Dialect, readWith: string): Promise<void> {
    const use = { places, readWith, lasting: this.lasting, reread: (file: string) => reread(places.folder, file, dialect) };
    const cached = files.length < WORTH_CACHING ? new Map<string, IndexEntry>() : await readCache(use);
    const entries = new Map<string, IndexEntry>();
    this.unwatchable = new Set();
    await this.lookAtEach(places.folder, files, dialect, cached, entries);
    // The cache is in id order, which spares the graph its sorting.
    const results = Array.from(cached.size > 0 ? inOrderOf(cached, entries) : entries.values(), ({ result }) => result);
    const tasks = results.filter(isTask);
    this.indexed = { ...besidesTasks(results), graph: new TaskGraph(tasks) };
    this.entries = entries;
    this.readWith = readWith;
    await yieldIfMany(entries.size);
    // Only tasks with front matter are cached, so having read the other files is no reason to write the cache.
    for (const { result, readBy } of entries.values()) if (readBy || !isTask(result)) this.readsWhenCached++;
  }

  /** Changes the graph, the documents and the problems only as far as files have changed. */
  private async update(
    folder: string,
    files: readonly string[],
    dialect: Dialect,
    changed: ReadonlySet<string> | undefined,
  ): Promise<void> {
    const known = this.entries;
    const tasks = new Map<string, Task | undefined>();
    let othersChanged = false;
    const onChange: OnChange = (file, before, after) => {
      if (isTask(before) || isTask(after)) tasks.set(file, isTask(after) ? after : undefined);
      othersChanged ||= [before, after].some((result) => result && !isTask(result));
    };
    if (changed) {
      const suspects = [...new Set([...changed, ...this.unwatchable])].filter((file) => known.has(file) || files.includes(file));
      await this.lookAtEach(folder, suspects, dialect, known, known, onChange);
    } else {
      const entries = new Map<string, IndexEntry>();
      this.unwatchable = new Set();
      await this.lookAtEach(folder, files, dialect, known, entries, onChange);
      for (const [file, { result }] of known) if (!entries.has(file)) onChange(file, result, undefined);
      this.entries = entries;
    }
    const others = othersChanged ? besidesTasks(Array.from(this.entries.values(), ({ result }) => result)) : this.indexed;
    this.indexed = { ...others, graph: this.indexed.graph.with(tasks) };
  }

  /** Puts the current entry of each file `into` a map, reading only those that are not as `known` has them. */
  private lookAtEach(
    folder: string,
    files: readonly string[],
    dialect: Dialect,
    known: ReadonlyMap<string, IndexEntry>,
    into: Map<string, IndexEntry>,
    onChange?: OnChange,
  ): Promise<void> {
    return inSlices(files, (file) => {
      const before = known.get(file);
      const isOurs = before || dialect.isTaskFile(file) || dialect.documentKind(file);
      const after = isOurs ? lookAt(folder, file, dialect, before) : undefined;
      if (after) into.set(file, after);
      else into.delete(file);
      if (after?.unwatchable) this.unwatchable.add(file);
      if (after && after !== before) this.reads++;
      if (before?.result !== after?.result) onChange?.(file, before?.result, after?.result);
    });
  }

  private cacheIfWorthIt(places: Places, readWith: string): void {
    const { entries } = this;
    if (entries.size < WORTH_CACHING || this.reads - this.readsWhenCached < worthRewriting(entries.size)) return;
    this.readsWhenCached = this.reads;
    const inIdOrder = (): IndexEntry[] => this.indexed.graph.tasks.flatMap(({ file }) => entries.get(file) ?? []);
    // After the answer has been worked out, which does not need it.
    setImmediate(() => void writeCache(places, readWith, inIdOrder()));
  }

  /** Takes the signature from a file that is not what the index has, although its times say so. */
  distrust(file: string): void {
    const entry = this.entries.get(file);
    if (entry) this.entries.set(file, { ...entry, signature: undefined });
  }
}
