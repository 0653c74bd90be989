import { diff3Merge } from 'node-diff3';
import { changedSide, mapVersions, TaskMerge, type Versions } from './merge';

const linesIn = (text: string): string[] => (text === '' ? [] : text.split('\n'));

/** Two additions in one place, one after the other. The lines that they open and end with, such as markers, stand once. */
function both(ours: readonly string[], theirs: readonly string[]): string[] {
  const shortest = Math.min(ours.length, theirs.length);
  let [head, tail] = [0, 0];
  while (head < shortest && ours[head] === theirs[head]) head++;
  while (tail < shortest - head && ours.at(-1 - tail) === theirs.at(-1 - tail)) tail++;
  const first = ours.slice(0, ours.length - tail);
  const needsGap = head + tail < shortest && first.at(-1) !== '' && theirs[head] !== '';
  return [...first, ...(needsGap ? [''] : []), ...theirs.slice(head)];
}

/** Free text, line by line. In a text that `grows`, as notes do, what both sides add in one place is no clash. */
export function mergeLines(merge: TaskMerge, part: string, texts: Versions<string>, { grows = false } = {}): string {
  const side = changedSide(texts);
  if (side) return texts[side];
  if (!merge.hasBase) return texts[merge.clash(part, texts)];
  const { base, ours, theirs } = mapVersions(texts, linesIn);
  return diff3Merge(ours, base, theirs)
    .flatMap(({ ok = [], conflict }) => {
      if (!conflict) return ok;
      const lines = { base: conflict.o, ours: conflict.a, theirs: conflict.b };
      if (grows && lines.base.every((line) => line === '')) return both(lines.ours, lines.theirs);
      // Changes to neighbouring lines come as one conflict.
      const isAligned = lines.ours.length === lines.base.length && lines.theirs.length === lines.base.length;
      const each = isAligned ? lines.base.map((_, index) => mapVersions(lines, (all) => all.slice(index, index + 1))) : [lines];
      return each.flatMap(
        (one) =>
          one[
            changedSide(one) ??
              merge.clash(
                part,
                mapVersions(one, (all) => all.join('\n')),
              )
          ],
      );
    })
    .join('\n');
}
