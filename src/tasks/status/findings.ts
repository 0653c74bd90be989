import { timestamp } from '../../basics/dates';
import { nearest } from '../../basics/didYouMean';
import { shorten } from '../../basics/text';
import { holdOn, isFromFuture } from '../claims/claims';
import type { Backlog } from '../model/backlog';
import { otherCopyOf } from '../model/copies';
import { cyclesIn } from '../model/cycles';
import { LIMITS, megabytes } from '../model/limits';
import { type Settings, stateOf } from '../model/settings';
import { type Fields, isFinished, type Problem, type Task } from '../model/task';
import { proofOf } from '../proof/gate';
import { describeGuess, isConflicted } from './problems';

export type FindingKind =
  | 'unreadable'
  | 'conflict'
  | 'unclosed'
  | 'unknown-setting'
  | 'guessed-status'
  | 'duplicate-id'
  | 'two-copies'
  | 'unknown-status'
  | 'unclear-value'
  | 'dangling-reference'
  | 'cycle'
  | 'too-deep'
  | 'lapsed-claim'
  | 'future-claim'
  | 'full'
  | 'unproven';

export interface Fix {
  title: string;
  fields: Partial<Fields>;
}

/** Something that is wrong in a backlog. An error keeps work from going on; a note is only worth knowing. */
export interface Finding {
  kind: FindingKind;
  severity: 'error' | 'warning' | 'note';
  file: string;
  id: string | undefined;
  message: string;
  line?: number | undefined;
  field?: keyof Fields | 'id';
  /** Changes to this task that would each settle it. */
  fixes?: () => Fix[];
}

/** A note is listed for programs only. People see a done task's assurance instead. */
export const isWorthShowing = ({ severity }: Finding): boolean => severity !== 'note';

type Found = Omit<Finding, 'file' | 'id'>;

function danglingReferences({ graph, unreadable }: Backlog, task: Task): Found[] {
  if (task.dependencies.every((id) => graph.get(id)) && (!task.parent || graph.get(task.parent))) return [];
  const references = [
    ...task.dependencies.map((id) => ['dependencies', id] as const),
    ...(task.parent ? [['parent', task.parent] as const] : []),
  ];
  return references.flatMap(([field, id]) => {
    if (graph.get(id) || unreadable.some((problem) => problem.id === id)) return [];
    const replace = (other: string | undefined): Partial<Fields> =>
      field === 'parent'
        ? { parent: other }
        : { dependencies: [...new Set(task.dependencies.flatMap((each) => (each === id ? (other ?? []) : each)))] };
    const fixes = (): Fix[] => [
      { title: `Remove ${id}`, fields: replace(undefined) },
      ...nearest(
        id,
        graph.tasks.flatMap((each) => (each === task ? [] : each.id)),
      ).map((other) => ({ title: `Change to ${other} ${shorten(graph.get(other)?.title ?? '', 40)}`, fields: replace(other) })),
    ];
    const message = field === 'parent' ? `its parent ${id} is missing` : `depends on ${id}, which is missing`;
    return [
      {
        kind: 'dangling-reference',
        severity: field === 'parent' || isFinished(task) || task.state === 'draft' ? 'warning' : 'error',
        message,
        field,
        fixes,
      },
    ];
  });
}

function loops({ graph }: Backlog, task: Task): Found[] {
  if (graph.isDetached(task)) {
    const chain = [task.id];
    for (
      let id = task.parent;
      id !== undefined && chain.length <= LIMITS.nesting && chain.indexOf(task.id, 1) === -1;
      id = graph.get(id)?.parent
    )
      chain.push(id);
    const fixes = (): Fix[] => [{ title: `Remove the parent ${task.parent}`, fields: { parent: undefined } }];
    return chain.at(-1) === task.id
      ? [{ kind: 'cycle', severity: 'error', field: 'parent', message: `is its own ancestor: ${chain.join(' -> ')}`, fixes }]
      : [
          {
            kind: 'too-deep',
            severity: 'error',
            field: 'parent',
            message: `is nested more than ${LIMITS.nesting} levels deep`,
            fixes,
          },
        ];
  }
  return (cyclesIn(graph).get(task) ?? []).map(({ ids, dependency }) => ({
    kind: 'cycle',
    severity: ids.some((id) => isFinished(graph.get(id) ?? task)) ? 'warning' : 'error',
    field: 'dependencies',
    message: `waits for itself: ${shorten(ids.join(' -> '), 300)}`,
    fixes: () => [
      { title: `Remove ${dependency}`, fields: { dependencies: task.dependencies.filter((id) => id !== dependency) } },
    ],
  }));
}

