import type { Document } from '../../tasks/model/documents';
import type { Dialect } from '../dialects/dialect';
import { decode } from '../encoding';
import { toLf } from '../splices';
import { readMission } from './mission';
import { readNote } from './note';
import { readTemplate } from './template';
import { readMilestone, readSprint } from './timeboxes';

/** Throws a `FormatError` that says why the file cannot be read. */
export function readDocument(dialect: Dialect, kind: Document['document'], file: string, bytes: Uint8Array): Document {
  const text = toLf(decode(bytes).text);
  switch (kind) {
    case 'mission':
      return readMission(file, text);
    case 'note':
      return readNote(dialect.settings.ids, file, text);
    case 'milestone':
      return readMilestone(file, text, dialect.isArchived(file));
    case 'sprint':
      return readSprint(file, text);
    case 'template':
      return readTemplate(file, text);
  }
}
