import { timestamp } from '../basics/dates';
import { cleanText, shorten } from '../basics/text';
import { personNamed } from '../operations/session';
import { digest } from '../system/digest';
import { isComment } from '../tasks/model/issueLinks';
import type { Entry, Task } from '../tasks/model/task';
import type { RemoteComment } from './tracker';

/*
 * Notes and comments are matched by what they hold, so that no clone needs a record to avoid sending one twice.
 * A note is sent with a mark in its last line. A comment arrives under a name that says where it is from.
 */

const FOOTER = /via Dotbacklog \(([\da-f]{10})\)\s*$/;

/** To the minute, which is all that Backlog.md keeps. */
export const markOf = ({ time, actor, text }: Entry): string =>
  digest([time.slice(0, 16), actor?.name, text].join('\n')).slice(0, 10);

export const commentFor = (note: Entry): string => `${note.text}\n\n— ${note.actor?.name}, via Dotbacklog (${markOf(note)})`;

export const marksIn = (comments: readonly RemoteComment[]): string[] =>
  comments.flatMap(({ text }) => FOOTER.exec(text)?.[1] ?? []);

export function unsentNotes(task: Task, label: string, sent: readonly string[]): Entry[] {
  const notes = task.activity.filter(
    (entry) => isComment(entry) && entry.text !== '' && !entry.actor?.name.endsWith(` on ${label}`),
  );
  return [...new Map(notes.map((note) => [markOf(note), note]))].flatMap(([mark, note]) => (sent.includes(mark) ? [] : note));
}

/** A comment that another clone sent is left to git to bring. One that is edited arrives again, because activity only grows. */
export function newComments(task: Task, label: string, comments: readonly RemoteComment[]): Entry[] {
  const known = new Set(task.activity.filter(isComment).map(markOf));
  return comments
    .filter(({ text }) => !FOOTER.test(text))
    .map(({ author, time, text }): Entry => ({
      time: timestamp(Date.parse(time) || 0),
      actor: personNamed(`${shorten(author, 60)} on ${label}`),
      kind: 'note',
      text: cleanText(text),
    }))
    .filter((entry) => entry.text !== '' && !known.has(markOf(entry)) && known.add(markOf(entry)));
}
