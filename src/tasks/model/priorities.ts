import { matchStatus, type Settings } from './settings';
import { priorityMeant } from './synonyms';
import { PRIORITIES, type Priority } from './task';

// A backlog has the four usual priorities, or those of Backlog.md's config. A task has its priority in lower case.

type Priorities = Pick<Settings, 'priorities'>;

export const priorityNames = ({ priorities }: Priorities): string[] => priorities.map((name) => name.toLowerCase());

/** Which of the usual four a priority amounts to: by its name, or else by its place in the list. */
export function usualPriority({ priorities }: Priorities, priority: string | undefined): Priority | undefined {
  if (priority === undefined) return undefined;
  const place = priorities.indexOf(matchStatus(priorities, priority) ?? '');
  const steps = priorities.length > 3 ? PRIORITIES : PRIORITIES.slice(1);
  return (
    priorityMeant(priority) ??
    (place === -1 ? undefined : steps[Math.round((place / (priorities.length - 1 || 1)) * (steps.length - 1))])
  );
}

/** The priority of this backlog that typed text means: by its name, or else the nearest to a common word such as `urgent`. */
export function priorityNamed(settings: Priorities, typed: string): string | undefined {
  const names = priorityNames(settings);
  const meant = priorityMeant(typed);
  const named = matchStatus(names, typed) ?? (meant && matchStatus(names, meant));
  if (named !== undefined || meant === undefined) return named;
  const distance = (name: string): number =>
    Math.abs(PRIORITIES.indexOf(usualPriority(settings, name) ?? 'medium') - PRIORITIES.indexOf(meant));
  const fromMiddle = (name: string): number => Math.abs(names.indexOf(name) - (names.length - 1) / 2);
  return names.toSorted((a, b) => distance(a) - distance(b) || fromMiddle(a) - fromMiddle(b))[0];
}

/** From 0, for the highest. A task without a priority ranks as medium. */
export function priorityRank(settings: Priorities, priority = 'medium'): number {
  const exact = settings.priorities.indexOf(priority);
  if (exact !== -1) return exact;
  return priorityNames(settings).indexOf(priorityNamed(settings, priority) ?? priorityNamed(settings, 'medium') ?? '');
}
