import { shorten } from '../../basics/text';
import type { Json } from '../tool';

export const REPLY_LIMIT = 7900;

/** Room for `ok`, `root` and `warnings`, which the dispatcher adds. */
const ENVELOPE = 900;

export function fits(reply: Json, limit: number): boolean {
  return limit === Infinity || JSON.stringify(reply).length <= limit - ENVELOPE;
}

/** The largest whole number in the range that passes, or `low` if none does. */
export function largest(low: number, high: number, passes: (value: number) => boolean): number {
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (passes(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

const SHORTEST_TEXT = 160;

function trimmed(reply: Json, characters: number, items: number, rest: string): Json {
  const cut = new Set<string>();
  const trim = (value: unknown, field: string, depth: number): unknown => {
    if (typeof value === 'string' || Array.isArray(value)) {
      if (value.length > (typeof value === 'string' ? characters : items)) cut.add(field);
      return typeof value === 'string'
        ? shorten(value, characters)
        : value.slice(0, items).map((item) => trim(item, field, Infinity));
    }
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, trim(item, depth < 2 ? key : field, depth + 1)]));
  };
  return { ...(trim(reply, '', 0) as Json), cut: { fields: [...cut], rest } };
}

/** Shortens the longest texts, and then the longest lists, until the reply fits. `cut` names them, and says how to get the `rest`. */
export function fitReply(reply: Json, limit: number, rest: string): Json {
  if (fits(reply, limit)) return reply;
  const items = largest(1, 1000, (count) => fits(trimmed(reply, SHORTEST_TEXT, count, rest), limit));
  const characters = largest(20, limit, (count) => fits(trimmed(reply, count, items, rest), limit));
  return trimmed(reply, characters, items, rest);
}
