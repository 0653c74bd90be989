import path from 'node:path';
import type { Dialect } from '../../format/dialects/dialect';
import { readTaskFile } from '../../format/taskFile';
import { readIfPresent } from '../../system/disk/files';
import { listFolder } from '../index/listing';
import type { Places } from '../places';

// A deleted task is kept whole as `trash/<time>/<its path>.deleted` in the state folder, where it can also be fetched by hand.

/** Without git the state folder is inside the backlog, where the Go tool takes every `.md` file for a task. */
const SUFFIX = '.deleted';

export interface DeletedTask {
  id: string;
  title: string;
  file: string;
  deletedAt: number;
}

export function trashPath({ state }: Places, { file, deletedAt }: Pick<DeletedTask, 'file' | 'deletedAt'>): string {
  return path.join(state, 'trash', String(deletedAt), file + SUFFIX);
}

/** Latest first. */
export function listTrash(places: Places, dialect: Dialect): DeletedTask[] {
  const deleted = listFolder(path.join(places.state, 'trash')).files.flatMap((kept) => {
    const [time, ...rest] = kept.slice(0, -SUFFIX.length).split('/');
    const place = { file: rest.join('/'), deletedAt: Number(time) };
    try {
      const { id, title } = readTaskFile(dialect, place.file, readIfPresent(trashPath(places, place)) ?? Buffer.alloc(0));
      return [{ id, title, ...place }];
    } catch {
      return [];
    }
  });
  return deleted.sort((a, b) => b.deletedAt - a.deletedAt);
}
