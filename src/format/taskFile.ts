import { differences } from '../basics/compare';
import { cleanLine } from '../basics/text';
import { normalizeId, referencedId } from '../tasks/model/ids';
import { LIMITS } from '../tasks/model/limits';
import { patchCriteria, type TaskPatch } from '../tasks/model/patch';
import { matchStatus, statusFor, statusMeant } from '../tasks/model/settings';
import type { Problem, TaskContent } from '../tasks/model/task';
import { HEADINGS, type Outline, outlineOf } from './body/outline';
import { titleLine } from './body/prose';
import { outlineOfFile } from './body/sectionEdit';
import { baseName, type Dialect } from './dialects/dialect';
import { decode, encode, UTF8 } from './encoding';
import { NO_FIELDS } from './fields';
import { FormatError, lineAt, MergeConflict } from './formatError';
import { locateFrontMatter } from './frontMatter';
import { type EditStep, editText, toLf } from './splices';

export function checkSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes) throw new FormatError(`A task file can hold at most ${LIMITS.fileBytes / 1024 / 1024} MB.`);
}

function refuseConflictMarkers(text: string): void {
  const opening = text.includes('<<<<<<< ') && /(?<=^|\n)<{7} /.exec(text);
  if (opening && text.includes('\n>>>>>>> ', opening.index)) throw new MergeConflict(lineAt(text, opening.index));
}

