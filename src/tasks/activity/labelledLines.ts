// The lines such as `Next: …` with which a checkpoint ends.

const END_OF_TEXT = '<!-- end of text -->';
const LABELLED = /^(?:[-*+][ \t]+)?(Next|Stage|Ref|Branch|Changed|Commit(?=:\s+[\da-f]{7,64}$)):\s+(.+)$/;
/** How many lines a formatter may have wrapped one of them into. */
const MOST_WRAPPED = 50;

/** The labelled lines at the end, plain or as list items, and what stands before them. */
export function splitLabelled(text: string): { head: string; parts: [label: string, value: string][] } {
  const lines = text.split('\n');
  const parts: [string, string][] = [];
  let end = lines.length;
  for (let index = end - 1; index > 0 && end - index < MOST_WRAPPED && !lines[index]?.includes(END_OF_TEXT); index--) {
    if (index < end - 1 && !/^\s*[-*+]/.test(lines[index] ?? '')) continue;
    const [, label, value] =
      LABELLED.exec(
        lines
          .slice(index, end)
          .map((line) => line.trim())
          .join(' ')
          .trim(),
      ) ?? [];
    if (label === undefined || value === undefined) continue;
    parts.push([label, value]);
    end = index;
  }
  return { head: lines.slice(0, end).join('\n'), parts: parts.reverse() };
}

/** With this before each labelled line. In a file they are list items, which no formatter runs together. */
export function restyleLabelled(text: string, bullet: '' | '- '): string {
  const { head, parts } = splitLabelled(text);
  return [head, ...parts.map(([label, value]) => `${bullet}${label}: ${value}`)].join('\n');
}

export function unguarded(head: string): string {
  const text = head.trimEnd();
  return text.endsWith(END_OF_TEXT) ? text.slice(0, -END_OF_TEXT.length).trimEnd() : text;
}

/** Pasted text that ends like labelled lines is marked off from the real ones. */
export const guarded = (text: string): string =>
  unguarded(splitLabelled(text).head) === text ? text : `${text}\n${END_OF_TEXT}`;
