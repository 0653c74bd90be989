import type { Document, Note } from '../../tasks/model/documents';
import type { TaskPatch } from '../../tasks/model/patch';
import type { Settings } from '../../tasks/model/settings';
import type { Fields, TaskContent } from '../../tasks/model/task';
import type { Body } from '../body/body';
import type { Outline } from '../body/outline';
import type { Spelling, Stated } from '../fields';
import type { EditStep, Range } from '../splices';

export const DIALECT_NAMES = ['native', 'go-backlog', 'backlog-md'] as const;

export interface ParsedFile {
  file: string;
  text: string;
  frontMatter: Range | undefined;
  outline: Outline;
}

export interface Placing {
  /** Where the task is now, unless it is new. */
  file?: string;
  archived: boolean;
  retitled?: boolean;
  renumbered?: boolean;
}

export interface NewFile {
  file: string;
  text: string;
}

export type NewNote = Pick<Note, 'kind' | 'title' | 'text' | 'tasks'> & { time: string; by: string };

/** Where one tool keeps its task files and how it spells a task. All paths are inside the backlog folder, with forward slashes. */
export interface Dialect {
  name: (typeof DIALECT_NAMES)[number];
  /** Ours, with what that tool's own config adds. */
  settings: Settings;
  spelling: Spelling;
  isTaskFile(file: string): boolean;
  /** What the file is, if it is one of ours and no task. */
  documentKind(file: string): Document['document'] | undefined;
  /** `files` are those that the folder has. */
  newNote(note: NewNote, files: readonly string[]): NewFile;
  timeboxFile(kind: 'milestone' | 'sprint', id: string, title: string): string;
  archiveFolder: string;
  isArchived(file: string): boolean;
  /** Whether the file is where only finished tasks are kept. */
  holdsFinished?(file: string): boolean;
  idFromFileName(file: string): string | undefined;
  /** The files in the folder that are named with this id, if any are. */
  filesFor?(id: string): readonly string[] | undefined;
  fileFor(task: Pick<TaskContent, 'id' | 'title' | 'status'>, placing: Placing): string;
  /** What the file states. Defaults for what it leaves out are the same in every dialect. */
  read(parsed: ParsedFile): Stated & Body & { id: string | undefined };
  /** The text of a task that has only an id; a new task is this with a patch applied. */
  blank(id: string): string;
  edit(task: TaskContent, patch: TaskPatch, archived: boolean): EditStep[];
  /** Whether the front matter can hold this field, and this status. Others are kept under Tracking. */
  writesField(field: keyof Fields): boolean;
  writesStatus(status: string): boolean;
  /** Whether a task that has just been moved to `file` must get a new id there. */
  needsNewId?(id: string, file: string): boolean;
  /** The locks that the tool itself takes, as folders. Those for creating may be in the git folder. */
  locks?: { edit(id: string): string; create: { inFolder: string; inGit: string | undefined } };
}

export const baseName = (file: string): string => file.slice(file.lastIndexOf('/') + 1);

export const isMarkdown = (file: string): boolean => /\.md$/i.test(file) && !/^readme\.md$/i.test(baseName(file));

/** At most `bytes` of UTF-8, so that a name is short even in multi-byte scripts. */
export function cutToBytes(text: string, bytes: number): string {
  let kept = '';
  for (const character of text) {
    if (Buffer.byteLength(kept + character) > bytes) break;
    kept += character;
  }
  return kept;
}

/** The name, or if it is taken the name with a number. Case is ignored, as some file systems do. */
export function freeName(wanted: string, files: readonly string[]): string {
  const taken = new Set(files.map((file) => file.toLowerCase()));
  let free = wanted;
  for (let suffix = 2; taken.has(free.toLowerCase()); suffix++) free = wanted.replace(/\.\w+$/, `-${suffix}$&`);
  return free;
}
