import { lastEntry } from '../activity/entries';
import type { NewEntry } from '../model/patch';
import type { Entry, Task } from '../model/task';

/** Whether a task's verify commands could have failed. `cause` is the command that did fail, or why that could not be told. */
export interface ChallengeResult {
  result: (typeof RESULTS)[number];
  cause?: string | undefined;
}

const RESULTS = ['fails without the change', 'passes without the change', 'could not tell'] as const;

export const describeChallenge = ({ result, cause }: ChallengeResult): string => (cause ? `${result}: ${cause}` : result);

export const challengeEntry = (challenge: ChallengeResult): NewEntry => ({
  kind: 'challenged',
  text: describeChallenge(challenge),
});

export function challengeIn({ kind, text }: Entry): ChallengeResult | undefined {
  const result = kind === 'challenged' ? RESULTS.find((each) => text.startsWith(each)) : undefined;
  return result && { result, cause: text.slice(result.length + 2) || undefined };
}

/** A challenge is of the work as it then stood, so claiming or completing the task voids those before. */
export function latestChallenge(task: Task): (ChallengeResult & { time: string }) | undefined {
  const entry = lastEntry(task, 'challenged', 'claimed', 'completed', 'repeated');
  const challenge = entry && challengeIn(entry);
  return challenge && { ...challenge, time: entry.time };
}
