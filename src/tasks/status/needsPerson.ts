import { cleanLine, shorten, someOf } from '../../basics/text';
import { causeOfStatus, lastEntry } from '../activity/entries';
import { describeUnmerged } from '../claims/checkouts';
import { holdOn } from '../claims/claims';
import type { Backlog } from '../model/backlog';
import { describeSync, syncStatusOf } from '../model/issueLinks';
import type { Task } from '../model/task';
import { unreviewedEasings } from '../proof/requirements';
import { agentsCancellation, rechecks, subjectOf } from '../proof/review';
import { failingRun } from '../proof/verifyRuns';
import { flawsOf } from './findings';

/** The reason given when the task was set to blocked. */
export function blockedReason(task: Task): string | undefined {
  const cause = task.state === 'blocked' ? causeOfStatus(task, 'blocked') : undefined;
  return cause && shorten(cleanLine(cause.text), 200);
}

/** The first thing wrong with the task that keeps work from going on. */
export function flawOf(backlog: Backlog, task: Task): string | undefined {
  return flawsOf(backlog, task).find(({ severity }) => severity === 'error')?.message;
}

function needOf(backlog: Backlog, task: Task): string | undefined {
  const subject = subjectOf(backlog, task);
  const moved = task.state === 'review' || task.state === 'done' ? unreviewedEasings(task)[0] : undefined;
  if (moved) return `${subject === 'work' ? 'to review' : 'another look'}: ${moved.actor?.name} ${shorten(moved.text, 200)}`;
  if (subject === 'work') return 'to review';
  if (subject === 'cancellation')
    return `cancelled by ${agentsCancellation(task)?.actor?.name}: ${shorten(cleanLine(agentsCancellation(task)?.text ?? ''), 200)}`;
  // A plan that was merely in the file, on a task that nobody holds, has not been put up for approval.
  if (subject === 'plan' && (holdOn(backlog, task) || lastEntry(task, 'plan'))) return 'plan to approve';
  if (task.state === 'done' && failingRun(backlog, task)) return 'done, but its verify command now fails';
  if (task.state === 'blocked') return ['blocked', blockedReason(task)].filter(Boolean).join(': ');
  if (task.state === 'draft' && isProposal(task)) return 'proposed';
  const sync = syncStatusOf(backlog, task);
  if (sync?.state === 'conflict') return `${describeSync(sync)}: ${sync.detail}`;
  const outcome = backlog.unmerged.get(task.id);
  if (outcome?.state === 'review' || outcome?.state === 'blocked') return describeUnmerged(backlog, outcome);
  const hold = holdOn(backlog, task);
  return hold?.lapsed
    ? `${hold.name}'s claim lapsed`
    : rechecks(task).length > 0
      ? `another look: ${someOf(
          rechecks(task).map(({ text }) => text),
          2,
        )}`
      : undefined;
}

function isProposal(task: Task): boolean {
  return task.activity.findLast(({ kind }) => kind === 'proposed' || kind === 'status')?.kind === 'proposed';
}

export function whyNeedsPerson(backlog: Backlog, task: Task): string | undefined {
  return task.archived ? undefined : (flawOf(backlog, task) ?? needOf(backlog, task));
}

/** Tasks that wait for a person's decision. */
export function needsPerson(backlog: Backlog): { task: Task; reason: string }[] {
  return backlog.graph.tasks.flatMap((task) => {
    const reason = whyNeedsPerson(backlog, task);
    return reason === undefined ? [] : [{ task, reason }];
  });
}
