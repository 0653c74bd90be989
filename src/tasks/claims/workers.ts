import type { Backlog } from '../model/backlog';
import { type Actor, nameKey, type Task } from '../model/task';
import { type Hold, holdOn } from './claims';

export interface Worker {
  name: string;
  kind: Actor['kind'] | undefined;
  holds: { task: Task; hold: Hold }[];
  /** Without work that was sent back. */
  completed: number;
  lastSeen: number | undefined;
}

/** Everyone who holds a task, and every agent that the activity names. Holders first, then by when they were last seen. */
export function workersOf(backlog: Backlog): Worker[] {
  const workers = new Map<string, Worker>();
  const seen = (name: string, kind: Worker['kind'], time: number | undefined): Worker => {
    const worker = workers.get(nameKey(name)) ?? { name, kind, holds: [], completed: 0, lastSeen: undefined };
    worker.kind ??= kind;
    if (time !== undefined && time > (worker.lastSeen ?? 0)) worker.lastSeen = time;
    workers.set(nameKey(name), worker);
    return worker;
  };
  for (const task of backlog.graph.tasks) {
    const hold = holdOn(backlog, task);
    if (hold) seen(hold.name, hold.claim?.holder.kind, hold.claim?.renewedAt ?? hold.since).holds.push({ task, hold });
    let finisher: Worker | undefined;
    for (const { actor, time, kind } of task.activity) {
      const worker = actor && seen(actor.name, actor.kind, Date.parse(time));
      if (kind === 'completed' && worker) worker.completed++;
      if (kind === 'rejected' && finisher) finisher.completed--;
      if (kind === 'completed') finisher = worker;
      else if (kind === 'rejected' || kind === 'repeated') finisher = undefined;
    }
  }
  return [...workers.values()]
    .filter(({ kind, holds }) => kind === 'agent' || holds.length > 0)
    .sort((a, b) => Math.sign(b.holds.length) - Math.sign(a.holds.length) || (b.lastSeen ?? 0) - (a.lastSeen ?? 0));
}