/** A file without front matter often has a line such as `**Status:** Done` near its top. */
function statusInText(dialect: Dialect, { preamble }: Outline): string | undefined {
  const typed = preamble.lines.map(({ text }) => /^[-*_ ]{0,6}status[*_ ]{0,3}:(.{1,60})$/i.exec(text)?.[1]).find(Boolean);
  return typed && statusMeant(dialect.settings, typed.replace(/[*_`]/g, ' '));
}

/** `WIP` reads as the status it means. Backlog.md lists such a status under its own name, so there it keeps that. */
function canonicalStatus({ name, settings }: Dialect, typed: string | undefined): string {
  if (typed === undefined) return statusFor(settings, 'todo');
  return (name === 'backlog-md' ? matchStatus(settings.statuses.keys(), typed) : statusMeant(settings, typed)) ?? typed;
}

/** With every key in place, so that filling it in is quick. */
const NO_CONTENT: TaskContent = {
  ...NO_FIELDS,
  ...{ id: '', unclearValues: [], description: '', plan: '', notes: '', criteria: [], activity: [], sections: [] },
};

/** Throws a `FormatError` that says why the text is not a task. */
export function readTaskText(dialect: Dialect, file: string, raw: string): TaskContent {
  const text = toLf(raw);
  if (text.trim() === '') throw new FormatError('The file is empty.');
  refuseConflictMarkers(text);
  const frontMatter = locateFrontMatter(text);
  const outline = outlineOf(text, frontMatter?.bodyStart ?? 0);
  const stated = dialect.read({ file, text, frontMatter, outline });
  const stem = baseName(file).replace(/\.md$/i, '');
  // Front matter with a status makes a task of a file whatever it is called. Without, it may be just a note.
  const id =
    stated.id ?? dialect.idFromFileName(file) ?? (stated.status && normalizeId(dialect.settings.ids, stem.replace(/\s+/g, '-')));
  if (id === undefined)
    throw new FormatError(
      'The file has no id. To make it a task, give it front matter with an "id", or start its name with one.',
    );
  if (id.length > LIMITS.nameCharacters) throw new FormatError(`An id can have at most ${LIMITS.nameCharacters} characters.`);
  const title =
    stated.title ??
    cleanLine(titleLine(outline)?.text.slice(1) ?? (stem.replace(/^(t|[a-z]+-)?[\d.]+[-_ ]+/i, '').replaceAll('_', ' ') || stem));
  if (title.length > LIMITS.titleCharacters && [...title].length > LIMITS.titleCharacters) {
    throw new FormatError(`A title can have at most ${LIMITS.titleCharacters} characters.`);
  }
  const status = canonicalStatus(dialect, stated.status ?? statusInText(dialect, outline));
  return Object.assign({ ...NO_CONTENT }, stated, { id, title, status });
}

export function readTaskFile(dialect: Dialect, file: string, bytes: Uint8Array): TaskContent {
  return readTaskText(dialect, file, decode(bytes).text);
}

/** The id and parent that an unreadable file would have. */
export function guessPlace(dialect: Dialect, file: string, bytes: Uint8Array | undefined): Pick<Problem, 'id' | 'parent'> {
  const head = Buffer.from(bytes?.subarray(0, 4096) ?? []).toString();
  const stated = (key: string): string | undefined => {
    const typed = new RegExp(`^${key}:[ \\t]*["']?([a-z-]{0,20}[\\d.]+)`, 'im').exec(head)?.[1];
    return typed && referencedId(dialect.settings.ids, typed);
  };
  const id = dialect.idFromFileName(file) ?? stated('id');
  return { id, parent: dialect.isArchived(file) ? undefined : (stated('parent\\w*') ?? /^(.+)\.\d+$/.exec(id ?? '')?.[1]) };
}

/** A `# Heading` that shows the title goes on showing it. */
function retitleHeading(from: string, to: string): EditStep {
  return (text) => {
    const line = titleLine(outlineOfFile(text));
    return line && cleanLine(line.text.slice(1)) === from ? [{ start: line.start, end: line.end, text: `# ${to}\n` }] : [];
  };
}

/** Leaves out what dialects may round or reorder, which is times, and what they may add, which is a summary. */
function essence(task: TaskContent): Partial<Record<keyof TaskContent, unknown>> {
  return {
    ...task,
    ...{ createdAt: undefined, updatedAt: undefined, unclearValues: undefined },
    activity: task.activity.map(({ actor, kind, text }) => JSON.stringify([actor, kind, text])).sort(),
    sections: task.sections.filter(({ heading }) => heading !== HEADINGS.summary),
  };
}

/** The last defence for odd files: the result must read back as exactly the old task plus the patch. */
function checkReadsBack(raw: string, before: TaskContent, patch: TaskPatch, after: TaskContent): void {
  const patched = {
    ...before,
    id: patch.id ?? before.id,
    ...patch.fields,
    ...patch.texts,
    activity: [...before.activity, ...(patch.activity ?? [])],
  };
  const expected = { ...essence(patched), criteria: patchCriteria(before.criteria, patch.criteria) };
  const wrong = Object.keys(differences({ ...essence(after), criteria: patchCriteria(after.criteria) }, expected));
  if (wrong.length === 0) return;
  const text = toLf(raw);
  const { dangling } = outlineOfFile(text);
  if (dangling)
    throw new FormatError('A code fence or marker is never closed. Close it, then try again.', lineAt(text, dangling.start));
  throw new FormatError(`The change would not read back correctly (${wrong.join(', ')}). Make it in the file itself.`);
}

export interface Edited {
  /** Where the task now belongs. */
  file: string;
  bytes: Buffer;
  content: TaskContent;
}

export function editTaskFile(dialect: Dialect, file: string, bytes: Uint8Array, patch: TaskPatch): Edited {
  const { text, encoding } = decode(bytes);
  const before = readTaskText(dialect, file, text);
  const {
    id = before.id,
    archived = dialect.isArchived(file),
    fields: { title = before.title, status = before.status } = {},
  } = patch;
  const retitled = title !== before.title;
  const target = dialect.fileFor({ id, title, status }, { file, archived, retitled, renumbered: id !== before.id });
  // A status that the old folder implied has to be stated once the file leaves it.
  const stated =
    target === file || patch.fields?.status !== undefined || readTaskText(dialect, target, text).status === status
      ? patch
      : { ...patch, fields: { ...patch.fields, status } };
  const edited = editText(text, [
    ...dialect.edit(before, stated, archived),
    ...(retitled ? [retitleHeading(before.title, title)] : []),
  ]);
  const result = encode(edited, encoding);
  checkSize(result.length);
  const content = readTaskFile(dialect, target, result);
  checkReadsBack(text, before, patch, content);
  return { file: target, bytes: result, content };
}

export function newTaskFile(
  dialect: Dialect,
  id: string,
  patch: TaskPatch & { fields: Pick<TaskContent, 'title' | 'status'> },
): Edited {
  const file = dialect.fileFor({ id, ...patch.fields }, { archived: false });
  return editTaskFile(dialect, file, encode(dialect.blank(id), UTF8), patch);
}
