import { cleanLine, shorten, someOf } from '../../basics/text';
import { causeOfStatus } from '../activity/entries';
import { nameDependencies, waitingOf } from '../claims/readiness';
import type { Backlog } from '../model/backlog';
import type { Actor, Task } from '../model/task';
import { unmetCriteria } from './evidence';
import { unreviewedEasings } from './requirements';
import { isAuthor, signOffsOf } from './review';
import { latestRuns, runsHavePassed } from './verifyRuns';

/** What is unmet before any command has been run, one phrase each. Tasks in `together` are being finished with it. */
export function unmetConditions(backlog: Backlog, task: Task, kind: Actor['kind'], together?: ReadonlySet<string>): string[] {
  const waiting = waitingOf(backlog, task);
  const children = waiting.children.filter((id) => !together?.has(id));
  const dependencies = waiting.dependencies.filter((id) => !together?.has(id));
  return [
    ...unmetCriteria(task, kind).map(
      ({ number, text, checked }) =>
        `criterion #${number} "${shorten(text, 80)}" ${checked ? 'has no evidence' : 'is not checked'}`,
    ),
    ...(children.length > 0 ? [`subtasks are open: ${someOf(children)}`] : []),
    ...(dependencies.length > 0 ? [`dependencies are open: ${nameDependencies(backlog, dependencies)}`] : []),
  ];
}

/** The verify commands that are not on record as having passed. */
export function unmetRuns(backlog: Backlog, task: Task): string[] {
  return latestRuns(backlog, task).flatMap(({ command, run }) =>
    run?.result === 'passed'
      ? []
      : [`the verify command "${shorten(cleanLine(command), 80)}" ${run?.result ?? 'has not been run'}`],
  );
}

/** What marking a task done would pass over, of the review that it is in or would need. */
export function unmetReview(backlog: Backlog, task: Task, actor: Actor): string[] {
  const missing = signOffsOf(backlog, task).flatMap(({ role, by }) => (by === undefined ? role : []));
  return [
    ...(task.state === 'review' && isAuthor(task, 'work', actor) ? ['it is in review, and is your own work'] : []),
    ...(missing.length > 0 ? [`it lacks sign-off as ${missing.join(' and ')}`] : []),
  ];
}

export type Proof = 'proven' | 'overridden' | 'unproven';

/** The `proof` that programs were given before there was `assurance`. It says only that the gate was met, and is shown nowhere. */
export function proofOf(backlog: Pick<Backlog, 'settings'>, task: Task): Proof | undefined {
  if (task.state !== 'done') return undefined;
  const cause = causeOfStatus(task, 'completed', 'approved', 'override');
  if (cause?.kind === 'override') return 'overridden';
  if (!cause || unmetCriteria(task, 'agent').length > 0 || unreviewedEasings(task).length > 0) return 'unproven';
  return (runsHavePassed(backlog, task) ?? task.criteria.length > 0) ? 'proven' : 'unproven';
}
