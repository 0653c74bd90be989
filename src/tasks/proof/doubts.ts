import { cleanLine, gist } from '../../basics/text';
import { entriesSince, withoutCleared } from '../activity/entries';
import type { Backlog } from '../model/backlog';
import type { NewEntry } from '../model/patch';
import type { Entry, Task } from '../model/task';
import { challengeIn } from './challengeResults';
import { failingRun, isFailure } from './verifyRuns';

const DOUBT_KINDS = [
  'thin-evidence',
  'bad-reference',
  'no-changes',
  'no-criteria',
  'tests-weakened',
  'unapproved-command',
  'failing',
  'passes-without-change',
] as const;

/** A reason not to take finished work on trust. The field names are public. */
export interface Doubt {
  kind: (typeof DOUBT_KINDS)[number];
  message: string;
}

export const describeDoubt = ({ kind, message }: Doubt): string => `${kind}: ${message}`;

export const doubtEntry = (doubt: Doubt): NewEntry => ({ kind: 'doubt', text: cleanLine(describeDoubt(doubt)) });

function doubtIn({ kind: entryKind, text }: Entry): Doubt | undefined {
  const kind = entryKind === 'doubt' ? DOUBT_KINDS.find((each) => text.startsWith(`${each}: `)) : undefined;
  return kind && { kind, message: text.slice(kind.length + 2) };
}

/** Those that these entries of the task raise. A challenge that could not tell leaves the one before it standing. */
function raisedBy(backlog: Pick<Backlog, 'settings'>, task: Task, entries: readonly Entry[]): Doubt[] {
  const challenge = entries.flatMap((entry) => challengeIn(entry) ?? []).findLast(({ result }) => result !== 'could not tell');
  const failed = failingRun(backlog, task);
  const doubts = withoutCleared(entries).flatMap((entry) => doubtIn(entry) ?? []);
  if (failed && entries.some((entry) => isFailure(entry, failed.command)))
    doubts.push({ kind: 'failing', message: `The verify command "${gist(failed.command, 80)}" now fails.` });
  if (challenge?.result === 'passes without the change')
    doubts.push({ kind: 'passes-without-change', message: 'The verify commands pass without the change too.' });
  return doubts;
}

/** The doubts that stand over finished work. Completing it again finds them afresh, and an approval settles those before it. */
export function doubtsOf(backlog: Pick<Backlog, 'settings'>, task: Task): Doubt[] {
  if (task.state !== 'done' && task.state !== 'review') return [];
  // An approval that leaves the task in review is only one of its sign-offs.
  const settling = task.state === 'done' ? ['claimed', 'completed', 'approved'] : ['claimed', 'completed'];
  return raisedBy(
    backlog,
    task,
    entriesSince(task, ({ kind }) => settling.includes(kind)),
  );
}

/** Those too that an approval has settled. */
export function doubtsSinceCompletion(backlog: Pick<Backlog, 'settings'>, task: Task): Doubt[] {
  return raisedBy(
    backlog,
    task,
    entriesSince(task, ({ kind }) => kind === 'completed'),
  );
}

/** `no-changes, thin-evidence` */
export const nameDoubts = (doubts: readonly Doubt[]): string => [...new Set(doubts.map(({ kind }) => kind))].join(', ');

/** How the message of a doubt about one criterion begins. */
export const aboutEvidence = (criterion: number): string => `The evidence for #${criterion} `;

export const isAboutEvidence = ({ kind }: Doubt): boolean => kind === 'thin-evidence' || kind === 'bad-reference';
