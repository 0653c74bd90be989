import path from 'node:path';
import * as z from 'zod';
import { readIfPresent } from '../../system/disk/files';
import { parseState, stateBytes } from '../../system/disk/stateFiles';
import type { Backlog } from '../../tasks/model/backlog';
import { countId, type IdCounters, takeNextId } from '../../tasks/model/ids';
import type { Places } from '../places';

const IDS = z.object({ highest: z.record(z.string(), z.string().regex(/^\d+$/)) });

/** Remembers the highest ids ever seen, so that none is issued again after a delete, or in another worktree. */
export class UsedIds {
  readonly path: string;
  readonly issued: string[] = [];
  private readonly counters: IdCounters;
  private mentioned: Set<string | undefined> | undefined;

  constructor(
    { state }: Places,
    private readonly backlog: Backlog,
    /** Ids that other branches have, and the highest that other clones have reserved. */
    elsewhere: Iterable<string>,
  ) {
    this.path = path.join(state, 'ids.json');
    const saved = Object.entries(parseState(readIfPresent(this.path), IDS)?.highest ?? {});
    this.counters = new Map(saved.map(([prefix, number]) => [prefix, BigInt(number)]));
    for (const id of elsewhere) this.note(id);
  }

  note(id: string): void {
    countId(this.counters, this.backlog.settings.ids, id);
  }

  noteAll(): void {
    if (this.mentioned) return;
    const { graph, unreadable } = this.backlog;
    for (const { id } of [...graph.tasks, ...unreadable]) if (id !== undefined) this.note(id);
    this.mentioned = new Set(graph.tasks.flatMap((task) => [task.parent, ...task.dependencies]));
  }

  /** Passes over ids that dangling references name: the new task would be taken for the one that is gone. */
  take(parent: string | undefined): string {
    this.noteAll();
    for (;;) {
      const id = takeNextId(this.counters, this.backlog.settings.ids, parent);
      if (this.mentioned?.has(id)) continue;
      this.issued.push(id);
      return id;
    }
  }

  bytes(): Buffer {
    return stateBytes({ highest: Object.fromEntries([...this.counters].map(([prefix, number]) => [prefix, String(number)])) });
  }
}
