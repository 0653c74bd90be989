import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { digest } from '../../system/digest';
import { readIfPresent } from '../../system/disk/files';
import { parseState, stateBytes } from '../../system/disk/stateFiles';
import { type Address, DRAFTS, type Drafts } from '../../webview/protocol';

/** Unsaved text, a file per task in the extension's own storage. It outlives a closed tab, a reload and a crash. */
export class DraftFiles {
  constructor(private readonly folder: string) {}

  read(address: Address): Drafts {
    return parseState(readIfPresent(this.fileOf(address)), DRAFTS) ?? {};
  }

  write(address: Address, drafts: Drafts): void {
    const file = this.fileOf(address);
    if (Object.keys(drafts).length === 0) return rmSync(file, { force: true });
    mkdirSync(this.folder, { recursive: true });
    writeFileSync(`${file}.new`, stateBytes(drafts));
    renameSync(`${file}.new`, file);
  }

  private fileOf({ root, id }: Address): string {
    return path.join(this.folder, `${digest(`${root}\n${id}`)}.json`);
  }
}
