import { sameValue } from '../../basics/compare';

// The rules that every part of a task is merged by.

export const MERGE_SIDES = ['ours', 'theirs'] as const;
export type MergeSide = (typeof MERGE_SIDES)[number];

export type Versions<Value> = Record<MergeSide | 'base', Value>;

export function mapVersions<From, To>(
  versions: Versions<From>,
  map: (value: From, name: MergeSide | 'base') => To,
): Versions<To> {
  return { base: map(versions.base, 'base'), ours: map(versions.ours, 'ours'), theirs: map(versions.theirs, 'theirs') };
}

/** A part that the two sides changed in different ways, with what each has there. */
export interface Clash extends Record<MergeSide, string> {
  part: string;
}

/** The version to take, or nothing if both sides have changed it differently. */
export function changedSide<Value>({ base, ours, theirs }: Versions<Value>): MergeSide | undefined {
  return sameValue(base, theirs) || sameValue(ours, theirs) ? 'ours' : sameValue(base, ours) ? 'theirs' : undefined;
}

/** One merge of two versions of a file. */
export class TaskMerge {
  readonly clashes: Clash[] = [];

  constructor(
    /** Whose version is taken where they clash. */
    private readonly preferred: MergeSide,
    /** Without a base, an addition cannot be told from a removal, and so whatever both sides have must agree. */
    readonly hasBase: boolean,
  ) {}

  /** The side to take. If there is a clash, it is recorded. */
  choose(part: string, shown: Versions<string | undefined>): MergeSide {
    return changedSide(shown) ?? this.clash(part, shown);
  }

  clash(part: string, { ours = '', theirs = '' }: Record<MergeSide, string | undefined>): MergeSide {
    this.clashes.push({ part, ours, theirs });
    return this.preferred;
  }
}

/** Items with the same key are told apart by their order. */
function keyed<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item> {
  const seen = new Map<string, number>();
  return new Map(
    items.map((item) => {
      const key = keyOf(item);
      seen.set(key, (seen.get(key) ?? 0) + 1);
      return [`${seen.get(key)} ${key}`, item];
    }),
  );
}

/** The keys of both sides, in the order of the one that has rearranged them. The other's own stand before what follows them there. */
function inMergedOrder({ base, ours, theirs }: Versions<ReadonlyMap<string, unknown>>): string[] {
  const common = (side: ReadonlyMap<string, unknown>): string[] =>
    [...side.keys()].filter((key) => base.has(key) && ours.has(key) && theirs.has(key));
  const [leading, other] =
    changedSide(mapVersions({ base, ours, theirs }, common)) === 'theirs' ? [theirs, ours] : [ours, theirs];
  const before = new Map<string, string[]>();
  const pending: string[] = [];
  for (const key of other.keys()) {
    if (leading.has(key)) before.set(key, pending.splice(0));
    else pending.push(key);
  }
  return [...leading.keys()].flatMap((key) => [...(before.get(key) ?? []), key]).concat(pending);
}

/** Merges lists item by item. `mergeOne` gets the versions of each item, and returns nothing for one that is gone. */
export function mergeItems<Item, Merged>(
  lists: Versions<readonly Item[]>,
  keyOf: (item: Item) => string,
  mergeOne: (item: Versions<Item | undefined>) => Merged | undefined,
): Merged[] {
  const maps = mapVersions(lists, (items) => keyed(items, keyOf));
  return inMergedOrder(maps)
    .map((key) => mergeOne(mapVersions(maps, (map) => map.get(key))))
    .filter((merged) => merged !== undefined);
}

/** What either side added is added, and what either removed is removed. */
export function survivor<Item>({ base, ours, theirs }: Versions<Item | undefined>): Item | undefined {
  return base !== undefined && (ours === undefined || theirs === undefined) ? undefined : (ours ?? theirs);
}
