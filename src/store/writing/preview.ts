import { decode } from '../../format/encoding';
import { isInside, relativePath } from '../../system/disk/paths';
import type { FileChange } from './commit';

/** One task file before and after a change. Paths are inside the backlog folder. */
export interface FilePreview {
  from: string;
  to: string;
  before: string;
  after: string;
}

/** A file that moves is one change, not a removal and a creation. */
export function previewOf(folder: string, changes: readonly FileChange[], origins: ReadonlyMap<string, string>): FilePreview[] {
  const byFile = new Map(
    changes.filter(({ path }) => isInside(folder, path)).map((change) => [relativePath(folder, change.path), change]),
  );
  const moved = new Set(origins.values());
  const text = (bytes: Buffer | undefined): string => (bytes ? decode(bytes).text : '');
  return [...byFile].flatMap(([to, { after }]) => {
    const from = origins.get(to) ?? to;
    return to.startsWith('.') || moved.has(to) ? [] : [{ from, to, before: text(byFile.get(from)?.before), after: text(after) }];
  });
}
