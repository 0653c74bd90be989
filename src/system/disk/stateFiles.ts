import type * as z from 'zod';

/** State files are ours alone and can be done without, so a damaged one reads as missing. */
export function parseState<Value>(bytes: Buffer | undefined, schema: z.ZodType<Value>): Value | undefined {
  try {
    return bytes && schema.parse(JSON.parse(bytes.toString()));
  } catch {
    return undefined;
  }
}

export function stateBytes(value: unknown): Buffer {
  return Buffer.from(`${JSON.stringify(value, undefined, 1)}\n`);
}
