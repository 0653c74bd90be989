import { shownDay } from '../../basics/dates';
import type { Document } from '../../tasks/model/documents';
import { isNumbered, NATIVE_IDS, normalizeId, safeId } from '../../tasks/model/ids';
import type { Settings } from '../../tasks/model/settings';
import { bodySteps, readBody } from '../body/body';
import { MISSION_FILE } from '../documents/mission';
import { authorship } from '../documents/note';
import { frontMatterOf } from '../documents/prose';
import { assignmentsFor, readFields, readId, type Spelling } from '../fields';
import { assignFrontMatter, interpretYaml } from '../frontMatter';
import { quote, spell } from '../yaml/edit';
import { baseName, cutToBytes, type Dialect, freeName, isMarkdown } from './dialect';

const ARCHIVE = 'archived/';

/** `id` and `parent` are written without the T, and quoted so that nothing takes them for numbers. */
const spelling: Spelling = { ids: NATIVE_IDS, id: (id) => quote(isNumbered(NATIVE_IDS, id) ? id.slice(1) : id) };

const style = { summaryFirst: true };

/** Letters and digits of any script, so the name is legal on every system. */
export function slugOf(title: string): string {
  const words = title
    .normalize('NFC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '_');
  return cutToBytes(words.replace(/^_/, ''), 50).replace(/_$/, '') || 'task';
}

/** The file in or out of the archive, in the subfolder that it has, under a new name if one is given. */
export function placeFile(file: string, archived: boolean, name = baseName(file)): string {
  const inside = file.startsWith(ARCHIVE) ? file.slice(ARCHIVE.length) : file;
  return (archived ? ARCHIVE : '') + inside.slice(0, inside.lastIndexOf('/') + 1) + name;
}

/** The places that are the same in every dialect. A file that is named as a task is one, wherever it is. */
export function ownDocumentKind(file: string): Document['document'] | undefined {
  if (file.toLowerCase() === MISSION_FILE) return 'mission';
  if (/^(archived?\/)?milestones\/m-\d[^/]*\.md$/i.test(file)) return 'milestone';
  if (/^sprints\/s-\d[^/]*\.md$/i.test(file)) return 'sprint';
  if (/^templates\/[^/]+\.ya?ml$/i.test(file)) return 'template';
  return /^notes\//i.test(file) && isMarkdown(file) && !/^t\d[\d.]*[-_ .]/i.test(baseName(file)) ? 'note' : undefined;
}

export function native(settings: Settings): Dialect {
  return {
    name: 'native',
    settings,
    spelling,
    writesField: () => true,
    writesStatus: () => true,
    isTaskFile: (file) => isMarkdown(file) && !ownDocumentKind(file),
    documentKind: ownDocumentKind,
    timeboxFile: (kind, id, title) => `${kind}s/${id}-${slugOf(title)}.md`,
    archiveFolder: ARCHIVE,
    isArchived: (file) => file.startsWith(ARCHIVE),

    newNote: (note, files) => ({
      file: freeName(`notes/${shownDay(note.time)}-${slugOf(note.title)}.md`, files),
      text: `${frontMatterOf({ kind: note.kind, title: spell(note.title, 'value'), created_at: note.time, ...authorship(note) })}\n${note.text}\n`,
    }),

    idFromFileName(file) {
      const digits = /^(?:t|(?!\d{4}-\d\d))(\d+(?:\.\d+)*)(?:[-_ ]|\.md$)/i.exec(baseName(file))?.[1];
      return digits === undefined ? undefined : normalizeId(NATIVE_IDS, digits);
    },

    fileFor: ({ id, title }, { file, archived, renumbered }) =>
      placeFile(file ?? '', archived, file === undefined || renumbered ? `${safeId(id)}-${slugOf(title)}.md` : undefined),

    read: (parsed) =>
      interpretYaml(parsed.text, parsed.frontMatter, (data) =>
        Object.assign(readFields(spelling, data), { id: readId(spelling, data) }, readBody(parsed, style)),
      ),

    blank: (id) => `---\nid: ${spelling.id(id)}\n---\n`,

    edit: (task, patch) => [
      ...assignmentsFor(spelling, patch.fields ?? {}, patch.id).map(assignFrontMatter),
      ...bodySteps(task, patch, style),
    ],
  };
}
