import { diffComm } from 'node-diff3';
import { decode, encode } from '../encoding';
import { editText, toLf } from '../splices';
import type { MergeSide } from './merge';
import type { Diverged } from './mergeTask';

// Git's conflict markers.

const HUNK = /(?<=^|\n)<{7} [^\n]*\n([^]*?)(?:(?<=\n)\|{7}[^\n]*\n([^]*?))?(?<=\n)={7}\n([^]*?)(?<=\n)>{7} [^\n]*\n/g;

/** The versions that a conflicted file holds. It has the base only in git's `diff3` styles. */
export function versionsIn(bytes: Uint8Array): Diverged {
  const { text: raw, encoding } = decode(bytes);
  const hunks = [...toLf(raw).matchAll(HUNK)];
  const version = (group: number): Buffer =>
    encode(
      editText(raw, [
        () => hunks.map((hunk) => ({ start: hunk.index, end: hunk.index + hunk[0].length, text: hunk[group] ?? '' })),
      ]),
      encoding,
    );
  return { ours: version(1), theirs: version(3), base: hunks.every((hunk) => hunk[2] !== undefined) ? version(2) : undefined };
}

/** One file with markers wherever the two differ. */
export function withMarkers({ ours, theirs }: Record<MergeSide, Uint8Array>): Buffer {
  const { text: raw, encoding } = decode(ours);
  const linesIn = (text: string): string[] => toLf(text).split(/(?<=\n)/);
  const marked = diffComm(linesIn(raw), linesIn(decode(theirs).text))
    .map(
      ({ common, buffer1 = [], buffer2 = [] }) =>
        common?.join('') ?? `<<<<<<< ours\n${buffer1.join('')}=======\n${buffer2.join('')}>>>>>>> theirs\n`,
    )
    .join('');
  return encode(editText(raw, [(old) => [{ start: 0, end: old.length, text: marked }]]), encoding);
}
