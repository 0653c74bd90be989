import { distance } from 'fastest-levenshtein';

/** Up to three names that are a slip of the fingers away from what was typed. */
export function nearest(typed: string, names: Iterable<string>): string[] {
  const wanted = typed.toLowerCase().slice(0, 100);
  const tolerance = wanted.length > 5 ? 2 : 1;
  const letters = (word: string): string => [...word].sort().join('');
  const gapTo = (name: string): number => {
    if (wanted.length > 2 && /^\D+$/.test(wanted) && name.includes(wanted)) return 0;
    // Two letters that have changed places are one slip.
    return distance(wanted, name) - Number(name.length === wanted.length && letters(name) === letters(wanted));
  };
  const near = [...names]
    .map((name) => ({ name, gap: gapTo(name.toLowerCase()) }))
    .filter(({ gap }) => gap <= tolerance)
    .sort((a, b) => a.gap - b.gap);
  return near
    .filter(({ gap }) => gap === near[0]?.gap)
    .slice(0, 3)
    .map(({ name }) => name);
}

/** ` Did you mean …?`, or nothing. */
export function didYouMean(typed: string, names: Iterable<string>, describe: (name: string) => string = String): string {
  const best = nearest(typed, names);
  return best.length === 0 ? '' : ` Did you mean ${best.map(describe).join(' or ')}?`;
}
