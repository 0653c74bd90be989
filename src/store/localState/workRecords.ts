import { mkdirSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import { digest } from '../../system/digest';
import { namesIn, readIfPresent } from '../../system/disk/files';
import { replaceFile } from '../../system/disk/replaceFile';
import { parseState, stateBytes } from '../../system/disk/stateFiles';

// What this machine knows of the work on each task, and that does not belong in a shared file.

const TREE = z.string().regex(/^[\da-f]{40,64}$/);

const CHANGE_RECORD = z.object({
  /** The time of the work's first claim, which tells it from earlier work on the task. */
  claimed: z.string(),
  /** The same moment, in milliseconds. */
  since: z.number(),
  /** Git trees of the checkout without the work, and as it was when the last claim ended. */
  before: TREE.optional(),
  after: TREE.optional(),
  /** The checkout at the latest claim or checkpoint, and whether the holder has been reminded since to log another. */
  mark: z.object({ time: z.number(), tree: TREE.optional(), reminded: z.boolean().optional() }).optional(),
});
export type ChangeRecord = z.infer<typeof CHANGE_RECORD>;

const FAILED_OUTPUTS = z.array(z.object({ command: z.string(), time: z.string(), output: z.string() }));
export type FailedOutput = z.infer<typeof FAILED_OUTPUTS>[number];

const KEPT_MS = 30 * 86_400_000;

export class WorkRecords {
  private readonly all: string;
  private readonly folder: string;
  /** The git objects of the record's trees that no commit has. */
  readonly objects: string;

  constructor(stateFolder: string, id: string) {
    this.all = path.join(stateFolder, 'work');
    this.folder = path.join(this.all, digest(id));
    this.objects = path.join(this.folder, 'objects');
  }

  get change(): ChangeRecord | undefined {
    return parseState(readIfPresent(path.join(this.folder, 'change.json')), CHANGE_RECORD);
  }

  /** The latest failure of each command. */
  get failures(): FailedOutput[] {
    return parseState(readIfPresent(path.join(this.folder, 'failures.json')), FAILED_OUTPUTS) ?? [];
  }

  setChange(record: ChangeRecord): Promise<void> {
    return this.save('change.json', record);
  }

  addFailure(failure: FailedOutput): Promise<void> {
    return this.save('failures.json', [...this.failures.filter(({ command }) => command !== failure.command), failure].slice(-5));
  }

  /** Forgets earlier work on this task, and any other that has not been touched for a month. */
  async startAnew(): Promise<void> {
    const isOld = (folder: string): boolean =>
      Date.now() - (statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? Infinity) > KEPT_MS;
    const others = namesIn(this.all).map((name) => path.join(this.all, name));
    for (const folder of [this.folder, ...others.filter(isOld)]) await rm(folder, { recursive: true, force: true });
    this.prepare();
  }

  /** Output and uncommitted files can hold secrets. */
  private prepare(): void {
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
  }

  private save(name: string, value: unknown): Promise<void> {
    this.prepare();
    return replaceFile(path.join(this.folder, name), stateBytes(value));
  }
}
