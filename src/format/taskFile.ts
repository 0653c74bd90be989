import { differences } from '../basics/compare';
import { cleanLine } from '../basics/text';
import { isLesson } from '../tasks/activity/notes';
import { normalizeId, referencedId } from '../tasks/model/ids';
import { LIMITS, megabytes, READABLE_BYTES } from '../tasks/model/limits';
import { patchCriteria, type TaskPatch } from '../tasks/model/patch';
import { matchStatus, stateOf, statusFor, statusMeant } from '../tasks/model/settings';
import { isFinished, type Entry, type Problem, type TaskContent } from '../tasks/model/task';
import { HEADINGS, type Outline, outlineOf } from './body/outline';
import { titleLine } from './body/prose';
import { outlineOfFile } from './body/sectionEdit';
import { baseName, type Dialect } from './dialects/dialect';
import { decode, encode, UTF8 } from './encoding';
import { NO_FIELDS } from './fields';
import { FormatError, lineAt, MergeConflict, NotATask } from './formatError';
import { locateFrontMatter } from './frontMatter';
import { editText, toLf, type EditStep, type Line } from './splices';
import { chosenValue, fieldLinesOf } from './untidy/fieldLines';
import { fieldsInText, keepLinesTrue } from './untidy/fieldsInText';
import { statusIn } from './untidy/lineValues';
import { idInName, isCompanion, labelOf, looksLikeTaskId } from './untidy/names';

export function checkSize(bytes: number, most: number = LIMITS.fileBytes): void {
  if (bytes > most) throw new FormatError(`A task file can hold at most ${megabytes(LIMITS.fileBytes)}.`);
}

const isFull = ({ length }: Uint8Array): boolean => length > LIMITS.fileBytes - LIMITS.workingBytes;

/** Whether the patch carries on the work. Any other may use the room that is kept for closing it. */
function addsWork({ texts = {}, criteria, activity = [] }: TaskPatch): boolean {
  const isWork = ({ kind }: Entry): boolean => ['claimed', 'note', 'checkpoint'].includes(kind) || isLesson(kind);
  return Object.keys(texts).length > 0 || Boolean(criteria?.add?.length) || activity.some(isWork);
}

function checkRoom(wasFull: boolean, grown: number, patch: TaskPatch): void {
  const most = addsWork(patch) ? LIMITS.fileBytes : READABLE_BYTES;
  if (grown <= most || !wasFull) return checkSize(grown, most);
  throw new FormatError(
    `The file is full: it can hold at most ${megabytes(LIMITS.fileBytes)}. Shorten its texts, or have the doctor command move its old activity aside.`,
  );
}

function refuseConflictMarkers(text: string): void {
  const opening = text.includes('<<<<<<< ') && /(?<=^|\n)<{7} /.exec(text);
  if (opening && text.includes('\n>>>>>>> ', opening.index)) throw new MergeConflict(lineAt(text, opening.index));
}

/** Front matter that leaves the status out does not overrule a line that gives it. */
function statusInText(dialect: Dialect, outline: Outline): string | undefined {
  const line = fieldLinesOf(outline).status;
  return line && statusIn(dialect, chosenValue(line))?.value;
}

/** `WIP` reads as the status it means. Backlog.md lists such a status under its own name, so there it keeps that. */
function canonicalStatus({ name, settings }: Dialect, typed: string | undefined): string {
  if (typed === undefined) return statusFor(settings, 'todo');
  return (name === 'backlog-md' ? matchStatus(settings.statuses.keys(), typed) : statusMeant(settings, typed)) ?? typed;
}

/** The opening heading, as a label such as `Task 4.2: ` and the title after it. */
function headingOf(outline: Outline): { line: Line; label: string; title: string } | undefined {
  const line = titleLine(outline);
  const words = cleanLine(line?.text.slice(1) ?? '');
  return line && { line, label: labelOf(words), title: words.slice(labelOf(words).length) };
}

/** With every key in place, so that filling it in is quick. */
const NO_CONTENT: TaskContent = {
  ...NO_FIELDS,
  ...{
    id: '',
    full: undefined,
    unclearValues: [],
    description: '',
    plan: '',
    notes: '',
    criteria: [],
    activity: [],
    sections: [],
  },
};

