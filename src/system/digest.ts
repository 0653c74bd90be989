import { createHash } from 'node:crypto';

export function digest(content: Uint8Array | string | undefined): string {
  return content === undefined ? 'absent' : createHash('sha256').update(content).digest('hex').slice(0, 24);
}
