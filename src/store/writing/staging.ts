import { readIfPresent } from '../../system/disk/files';
import type { FileChange } from './commit';

/** Files as a transaction will leave them. Each is read from disk once, when first touched. */
export class Staging {
  private readonly files = new Map<string, FileChange>();

  read(path: string): Buffer | undefined {
    return this.touch(path).after;
  }

  /** `undefined` removes the file. */
  write(path: string, bytes: Buffer | undefined): void {
    this.touch(path).after = bytes;
  }

  /** Removals come last, so that a moved file is at no moment nowhere. */
  changes(): FileChange[] {
    return [...this.files.values()]
      .filter(({ before, after }) => (before && after ? !before.equals(after) : before !== after))
      .sort((a, b) => Number(!a.after) - Number(!b.after));
  }

  private touch(path: string): FileChange {
    let file = this.files.get(path);
    if (!file) {
      const before = readIfPresent(path);
      file = { path, before, after: before };
      this.files.set(path, file);
    }
    return file;
  }
}
