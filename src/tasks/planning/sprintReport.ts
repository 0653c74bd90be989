import { shownDay } from '../../basics/dates';
import { plural } from '../../basics/text';
import type { Task } from '../model/task';
import type { Burndown } from './burndown';
import { sumOf } from './timeboxes';

export const amount = (count: number, unit: Burndown['unit']): string => plural(count, unit.slice(0, -1));

/** `Completed 13 of 21 points. Committed 18, then added 5 and removed 2.` */
export function sprintSentence({
  unit,
  committed,
  scope,
  completed,
  changes,
}: Pick<Burndown, 'unit' | 'committed' | 'scope' | 'completed' | 'changes'>): string {
  const moved = (sign: number): number => sumOf(changes.map(({ by }) => Math.max(0, sign * by)));
  const later = [moved(1) > 0 && `added ${moved(1)}`, moved(-1) > 0 && `removed ${moved(-1)}`].filter(Boolean).join(' and ');
  return `Completed ${completed} of ${amount(scope, unit)}.${later && ` Committed to ${committed}, then ${later}.`}`;
}

/** For the sprint's own file, where it outlasts the tasks. */
export function sprintReport(burndown: Burndown, carriedTo: { title: string } | undefined): string {
  const list = (heading: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [`${heading}:\n\n${lines.map((line) => `- ${line}`).join('\n')}`] : [];
  const named = ({ id, title, points }: Task): string => `${id} ${title}${points === undefined ? '' : ` (${points})`}`;
  return [
    sprintSentence(burndown),
    ...list('Done', burndown.finished.map(named)),
    ...list(carriedTo ? `Carried over to ${carriedTo.title}` : 'Returned to the backlog', burndown.unfinished.map(named)),
    ...list(
      'Changes of scope',
      burndown.changes.map(({ time, id, change, by }) => `${shownDay(time)} ${id} ${change} (${by > 0 ? '+' : ''}${by})`),
    ),
  ].join('\n\n');
}