/** Throws a `FormatError` that says why the text is not a task. */
export function readTaskText(dialect: Dialect, file: string, raw: string): TaskContent {
  const text = toLf(raw);
  if (text.trim() === '') throw idInName(dialect, file) ? new FormatError('The file is empty.') : new NotATask();
  refuseConflictMarkers(text);
  const frontMatter = locateFrontMatter(text);
  const outline = outlineOf(text, frontMatter?.bodyStart ?? 0);
  const stated = dialect.read({ file, text, frontMatter, outline });
  const stem = baseName(file).replace(/\.md$/i, '');
  // Front matter with a status makes a task of a file whatever it is called. Without, it may be just a note.
  const id =
    stated.id ??
    dialect.idFromFileName(file) ??
    (frontMatter && stated.status ? normalizeId(dialect.settings.ids, stem.replace(/\s+/g, '-')) : idInName(dialect, file));
  if (id === undefined) {
    const { message } = new NotATask();
    throw (stated.priority ?? stated.dependencies ?? stated.assignee) ? new FormatError(message) : new NotATask();
  }
  const inText = frontMatter ? undefined : fieldsInText(dialect, id, outline);
  if (inText && isCompanion(dialect, id, file)) throw new NotATask();
  if (inText && !looksLikeTaskId(dialect, id) && (inText.status ?? stated.status) === undefined && stated.criteria.length === 0)
    throw new NotATask();
  if (id.length > LIMITS.nameCharacters) throw new FormatError(`An id can have at most ${LIMITS.nameCharacters} characters.`);
  const title =
    stated.title ??
    headingOf(outline)?.title ??
    cleanLine(stem.replace(/^(t|([a-z]+-)+)?[\d.]+[-_ ]+/i, '').replaceAll('_', ' ') || stem);
  if (title.length > LIMITS.titleCharacters && [...title].length > LIMITS.titleCharacters) {
    throw new FormatError(`A title can have at most ${LIMITS.titleCharacters} characters.`);
  }
  const status = canonicalStatus(dialect, stated.status ?? (inText ? inText.status : statusInText(dialect, outline)));
  return Object.assign({ ...NO_CONTENT }, stated, inText, { id, title, status });
}

export function readTaskFile(dialect: Dialect, file: string, bytes: Uint8Array): TaskContent {
  return Object.assign(readTaskText(dialect, file, decode(bytes).text), { full: isFull(bytes) || undefined });
}

/** The id and parent that an unreadable file would have, and whether its work is over. */
export function guessPlace(
  dialect: Dialect,
  file: string,
  bytes: Uint8Array | undefined,
): Pick<Problem, 'id' | 'parent' | 'finished'> {
  const head = Buffer.from(bytes?.subarray(0, 4096) ?? []).toString();
  const stated = (key: string): string | undefined => {
    const typed = new RegExp(`^${key}:[ \\t]*["']?([a-z-]{0,20}[\\d.]+)`, 'im').exec(head)?.[1];
    return typed && referencedId(dialect.settings.ids, typed);
  };
  const id = dialect.idFromFileName(file) ?? stated('id') ?? idInName(dialect, file);
  const statuses = [...head.matchAll(/^\**status\**:\**(.{1,60})$/gim)].map(([, typed = '']) => stateOf(dialect.settings, typed));
  const saysFinished = statuses.length > 0 && statuses.every((state) => state && isFinished({ state }));
  return {
    id,
    parent: dialect.isArchived(file) ? undefined : (stated('parent\\w*') ?? /^(.+)\.\d+$/.exec(id ?? '')?.[1]),
    finished: dialect.isArchived(file) || dialect.holdsFinished?.(file) === true || saysFinished || undefined,
  };
}

/** A `# Heading` that shows the title goes on showing it. */
function retitleHeading(from: string, to: string): EditStep {
  return (text) => {
    const { line, label = '', title } = headingOf(outlineOfFile(text)) ?? {};
    if (!line || (title !== from && label + title !== from)) return [];
    return [{ start: line.start, end: line.end, text: `# ${title === from ? label : ''}${to}\n` }];
  };
}

/** Leaves out what dialects may round or reorder, which is times, and what they may add, which is a summary. */
function essence(task: TaskContent): Partial<Record<keyof TaskContent, unknown>> {
  return {
    ...task,
    ...{ createdAt: undefined, updatedAt: undefined, unclearValues: undefined, full: undefined },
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

/** Front matter overrules the text, so the edit that starts it brings along what the text has said so far. */
function withFieldsOfText(dialect: Dialect, file: string, raw: string, task: TaskContent, patch: TaskPatch): TaskPatch {
  const text = toLf(raw);
  if (locateFrontMatter(text)) return patch;
  const { unclearValues, status, ...others } = fieldsInText(dialect, task.id, outlineOfFile(text));
  const guessed = unclearValues.length > 0 && status !== undefined ? { status: task.status } : {};
  const id = patch.id ?? (dialect.idFromFileName(file) === task.id ? undefined : task.id);
  return { ...patch, id, fields: { ...guessed, ...others, ...patch.fields } };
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
  const restated = editText(text, [keepLinesTrue(dialect, before.id, stated.fields ?? {})]);
  // Such lines are part of the description or a section, so what is expected of those has changed with them.
  const { description, sections } = restated === text ? before : readTaskText(dialect, file, restated);
  const edited = editText(restated, [
    ...dialect.edit(before, withFieldsOfText(dialect, file, text, before, stated), archived),
    ...(retitled ? [retitleHeading(before.title, title)] : []),
  ]);
  const result = encode(edited, encoding);
  if (result.length > bytes.length) checkRoom(isFull(bytes), result.length, patch);
  const content = readTaskFile(dialect, target, result);
  checkReadsBack(text, { ...before, description, sections }, patch, content);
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
