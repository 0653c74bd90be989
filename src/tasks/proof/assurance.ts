import { causeOfStatus, lastEntry, statusChangeIn } from '../activity/entries';
import { hasPersonFlag } from '../activity/personFlag';
import type { Backlog } from '../model/backlog';
import type { Entry, Task } from '../model/task';
import { doubtsOf, doubtsSinceCompletion } from './doubts';
import { unmetCriteria } from './evidence';
import { unreviewedEasings } from './requirements';
import { isFailure, runsHavePassed } from './verifyRuns';

/** How far a done task was checked. */
export const ASSURANCES = ['reviewed', 'verified', 'reported', 'overridden', 'unrecorded'] as const;
export type Assurance = (typeof ASSURANCES)[number];

/** A person who marks as done what somebody else had sent to review has approved it. */
function isApproval(backlog: Pick<Backlog, 'settings'>, task: Task, entry: Entry): boolean {
  if (entry.kind !== 'completed') return entry.kind === 'approved';
  const change = task.activity.slice(task.activity.indexOf(entry)).find(({ kind }) => kind === 'status');
  return entry.actor?.kind === 'person' && change !== undefined && statusChangeIn(backlog.settings, change)?.from === 'review';
}

function isReviewed(backlog: Pick<Backlog, 'settings'>, task: Task): boolean {
  const latest = lastEntry(task, 'completed', 'claimed');
  const entries = task.activity.slice(latest ? task.activity.indexOf(latest) : 0);
  const approval = entries.findLastIndex((entry) => isApproval(backlog, task, entry) && !hasPersonFlag(task, entry));
  return approval !== -1 && !entries.slice(approval).some((entry) => isFailure(entry));
}

/** Whether the commands vouch for the work. A doubt that was settled with --person still counts against that. */
export function isVerified(backlog: Pick<Backlog, 'settings'>, task: Task): boolean {
  if (!runsHavePassed(backlog, task) || unmetCriteria(task, 'person').length > 0) return false;
  const approval = lastEntry(task, 'approved', 'completed');
  const settled = approval?.kind === 'approved' && !hasPersonFlag(task, approval) && task.state === 'done';
  return (settled ? doubtsOf(backlog, task) : doubtsSinceCompletion(backlog, task)).length === 0;
}

export function assuranceOf(backlog: Pick<Backlog, 'settings'>, task: Task): Assurance | undefined {
  if (task.state !== 'done') return undefined;
  const cause = causeOfStatus(task, 'completed', 'approved', 'override');
  if (!cause) return 'unrecorded';
  if (cause.kind === 'override') return 'overridden';
  if (unreviewedEasings(task).length > 0) return 'reported';
  if (isReviewed(backlog, task)) return 'reviewed';
  return isVerified(backlog, task) ? 'verified' : 'reported';
}

export type AssuranceCounts = Record<Assurance, number>;

export function countAssurances(assurances: readonly (Assurance | undefined)[]): AssuranceCounts {
  return Object.fromEntries(
    ASSURANCES.map((name) => [name, assurances.filter((each) => each === name).length]),
  ) as AssuranceCounts;
}

/** Of the tasks that count as progress. */
export function assuranceCounts(backlog: Backlog): AssuranceCounts {
  return countAssurances(backlog.graph.tasks.map((task) => (task.archived ? undefined : assuranceOf(backlog, task))));
}

/** `2 reviewed, 5 verified, 1 reported`. Nothing if no task was finished through Dotbacklog. */
export function listAssurances(counts: AssuranceCounts): string | undefined {
  const present = ASSURANCES.filter((name) => counts[name] > 0);
  return present.every((name) => name === 'unrecorded') ? undefined : present.map((name) => `${counts[name]} ${name}`).join(', ');
}

export function assuranceSentence(counts: AssuranceCounts): string | undefined {
  const list = listAssurances(counts);
  return list && `Done: ${list}.`;
}
