import { requirePerson, type Session } from '../session';

/** Takes back the latest change that a person made in this worktree, and returns what that change was. `skip` lets it stand, to get at the one before. */
export function undoLastChange({ store, actor }: Session, { skip = false } = {}): Promise<string> {
  return store.write(actor, (transaction) => {
    requirePerson({ actor }, 'undo a change');
    return transaction.undo(skip);
  });
}
