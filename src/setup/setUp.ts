import { existsSync, lstatSync, readlinkSync, rmSync } from 'node:fs';
import path from 'node:path';
import { BacklogError } from '../basics/errors';
import { groupBy } from '../basics/groupBy';
import { decode, encode } from '../format/encoding';
import { type EditStep, editText } from '../format/splices';
import { asRefusal, explained } from '../store/failures';
import { Staging } from '../store/writing/staging';
import { namesIn, readIfPresent } from '../system/disk/files';
import { isInside, realPath, staysWithin } from '../system/disk/paths';
import { replaceFile } from '../system/disk/replaceFile';
import { CLIENT_NAMES, CLIENTS, piecesOf, type Client, type ClientName } from './clients';
import type { Launch } from './launch';
import type { Piece } from './piece';

/** Even to a file that does not exist yet. */
function followLink(file: string): string {
  const link = existsSync(file) || !lstatSync(file, { throwIfNoEntry: false }) ? '' : readlinkSync(file);
  return realPath(link ? path.resolve(path.dirname(file), link) : file);
}

export interface SetUp {
  files: { path: string; change: 'created' | 'updated' | 'unchanged' | 'removed' }[];
  /** An MCP entry names a program by its path on this machine, so that file should not be shared. */
  machineSpecific: boolean;
  /** What each client will ask of its user, as sentences. */
  next: string[];
}

/** Nothing is left but what set-up itself starts a file with. */
const isBare = (text: string): boolean => /^\s*(\{\s*("(version|\$schema)":\s*[^\s,]+\s*)?\}\s*)?$/.test(text);

function edited(file: string, bytes: Buffer | undefined, steps: readonly EditStep[]): Buffer | undefined {
  return explained(file, () => {
    const { text, encoding } = decode(bytes ?? Buffer.alloc(0));
    const result = editText(text, steps);
    return result === text ? bytes : isBare(result) ? undefined : encode(result, encoding);
  });
}

/** Removes the folders above a file that are now empty. */
function tidyAbove(root: string, file: string): void {
  for (let folder = path.dirname(file); folder !== root && namesIn(folder).length === 0; folder = path.dirname(folder))
    rmSync(folder, { recursive: true, force: true });
}

/** If one of the files cannot be edited, none is written. */
async function applyPieces(
  root: string,
  pieces: readonly Piece[],
  way: 'add' | 'remove',
  dryRun: boolean,
): Promise<SetUp['files']> {
  try {
    const staging = new Staging();
    const files = [...groupBy(pieces, ({ file }) => file)].map(([file, own]): SetUp['files'][number] => {
      // CLAUDE.md is often a link to AGENTS.md, and has to stay one.
      const target = followLink(path.join(root, file));
      if (!isInside(root, target) || !staysWithin([root], target))
        throw new BacklogError('refused', `${file} is a link that leads outside the project.`);
      const before = staging.read(target);
      const after = edited(
        file,
        before,
        own.flatMap((piece) => piece[way]),
      );
      staging.write(target, after);
      return { path: file, change: after === before ? 'unchanged' : !before ? 'created' : after ? 'updated' : 'removed' };
    });
    for (const change of dryRun ? [] : staging.changes()) {
      await replaceFile(change.path, change.after);
      if (!change.after) tidyAbove(root, change.path);
    }
    return files;
  } catch (error) {
    throw asRefusal(error, 'write the set-up');
  }
}

/** Gives each client its MCP entry, the workflow, its hooks and the skills. */
export async function setUpClients(
  projectFolder: string,
  names: readonly ClientName[],
  launch: Launch,
  { dryRun = false, flags = [] as string[] } = {},
): Promise<SetUp> {
  const clients = [...new Set(names)].map((name): Client => CLIENTS[name]);
  return {
    files: await applyPieces(
      realPath(projectFolder),
      names.flatMap((name) => piecesOf(name, launch, flags)),
      'add',
      dryRun,
    ),
    machineSpecific:
      clients.some(({ config }) => config) && [launch.command, ...launch.args].some((word) => path.isAbsolute(word)),
    next: clients.flatMap(({ label, trust }) => (trust === undefined ? [] : `${label} ${trust}.`)),
  };
}

/** Where only the files and their removal matter. */
export const ANY_LAUNCH = { command: 'dotbacklog', args: [] };

export function isSetUp(root: string, { file, remove }: Piece): boolean {
  const bytes = readIfPresent(path.join(root, file));
  return bytes !== undefined && edited(file, bytes, remove) !== bytes;
}

/** Takes out what set-up gave these clients, but for the files that others which are set up need too. */
export async function removeSetUp(projectFolder: string, names: readonly ClientName[], { dryRun = false } = {}): Promise<SetUp> {
  const root = realPath(projectFolder);
  // An older or pruned set-up may lack hooks and skills. `agents` has no file of its own, so nothing tells whether it is set up.
  const hasSetUp = (name: ClientName): boolean => {
    const { instructions, config }: Client = CLIENTS[name];
    const pieces = piecesOf(name, ANY_LAUNCH);
    return [instructions, config].every((file) => pieces.some((piece) => piece.file === file && isSetUp(root, piece)));
  };
  const piecesFor = (clients: readonly ClientName[]): Piece[] => clients.flatMap((name) => piecesOf(name, ANY_LAUNCH));
  const targetOf = ({ file }: Piece): string => followLink(path.join(root, file));
  const needed = new Set(piecesFor(CLIENT_NAMES.filter((name) => !names.includes(name) && hasSetUp(name))).map(targetOf));
  const pieces = piecesFor(names).filter((piece) => !needed.has(targetOf(piece)));
  const files = await applyPieces(root, pieces, 'remove', dryRun);
  return { files: files.filter(({ change }) => change !== 'unchanged'), machineSpecific: false, next: [] };
}

export const MACHINE_SPECIFIC =
  'The MCP entry names a path on this machine. For one that teammates can share, install the dotbacklog package globally and run this again.';
