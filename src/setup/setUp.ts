import { existsSync, lstatSync, readlinkSync } from 'node:fs';
import path from 'node:path';
import { BacklogError } from '../basics/errors';
import { decode, encode } from '../format/encoding';
import { type EditStep, editText } from '../format/splices';
import { asRefusal, explained } from '../store/failures';
import { Staging } from '../store/writing/staging';
import { isInside, realPath, staysWithin } from '../system/disk/paths';
import { replaceFile } from '../system/disk/replaceFile';
import { WORKFLOW } from '../tools/workflow';
import { type Client, type ClientName, CLIENTS } from './clients';
import type { Launch } from './launch';
import { markedBlock } from './markedBlock';
import { serverEntry } from './serverEntry';

const PROTOCOL = markedBlock(
  '<!-- dotbacklog:begin -->',
  '<!-- dotbacklog:end -->',
  `## Backlog\n\n${WORKFLOW}\n\nWithout those tools, use the commands of the same names, always with your own name: \`dotbacklog claim --agent NAME\`.`,
);

/** Even to a file that does not exist yet. */
function followLink(file: string): string {
  const link = existsSync(file) || !lstatSync(file, { throwIfNoEntry: false }) ? '' : readlinkSync(file);
  return realPath(link ? path.resolve(path.dirname(file), link) : file);
}

export interface SetUp {
  files: { path: string; change: 'created' | 'updated' | 'unchanged' }[];
  /** An MCP entry names a program by its path on this machine, so that file should not be shared. */
  machineSpecific: boolean;
}

/** Gives each client its MCP entry and the workflow. If one of the files cannot be edited, none is written. */
export async function setUpClients(
  projectFolder: string,
  names: readonly ClientName[],
  launch: Launch,
  { dryRun = false, flags = [] as string[] } = {},
): Promise<SetUp> {
  const root = realPath(projectFolder);
  const steps = new Map<string, EditStep>();
  for (const name of names) {
    const { instructions, config, args = [] }: Client = CLIENTS[name];
    steps.set(instructions, PROTOCOL);
    if (config)
      steps.set(config, serverEntry(config, { command: launch.command, args: [...launch.args, 'mcp', ...args, ...flags] }));
  }
  try {
    const staging = new Staging();
    const files = [...steps].map(([file, step]): SetUp['files'][number] => {
      // CLAUDE.md is often a link to AGENTS.md, and has to stay one.
      const target = followLink(path.join(root, file));
      if (!isInside(root, target) || !staysWithin([root], target))
        throw new BacklogError('refused', `${file} is a link that leads outside the project.`);
      const before = staging.read(target);
      const after = explained(file, () => {
        const { text, encoding } = decode(before ?? Buffer.alloc(0));
        return encode(editText(text, [step]), encoding);
      });
      staging.write(target, after);
      return { path: file, change: before ? (before.equals(after) ? 'unchanged' : 'updated') : 'created' };
    });
    for (const change of dryRun ? [] : staging.changes()) await replaceFile(change.path, change.after);
    return {
      files,
      machineSpecific:
        names.some((name) => CLIENTS[name].config) && [launch.command, ...launch.args].some((word) => path.isAbsolute(word)),
    };
  } catch (error) {
    throw asRefusal(error, 'write the set-up');
  }
}

export const MACHINE_SPECIFIC =
  'The MCP entry names a path on this machine. For one that teammates can share, install the dotbacklog package globally and run this again.';
