import { Transform } from 'node:stream';

const NEWLINE = 10;
/** Clients put a request's id before its parameters or after them. */
const EDGE_BYTES = 400;
const ID = String.raw`"id"\s*:\s*(-?\d{1,15}|"[^"\\]{1,200}")`;
const [ID_FIRST, ID_LAST] = [new RegExp(String.raw`^\s*\{[^{}]*?${ID}`), new RegExp(String.raw`${ID}[^{}]*\}\s*$`)];

type RequestId = string | number | null;

/** Passes whole lines on. One of more than `most` bytes is dropped as it comes, and `refuse` is told its id as soon as that is known. */
export function limitLines(most: number, refuse: (id: RequestId) => void): Transform {
  let chunks: Buffer[] = [];
  let length = 0;
  let dropping: { tail: Buffer; refused: boolean } | undefined;
  const refuseBy = (pattern: RegExp, edge: Buffer): boolean => {
    const id = pattern.exec(edge.toString())?.[1];
    if (id !== undefined) refuse(id.startsWith('"') ? id.slice(1, -1) : Number(id));
    return id !== undefined;
  };
  const take = (piece: Buffer): void => {
    if (!dropping && (length += piece.length) > most) {
      dropping = {
        tail: chunks.at(-1) ?? Buffer.alloc(0),
        refused: refuseBy(ID_FIRST, Buffer.concat([...chunks, piece], EDGE_BYTES)),
      };
      chunks = [];
    }
    if (dropping) dropping.tail = Buffer.concat([dropping.tail, piece]).subarray(-EDGE_BYTES);
    else chunks.push(piece);
  };
  return new Transform({
    transform(chunk: Buffer, _encoding, done): void {
      let start = 0;
      for (let end; (end = chunk.indexOf(NEWLINE, start) + 1) > 0; start = end) {
        take(chunk.subarray(start, end));
        if (!dropping) this.push(Buffer.concat(chunks));
        else if (!dropping.refused && !refuseBy(ID_LAST, dropping.tail)) refuse(null);
        [chunks, length, dropping] = [[], 0, undefined];
      }
      take(chunk.subarray(start));
      done();
    },
  });
}
