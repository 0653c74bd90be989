import { timeOf } from '../../basics/dates';
import { memoize } from '../../basics/memoize';
import { headline } from '../../basics/text';
import type { Backlog } from '../model/backlog';
import type { Note } from '../model/documents';
import type { TaskGraph } from '../model/graph';
import type { Task } from '../model/task';
import { readCheckpoint } from './checkpoints';

export const isLesson = (kind: string): kind is 'decision' | 'learning' => kind === 'decision' || kind === 'learning';

/** The decisions and learnings in a task's activity. Each has the id and the file of the task. */
const notesInTask = memoize(({ id, file, lessons }: Task) =>
  lessons.flatMap((entry): Note | [] => {
    const { kind, time, actor } = entry;
    if (!isLesson(kind)) return [];
    const { text } = readCheckpoint(entry);
    const title = headline(text);
    return { document: 'note', file, id, kind, title, text, gist: text, time, by: actor?.name, tasks: [id], status: undefined };
  }),
);

const notesInTasks = memoize((graph: TaskGraph) => graph.tasks.filter(({ lessons }) => lessons.length > 0).flatMap(notesInTask));

const timeOfNote = memoize(({ time }: Note) => timeOf(time) || 0);

export const isInTask = (note: Note): boolean => note.tasks[0] === note.id;

/** Everything that the project has noted, in files of its own or in tasks. Newest first. */
export function allNotes({ documents, graph }: Pick<Backlog, 'documents' | 'graph'>): Note[] {
  return [...documents.notes, ...notesInTasks(graph)].reverse().sort((a, b) => timeOfNote(b) - timeOfNote(a));
}

/** The decisions and learnings that still hold. */
export function lessonsOf(backlog: Backlog): Note[] {
  return allNotes(backlog).filter(
    ({ kind, status = '' }) => kind !== 'context' && !/^(superseded|rejected|deprecated)/.test(status),
  );
}

export function findNote({ documents }: Backlog, typed: string): Note | undefined {
  const plain = (id: string): string =>
    id
      .trim()
      .toLowerCase()
      .replace(/\.md$/, '')
      .replace(/^([a-z]+-)0+(?=\d)/, '$1');
  return documents.notes.find(({ id, file }) => plain(id) === plain(typed) || plain(file) === plain(typed));
}

const COMMON = new Set(
  'also been from have into make must only should than that their them then this what when will with'.split(' '),
);

function keywords(text: string): Set<string> {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]{4,}/gu) ?? [];
  return new Set(words.filter((word) => !COMMON.has(word)).map((word) => word.replace(/s$/, '')));
}

const keywordsOfNote = memoize(({ title }: Note) => [...keywords(title)]);

/**
 * The notes that bear on a task, closest first: those about it or the tasks around it, then those whose title shares
 * two of its words, or one of its title.
 */
export function notesFor(backlog: Backlog, task: Task, around: readonly Task[]): Note[] {
  const ids = new Set(around.map(({ id }) => id));
  const [named, described] = [keywords([task.title, ...task.labels].join(' ')), keywords(task.description.slice(0, 2000))];
  const closeness = (note: Note): number => {
    if (note.tasks.includes(task.id)) return 200;
    if (note.tasks.some((id) => ids.has(id))) return 100;
    return keywordsOfNote(note).reduce((sum, word) => sum + (named.has(word) ? 2 : Number(described.has(word))), 0);
  };
  return [...lessonsOf(backlog), ...backlog.documents.notes.filter(({ kind }) => kind === 'context')]
    .map((note) => ({ note, score: closeness(note) }))
    .filter(({ score }) => score >= 2)
    .sort((a, b) => b.score - a.score)
    .map(({ note }) => note);
}
