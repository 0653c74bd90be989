import { gist } from '../../basics/text';
import type { Store } from '../../store/store';
import { findNote } from '../../tasks/activity/notes';
import type { Backlog } from '../../tasks/model/backlog';
import type { Mission, Note } from '../../tasks/model/documents';
import type { Json } from '../tool';

// The JSON forms of notes and the mission. Their field names are public.

export function noteStub({ id, kind, title, gist: text }: Note): Json {
  const excerpt = gist(text, 240);
  return { id, kind, title, excerpt: excerpt.replace(/\.$/, '') === title ? undefined : excerpt || undefined };
}

export function noteRow(store: Store, note: Note): Json {
  const { time, by, tasks, status, file } = note;
  return { ...noteStub(note), status, time, by, tasks, path: store.projectPath(file) };
}

export function missionShape(store: Store, { goal, criteria, constraints, file }: Mission): Json {
  return { goal, criteria, constraints, path: store.projectPath(file) };
}

/** The note or the mission that an id stands for, unless a task has that very id. */
export function documentNamed(backlog: Backlog, id: string): Note | Mission | undefined {
  if (backlog.graph.get(id.trim().toUpperCase())) return undefined;
  return /^mission$/i.test(id) ? backlog.documents.mission : findNote(backlog, id);
}

export function documentShape(store: Store, document: Note | Mission): Json {
  return document.document === 'note'
    ? { ...noteRow(store, document), excerpt: undefined, text: document.text }
    : missionShape(store, document);
}
