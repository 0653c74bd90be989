import { BacklogError } from '../../basics/errors';
import { cleanLine, cleanText, headline } from '../../basics/text';
import { BLANK_MISSION, MISSION_FILE, type MissionParts, missionSteps } from '../../format/documents/mission';
import { decode, encode, UTF8 } from '../../format/encoding';
import { editText } from '../../format/splices';
import { requireTask } from '../../tasks/model/backlog';
import type { Mission, Note } from '../../tasks/model/documents';
import type { Session } from '../session';
import { distinct, validTitle } from '../values';

export interface NoteInput {
  kind: Note['kind'];
  /** Default: the first sentence. */
  title?: string | undefined;
  text: string;
  tasks?: readonly string[] | undefined;
}

/** A file of its own for each note, so that two branches never conflict over them. */
export function addNote({ store, actor }: Session, { kind, title = '', text, tasks = [] }: NoteInput): Promise<Note> {
  return store.write(actor, (transaction) => {
    transaction.label = `Add a ${kind === 'context' ? 'note' : kind}`;
    return transaction.addNote({
      kind,
      title: validTitle(cleanLine(title) || headline(cleanText(text))),
      text: cleanText(text),
      tasks: distinct(tasks.map((id) => requireTask(transaction.backlog, id).id)),
    });
  });
}

/** Changes the given parts and no others. Without any, only makes sure that the file is there. */
export function setMission({ store, actor }: Session, { goal, criteria, constraints }: MissionParts = {}): Promise<Mission> {
  return store.write(actor, (transaction) => {
    const { mission } = transaction.backlog.documents;
    if (actor.kind === 'agent' && mission?.goal)
      throw new BacklogError('refused', 'Only a person can change the mission.', 'Tell the user what you would change.');
    const steps = missionSteps({
      goal: goal && cleanText(goal),
      criteria: criteria && distinct(criteria, String),
      constraints: constraints && distinct(constraints, String),
    });
    transaction.label = 'Edit the mission';
    return transaction.writeDocument('mission', mission?.file ?? MISSION_FILE, (bytes) => {
      const { text, encoding } = bytes ? decode(bytes) : { text: BLANK_MISSION, encoding: UTF8 };
      return encode(editText(text, steps), encoding);
    });
  });
}
