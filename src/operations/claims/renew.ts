import { BacklogError } from '../../basics/errors';
import { holdOn, isFromFuture, isHolder, lapsesAt } from '../../tasks/claims/claims';
import type { Backlog } from '../../tasks/model/backlog';
import { couldMean } from '../../tasks/model/ids';
import { sameName } from '../../tasks/model/task';
import type { Session } from '../session';

/**
 * Many agents may share a name, and a crashed one must lapse while its namesakes go on. So a call renews the claim
 * that it names, by token or by task, and otherwise only a live claim that is the sole one to have borne the name.
 */
function claimsMeant(
  backlog: Pick<Backlog, 'claims' | 'settings' | 'now'>,
  { actor, token }: Session,
  ids: readonly string[],
  revive: boolean,
): string[] {
  const own = [...backlog.claims].filter(([, claim]) =>
    token === undefined ? sameName(claim.holder.name, actor.name) : claim.token === token,
  );
  const named = own
    .filter(([id]) => token !== undefined || ids.some((each) => couldMean(each, id)))
    .filter(([, claim]) => revive || lapsesAt(backlog, claim) > backlog.now);
  const live = own.filter(([, claim]) => lapsesAt(backlog, claim) > backlog.now && !claim.namesakes);
  // A renewal that would add less than a hundredth is not worth a write, nor less than a tenth a push.
  const { claimMinutes, claimsRemote } = backlog.settings;
  const worthwhile = backlog.now - claimMinutes * 60_000 * (claimsRemote === undefined ? 0.01 : 0.1);
  return (named.length === 0 && live.length === 1 ? live : named)
    .filter(([, claim]) => claim.renewedAt < worthwhile || isFromFuture(backlog, claim))
    .map(([id]) => id);
}

/**
 * Front ends call this before every operation, so that even a call that is refused shows that the holder is alive.
 * Merely looking at a task does not `revive` a lapsed claim: that is what a namesake does before claiming it.
 */
export async function renewClaims(session: Session, ids: readonly string[], { revive = true } = {}): Promise<void> {
  if (claimsMeant(session.store.peek(), session, ids, revive).length === 0) return;
  const renewal = session.store.write(session.actor, (transaction) => {
    const { backlog } = transaction;
    for (const id of claimsMeant(backlog, session, ids, revive)) {
      const task = backlog.graph.get(id);
      const hold = task && holdOn(backlog, task);
      if (task && hold?.claim && isHolder(task, hold, session))
        transaction.setClaim(id, { ...hold.claim, renewedAt: backlog.now });
    }
  });
  await renewal.catch((error: unknown) => {
    // The call itself may need neither the remote nor the disk.
    if (!(error instanceof BacklogError) || (error.code !== 'unreachable' && error.code !== 'io')) throw error;
    session.store.warn(`Your claim was not renewed. ${error.message}`);
  });
}

/** Renews the caller's claim on a task until the returned function is called. */
export function keepAlive(session: Session, id: string): () => void {
  const every = Math.min(session.store.peek().settings.claimMinutes * 15_000, 60_000);
  const timer = setInterval(() => void renewClaims(session, [id]).catch(() => undefined), every);
  return () => clearInterval(timer);
}
