/** How much a brief shows: items of a list, items of the caller's own, and characters of a long text. */
export interface BriefSize {
  items: number;
  own: number;
  text: number;
}

/** From large to small. What is about others is cut first, and what the caller needs in order to resume last. */
const SIZES: readonly BriefSize[] = [
  { items: 5, own: 5, text: 600 },
  { items: 4, own: 5, text: 600 },
  { items: 3, own: 5, text: 600 },
  { items: 2, own: 4, text: 480 },
  { items: 1, own: 3, text: 360 },
  { items: 1, own: 2, text: 240 },
  { items: 1, own: 1, text: 240 },
];
const TIGHTEST: BriefSize = { items: 0, own: 1, text: 180 };

export function shrinkToFit<Result>(make: (size: BriefSize) => Result, fits: (result: Result) => boolean): Result {
  for (const size of SIZES) {
    const result = make(size);
    if (fits(result)) return result;
  }
  return make(TIGHTEST);
}
