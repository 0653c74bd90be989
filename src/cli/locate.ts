import path from 'node:path';
import { Store } from '../store/store';

/** The named folder, or else the nearest backlog at or above the working directory, or else a new one in it. */
export function locateStore(named: string | undefined, { upward = true, lasting = false, from = process.cwd() } = {}): Store {
  if (named) return new Store(path.dirname(path.resolve(named)), { folder: path.resolve(named), lasting });
  for (let root = from; upward; root = path.dirname(root)) {
    const store = new Store(root, { lasting });
    if (store.exists()) return store;
    if (root === path.dirname(root)) break;
  }
  return new Store(process.cwd(), { lasting });
}
