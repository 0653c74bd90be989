import { activeHold } from '../../tasks/claims/claims';
import type { Backlog } from '../../tasks/model/backlog';
import { sameName, type Task } from '../../tasks/model/task';
import { changedSinceMark } from '../proof/taskChange';
import type { Session } from '../session';

/** The tasks that the caller has claimed in this checkout. */
export function ownClaims(backlog: Backlog, { actor, token }: Session): Task[] {
  return [...backlog.claims].flatMap(([id, claim]) => {
    const task = backlog.graph.get(id);
    const isOwn = token === undefined ? sameName(claim.holder.name, actor.name) : claim.token === token;
    return task && isOwn && claim.root === backlog.here.root && activeHold(backlog, task) ? task : [];
  });
}

/** A task of the caller's whose files have changed since its last checkpoint. It is given once for each checkpoint, so that a reminder cannot loop. */
export async function taskToRemindOf(session: Session, backlog: Backlog): Promise<Task | undefined> {
  for (const task of ownClaims(backlog, session)) {
    const records = session.store.workRecords(task.id);
    const record = records.change;
    if (!record?.mark || record.mark.reminded || !(await changedSinceMark(session.store, backlog, task))) continue;
    await records.setChange({ ...record, mark: { ...record.mark, reminded: true } });
    return task;
  }
  return undefined;
}
