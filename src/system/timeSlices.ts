import { setImmediate as breathe } from 'node:timers/promises';

const BUSY_MS = 8;

/** Visits each item, and lets other work run every few milliseconds. The editor shares its thread with other extensions. */
export async function inSlices<Item>(items: Iterable<Item>, visit: (item: Item) => void): Promise<void> {
  let busySince = Date.now();
  for (const item of items) {
    visit(item);
    if (Math.abs(Date.now() - busySince) > BUSY_MS) {
      await breathe();
      busySince = Date.now();
    }
  }
}

/** Lets other work run between two steps, if these many items make each of them long. */
export async function yieldIfMany(items: number): Promise<void> {
  if (items > 2000) await breathe();
}
