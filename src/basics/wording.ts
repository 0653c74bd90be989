/**
 * A Markdown text without what formatters and editors change: white space, emphasis marks, escapes, the kind of quotes, and the
 * brackets around a link. Two texts with the same wording say the same.
 */
export function wordingOf(text: string): string {
  return text
    .replace(/<((?:https?:|mailto:|[\w.+-]{1,64}@)[^\s<>]*)>/g, '$1')
    .replace(/[\s*_~`\\]/g, '')
    .replace(/[‘’“”"]/g, "'");
}

export const sameWording = (a: string, b: string): boolean => a === b || wordingOf(a) === wordingOf(b);

/** What follows, if the text opens with this wording and a word ends there. */
export function afterWording(text: string, wording: string): string | undefined {
  const ends = [...text.matchAll(/\S(?=\s|$)/g)].map(({ index }) => index + 1);
  let [low, high] = [0, ends.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (wordingOf(text.slice(0, ends[middle])).length < wording.length) low = middle + 1;
    else high = middle;
  }
  return wordingOf(text.slice(0, ends[low])) === wording ? text.slice(ends[low]).trim() : undefined;
}
