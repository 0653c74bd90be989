import { wordingOf } from '../../basics/wording';
import { entriesSince } from '../activity/entries';
import { waitingOf } from '../claims/readiness';
import type { Backlog, Claim, Requirements } from '../model/backlog';
import type { Entry, Task } from '../model/task';
import { verifyCommands } from './verifyRuns';

/*
 * An agent may find that a criterion was wrong. It may not be the one to decide that the easier task is good enough:
 * whatever it takes away once work has begun is recorded, and the task then ends with a person.
 */

export function requirementsOf(backlog: Backlog, task: Task): Requirements {
  const { review, assurance, challenge } = backlog.settings;
  return {
    criteria: task.criteria.map(({ text }) => text),
    verify: verifyCommands(backlog, task),
    review: review || task.review === true,
    checks: [...(assurance === 'reported' ? [] : [`assurance: ${assurance}`]), ...(challenge ? ['challenge: true'] : [])],
  };
}

/** Whether the task's own file shows that somebody has begun it. */
export function showsWork({ state, criteria, activity }: Task): boolean {
  return (
    !['todo', 'draft', 'cancelled'].includes(state) ||
    criteria.some(({ checked }) => checked) ||
    activity.some(({ kind }) => kind === 'claimed')
  );
}

/** Work on a subtask is work on the task. */
export function hasBegun({ claims, graph }: Backlog, task: Task): boolean {
  return graph.withDescendants([task]).some((each) => claims.has(each.id) || showsWork(each));
}

/** What the later requirements no longer ask, each with the text that is gone. */
function dropped(before: Requirements, after: Requirements): { text: string; change: string }[] {
  const compare = (name: string, old: readonly string[], now: readonly string[], inPlace: boolean): ReturnType<typeof dropped> =>
    old.flatMap((text, index) => {
      if (now.includes(text)) return [];
      const successor = inPlace && now[index] !== undefined && !old.includes(now[index]) ? now[index] : undefined;
      return [
        {
          text,
          change: successor === undefined ? `removed the ${name} "${text}"` : `changed the ${name} "${text}" to "${successor}"`,
        },
      ];
    });
  // A criterion that has only been formatted is the same one.
  const asBefore = new Map(before.criteria.map((text) => [wordingOf(text), text]));
  const criteria = after.criteria.map((text) =>
    before.criteria.includes(text) ? text : (asBefore.get(wordingOf(text)) ?? text),
  );
  return [
    ...compare('criterion', before.criteria, criteria, before.criteria.length <= after.criteria.length),
    ...compare('verify command', before.verify, after.verify, true),
    ...compare('setting', before.checks ?? [], after.checks ?? [], false),
    ...(before.review && !after.review ? [{ text: 'true -> ', change: 'turned review off' }] : []),
  ];
}

/** How an edit makes the task easier to finish. */
export function easings(earlier: Backlog, before: Task, backlog: Backlog, after: Task): string[] {
  const remaining = waitingOf(backlog, after).dependencies;
  const open = waitingOf(earlier, before).dependencies.filter((id) => !remaining.includes(id));
  return [
    ...dropped(requirementsOf(earlier, before), requirementsOf(backlog, after)).map(({ change }) => change),
    ...open.map((id) => `removed the open dependency ${id}`),
  ];
}

/** What has gone since the claim with no entry to account for it, which means that somebody edited the files. */
export function unrecordedEasings(backlog: Backlog, task: Task, claim: Claim | undefined): string[] {
  if (!claim?.terms) return [];
  const recorded = task.activity.filter(
    ({ kind, time }) => ['removed', 'reworded', 'verify', 'review'].includes(kind) && Date.parse(time) > claim.since - 1000,
  );
  return dropped(claim.terms, requirementsOf(backlog, task))
    .filter(({ text }) => !recorded.some((entry) => wordingOf(entry.text).includes(wordingOf(text))))
    .map(({ change }) => `${change}, by editing a file`);
}

/** Those that no person has passed yet. */
export function unreviewedEasings(task: Task): Entry[] {
  const passed = ({ kind, actor }: Entry): boolean => actor?.kind === 'person' && ['approved', 'completed'].includes(kind);
  return entriesSince(task, passed).filter(({ kind }) => kind === 'goalposts');
}
