import type { Dialect } from '../dialects/dialect';
import { fieldOfKey } from '../positions';
import { keyForm } from '../yaml/keys';
import { readYaml } from '../yaml/read';
import { changedSide, mapVersions, mergeItems, survivor, TaskMerge, type Versions } from './merge';

const keyOf = (chunk: string): string | undefined => /^([^\s#:][^:\n]*):(?=\s)/.exec(chunk)?.[1];

/** Nothing unless the value is a list with an item a line, or an empty one. */
function blockItems(chunk: string | undefined): string[] | undefined {
  const [, items] = /^[^\n]*?:[ \t]*(?:\[\])?[ \t]*\n(.*)$/s.exec(chunk ?? 'absent:\n') ?? [];
  const dash = /^ *- /.exec(items ?? '')?.[0];
  return items === '' ? [] : dash === undefined ? undefined : items?.split(new RegExp(`^(?=${dash})`, 'm'));
}

/** Quotes and layout make no difference to it. */
function valueOf(chunk: string | undefined, key: string): unknown {
  return chunk === undefined ? undefined : readYaml(chunk, { start: 0, end: chunk.length }).raw(key);
}

function mergeUnknownKey(merge: TaskMerge, key: string, chunks: Versions<string | undefined>): string | undefined {
  const values = mapVersions(chunks, (chunk) => valueOf(chunk, key));
  const side = changedSide(values);
  if (side) return chunks[side];
  const lists = mapVersions(chunks, blockItems);
  const indents = new Set([lists.ours, lists.theirs].flatMap((items) => items?.[0]?.indexOf('-') ?? []));
  if (!merge.hasBase || !lists.base || !lists.ours || !lists.theirs || indents.size > 1)
    return chunks[
      merge.clash(
        key,
        mapVersions(chunks, (chunk) => chunk?.slice(key.length + 1).trim()),
      )
    ];
  const items = mergeItems({ base: lists.base, ours: lists.ours, theirs: lists.theirs }, (item) => item.trim(), survivor);
  return items.length > 0 ? `${key}:\n${items.join('')}` : `${key}: []\n`;
}

/** Key by key. A field that both sides changed is left as ours has it, for `mergeFields` to settle by its meaning. */
export function mergeYaml(merge: TaskMerge, dialect: Dialect, yaml: Versions<string>): string {
  return mergeItems(
    mapVersions(yaml, (text) => text.split(/^(?=[^\s-])/m).filter(Boolean)),
    (chunk) => keyForm(keyOf(chunk) ?? chunk),
    (chunks) => {
      const side = changedSide(chunks);
      if (side) return chunks[side];
      const key = keyOf(chunks.ours ?? chunks.theirs ?? '');
      if (key === undefined) return survivor(chunks);
      const field = key === 'shown_as' ? 'status' : fieldOfKey(dialect, key);
      const isSettledLater = field === 'updatedAt' || (field !== undefined && merge.hasBase);
      return isSettledLater ? chunks.ours : mergeUnknownKey(merge, key, chunks);
    },
  ).join('');
}