function unclearValues({ settings }: Backlog, task: Task): Found[] {
  if (task.unclearValues.length === 0 && settings.statuses.has(task.status)) return [];
  const statuses = [...settings.statuses.keys()];
  const statusFixes = (): Fix[] =>
    [...new Set([...nearest(task.status, statuses), ...statuses])].map((status) => ({
      title: `Change to ${status}`,
      fields: { status },
    }));
  return [
    ...(stateOf(settings, task.status)
      ? []
      : [
          {
            kind: 'unknown-status',
            severity: 'error',
            field: 'status',
            message: `unknown status "${shorten(task.status, 40)}"`,
            fixes: statusFixes,
          } as const,
        ]),
    ...task.unclearValues.map(({ field, message, readings, harmless }) => ({
      ...({ kind: 'unclear-value', severity: harmless ? 'warning' : 'error', field, message } as const),
      fixes: () => readings.map((value) => ({ title: `Change to ${value}`, fields: { [field]: value } })),
    })),
  ];
}

/** What is wrong with a task whose file could be read. */
export function flawsOf(backlog: Backlog, task: Task): Finding[] {
  if (isConflicted(backlog, task))
    return [{ kind: 'conflict', severity: 'error', message: 'merge conflict', file: task.file, id: task.id }];
  if (task.archived) return [];
  const copy = otherCopyOf(backlog.graph, task);
  const twin = backlog.graph.withId(task.id).find((other) => other !== task);
  const found: Found[] = [
    ...(copy ? [{ kind: 'two-copies', severity: 'error', message: `is also in ${copy.file}` } as const] : []),
    ...(twin && !copy
      ? [{ kind: 'duplicate-id', severity: 'error', field: 'id', message: `same id as ${twin.file}` } as const]
      : []),
    ...(task.full
      ? [
          {
            kind: 'full',
            severity: isFinished(task) ? 'warning' : 'error',
            message: `its file is at the limit of ${megabytes(LIMITS.fileBytes)}`,
          } as const,
        ]
      : []),
    ...unclearValues(backlog, task),
    ...danglingReferences(backlog, task),
    ...loops(backlog, task),
  ];
  return found.map((each) => ({ ...each, file: task.file, id: task.id }));
}

export function findingOfProblem({ file, id, line, message, conflict }: Problem): Finding {
  return { kind: conflict ? 'conflict' : 'unreadable', severity: 'error', file, id, line, message };
}

export function findingsInSettings(settings: Settings): Finding[] {
  const guess = describeGuess(settings);
  const warning = (kind: FindingKind, problem: Problem): Finding => ({ ...findingOfProblem(problem), kind, severity: 'warning' });
  return [
    ...settings.unknownKeys.map((problem) => warning('unknown-setting', problem)),
    ...(guess === undefined ? [] : [warning('guessed-status', { file: 'config.yml', message: guess })]),
  ];
}

/** Everything, files that cannot be read first. */
export function findingsOf(backlog: Backlog): Finding[] {
  const ofWork = (task: Task): Finding[] => {
    const hold = holdOn(backlog, task);
    const place = { file: task.file, id: task.id };
    if (hold?.claim && isFromFuture(backlog, hold.claim)) {
      const message = `${hold.name}'s claim is dated ${timestamp(hold.claim.renewedAt)}, in the future${hold.lapsed ? ', and has lapsed' : ''}`;
      return [{ kind: 'future-claim', severity: 'warning', message, ...place }];
    }
    if (hold?.lapsed)
      return [{ kind: 'lapsed-claim', severity: 'warning', message: `${hold.name}'s claim has lapsed`, ...place }];
    return !task.archived && proofOf(backlog, task) === 'unproven'
      ? [{ kind: 'unproven', severity: 'note', message: 'done with no record of evidence', ...place }]
      : [];
  };
  return [
    ...backlog.unreadable.map(findingOfProblem),
    ...findingsInSettings(backlog.settings),
    ...backlog.graph.tasks.flatMap((task) => [...flawsOf(backlog, task), ...ofWork(task)]),
  ];
}
