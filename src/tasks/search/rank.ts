import { distance } from 'fastest-levenshtein';
import { isLetter, UNSPACED } from './foldText';
import type { Query, Term } from './query';

/*
 * The text is scanned for each query. Building an index would take longer than a command line has for its whole
 * answer, and an index of words cannot find phrases, or words in Chinese and Japanese.
 */

/** How the items of one kind are searched. */
export interface Searchable<Item> {
  /** Folded: the title, other short fields, and all the rest. */
  textsOf(item: Item): readonly [string, string, string];
  /** The test for `field:value`. */
  filterFor(term: Term): (item: Item) => boolean;
  /** Whether a word is the item's id. */
  isNamed?(item: Item, word: string): boolean;
}

const WEIGHTS = [5, 2.5, 1];
const QUALITY = { word: 1, prefix: 0.7, inside: 0.25, typo: 0.5, id: 1000 };
const COUNTED = 8;

/** From 0, if the text lacks it, to a little over 1. Repeats add less and less. */
function scoreIn(text: string, wanted: string, inside: boolean): number {
  let best = 0;
  let count = 0;
  for (let at = text.indexOf(wanted); at !== -1 && count < COUNTED; at = text.indexOf(wanted, at + wanted.length)) {
    const starts = !isLetter(text[at - 1]) || !isLetter(wanted[0]);
    const ends = !isLetter(text[at + wanted.length]) || !isLetter(wanted.at(-1));
    if (!starts && !inside) continue;
    best = Math.max(best, starts ? (ends ? QUALITY.word : QUALITY.prefix) : QUALITY.inside);
    count++;
  }
  return count === 0 ? 0 : best * (1.5 - 0.5 / count);
}

/** A phrase is found across a line break too. */
const onOneLine = (text: string): string => text.replace(/\s{2,}|[\n\t]/g, ' ');

const isSwap = (a: string, b: string): boolean =>
  a.length === b.length && [...a].some((_, at) => `${a.slice(0, at)}${a[at + 1]}${a[at]}${a.slice(at + 2)}` === b);

/** The words in the texts that a word may be a slip for. They share its first two letters or its last three, which is quick to look for. */
function slipsFor(word: string, texts: Iterable<string>): string[] {
  if (word.length < 4 || word.length > 40 || !/^\p{L}+$/u.test(word) || UNSPACED.test(word)) return [];
  const candidates = new Set<string>();
  const collect = (text: string, part: string, atStart: boolean): void => {
    for (let at = text.indexOf(part); at !== -1; at = text.indexOf(part, at + 1)) {
      let [start, end] = [at, at + part.length];
      if (isLetter(text[atStart ? start - 1 : end])) continue;
      while (isLetter(text[start - 1]) && end - start < 45) start--;
      while (isLetter(text[end]) && end - start < 45) end++;
      if (Math.abs(end - start - word.length) <= 2) candidates.add(text.slice(start, end));
    }
  };
  for (const text of texts) {
    collect(text, word.slice(0, 2), true);
    collect(text, word.slice(word.length > 5 ? -3 : -2), false);
    if (word.length < 6) collect(text, `${word[0]}${word[2]}`, true);
  }
  return [...candidates]
    .filter((other) => distance(word, other) <= (word.length < 8 ? 1 : 2) || isSwap(word, other))
    .slice(0, 10);
}

/** The score of each item for one term. Rare terms count for more. */
function scoresFor<Item>(items: readonly Item[], term: Term, kind: Searchable<Item>): number[] {
  if (term.field !== undefined) return items.map(kind.filterFor(term)).map((holds) => (holds ? Number.MIN_VALUE : 0));
  const exact = term.phrase || term.negated;
  const scan = (words: readonly string[], inside: boolean): number[] =>
    items.map((item) => {
      let sum = 0;
      kind.textsOf(item).forEach((text, index) => {
        let best = 0;
        for (const word of words) best = Math.max(best, scoreIn(word.includes(' ') ? onOneLine(text) : text, word, inside));
        sum += (WEIGHTS[index] ?? 0) * best;
      });
      return sum;
    });
  let scores = scan([term.text], !exact && term.text.length >= 4);
  if (!exact && scores.every((score) => score === 0)) {
    const slips = slipsFor(
      term.text,
      items.flatMap((item) => kind.textsOf(item)),
    );
    if (slips.length > 0) scores = scan(slips, false).map((score) => score * QUALITY.typo);
  }
  const rarity = Math.log(1 + items.length / (1 + scores.filter(Boolean).length));
  const mayBeId = !term.phrase && /^[a-z-]*[\d.]+$/.test(term.text);
  return items.map((item, index) => (mayBeId && kind.isNamed?.(item, term.typed) ? QUALITY.id : (scores[index] ?? 0) * rarity));
}

/** The items that match, best first. Equals keep their order. */
export function rank<Item>(items: readonly Item[], query: Query, kind: Searchable<Item>): Item[] {
  const clauses = query.map((terms) => terms.map((term) => ({ negated: term.negated, scores: scoresFor(items, term, kind) })));
  const found: { item: Item; score: number }[] = [];
  items.forEach((item, index) => {
    let score = 0;
    for (const terms of clauses) {
      if (!terms.some(({ negated, scores }) => negated === (scores[index] === 0))) return;
      for (const { negated, scores } of terms)
        if (!negated && (scores[index] ?? 0) > Number.MIN_VALUE) score += scores[index] ?? 0;
    }
    found.push({ item, score });
  });
  return found.sort((a, b) => b.score - a.score).map(({ item }) => item);
}
