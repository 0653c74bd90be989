import path from 'node:path';
import { timestamp } from '../../basics/dates';
import { withCommas } from '../../basics/text';
import { withoutOldActivity } from '../../format/body/oldActivity';
import { editTaskFile, readTaskFile } from '../../format/taskFile';
import { Store } from '../../store/store';
import { readIfPresent } from '../../system/disk/files';
import { safeId } from '../../tasks/model/ids';
import type { Finding } from '../../tasks/status/findings';
import type { Diagnosis, Repair } from './diagnosis';

/** Moves old activity to a text file beside the tasks, if that makes room. */
export function diagnoseFullFile(store: Store, finding: Finding): Diagnosis {
  const { dialect } = store;
  const { file, id = '' } = finding;
  const bytes = readIfPresent(path.join(store.folder, file));
  const { rest, moved = '', count = 0 } = bytes ? withoutOldActivity(bytes) : {};
  if (!dialect || !bytes || !rest || readTaskFile(dialect, file, rest).full)
    return { ...finding, message: `${finding.message}. Shorten its description, plan, notes or evidence`, repair: undefined };
  const wanted = `history/${safeId(id)}.txt`;
  const repair: Repair = {
    description: `Move ${withCommas(count)} old entries of its activity to ${wanted}`,
    apply: (transaction) =>
      transaction.rewrite(file, (now) => {
        if (!now.equals(bytes)) return now;
        const text = `${withCommas(count)} old entries to ${transaction.addFile(wanted, Buffer.from(moved))}`;
        const entry = { time: timestamp(transaction.backlog.now), actor: transaction.actor, kind: 'moved', text };
        return editTaskFile(dialect, file, rest, { activity: [entry] }).bytes;
      }),
  };
  return { ...finding, repair };
}
