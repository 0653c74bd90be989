import { readingsOfDate } from '../../basics/dates';
import { cleanLine, trimBlankLines } from '../../basics/text';
import { type Note, NOTE_KINDS } from '../../tasks/model/documents';
import { type IdStyle, referencedId } from '../../tasks/model/ids';
import { baseName, type NewNote } from '../dialects/dialect';
import { spell } from '../yaml/edit';
import { readDocumentText, valuesOf } from './prose';

/** The keys that a note has in every dialect. */
export function authorship({ by, tasks }: NewNote): Record<string, string> {
  return { by: spell(by, 'value'), tasks: tasks.length > 0 ? `[${tasks.map((id) => spell(id, 'item')).join(', ')}]` : '' };
}

export function readNote(ids: IdStyle, file: string, text: string): Note {
  const { data, body, outline } = readDocumentText(text);
  const first = (...keys: string[]): string | undefined => valuesOf(data, ...keys)[0];
  const stem = baseName(file).replace(/\.md$/i, '');
  const [, numbered, dated, words] = /^(?:((?:doc|decision)-\d+)|(\d{4}-\d\d-\d\d))?[-_ ]*(.*)$/is.exec(stem) ?? [];
  const hints = [
    ...valuesOf(data, 'kind'),
    ...valuesOf(data, 'type'),
    ...valuesOf(data, 'tags'),
    ...file.split('/').slice(0, -1),
  ];
  const kinds = hints.flatMap((hint) => NOTE_KINDS.filter((kind) => kind === hint.toLowerCase().replace(/s$/, '')));
  const heading = /^# (.+)\n*/.exec(body);
  const decided = outline.sections.find((section) => /^decision( outcome)?$/i.test(section.heading));
  return {
    document: 'note',
    file,
    id: numbered?.toLowerCase() ?? file.replace(/\.md$/i, ''),
    kind: kinds[0] ?? 'context',
    title: cleanLine(first('title') ?? heading?.[1] ?? (words?.replace(/[-_]+/g, ' ') || stem)),
    text: body,
    gist: trimBlankLines(decided ? text.slice(decided.start, decided.end) : '') || body.slice(heading?.[0].length),
    time: readingsOfDate(first('created_at', 'date', 'created_date') ?? dated ?? '', { dayFirst: true })[0],
    by: first('by', 'author'),
    tasks: valuesOf(data, 'tasks', 'task').flatMap((each) =>
      each
        .split(/[,\s]+/)
        .filter(Boolean)
        .map((id) => referencedId(ids, id)),
    ),
    status: first('status')?.toLowerCase(),
  };
}
