import { didYouMean } from '../../basics/didYouMean';
import { BacklogError } from '../../basics/errors';
import { shorten } from '../../basics/text';
import type { Documents } from './documents';
import type { TaskGraph } from './graph';
import { normalizeId, referencedId } from './ids';
import type { Settings } from './settings';
import type { Actor, Problem, State, Task } from './task';

/** A checkout in which work is done. */
export interface Checkout {
  /** The project folder, with links resolved. Empty for another clone. */
  root: string;
  branch?: string | undefined;
  /** Git's name for the worktree. Empty for the main checkout. */
  worktree?: string | undefined;
}

/** That a task was finished, blocked or sent to review somewhere, which other checkouts must know before they merge it. */
export interface UnmergedWork extends Checkout {
  status: string;
  state: State;
  /** That of the activity entry. */
  time: string;
  by: string;
  file: string;
  /** When the task was created, which tells it from a namesake. */
  created?: string | undefined;
  reason?: string | undefined;
}

/** Where a checkout stood. Outside git, only `files` can be known. */
export interface TreeState {
  branch?: string | undefined;
  commit?: string | undefined;
  /** Those that differ from the commit, or the first of them. */
  files: string[];
  moreFiles?: number | undefined;
}

/** What the editor saw of a holder's files, when no checkpoint came. It is kept outside the project. */
export interface Snapshot extends TreeState {
  time: string;
  holder: string;
}

export const SYNC_TROUBLES = ['conflict', 'missing', 'failed'] as const;

/** What a row needs to know of the last sync. */
export interface SyncMark {
  /** The task's `printOf`, if nothing was left to do. */
  print?: string | undefined;
  trouble?: (typeof SYNC_TROUBLES)[number] | undefined;
  detail?: string | undefined;
  url?: string | undefined;
}

/** The verify commands that a person has allowed on this machine. */
export interface Approvals {
  /** Exact texts. */
  commands: readonly string[];
  /** As they were typed, ending in `*`. They are kept apart, so that a `*` in a task's own command never widens its approval. */
  prefixes: readonly string[];
  /** Those of either kind that were approved with --person. */
  withPersonFlag: readonly string[];
}

/** What a task asks of whoever finishes it. */
export interface Requirements {
  criteria: string[];
  verify: string[];
  review: boolean;
  /** The settings that make done harder to reach, as they are typed. */
  checks?: string[] | undefined;
}

/** How a run has the work completed, whatever the settings say. */
export interface RunRules {
  /** A person started it with --allow-verify. */
  allowsVerify: boolean;
  challenge: boolean;
  review: boolean;
}

export interface Claim extends Checkout {
  /** As they were when the claim was made. */
  terms?: Requirements | undefined;
  holder: Actor;
  token: string;
  since: number;
  renewedAt: number;
  /** Names that held the task before. If the holder's is among them, the name no longer identifies the holder. */
  earlier: string[];
  /** The holder's name has claimed another task meanwhile, so a call under that name may not be the holder's. */
  namesakes?: boolean | undefined;
  /** Whom the task was assigned to before, and goes back to on release. */
  assignees?: string[] | undefined;
  /** The unattended run that made the claim. */
  run?: string | undefined;
  runRules?: RunRules | undefined;
}

/** One backlog at one moment. Every rule is a pure function of it. */
export interface Backlog {
  graph: TaskGraph;
  documents: Documents;
  settings: Settings;
  approvals: Approvals;
  snapshots: ReadonlyMap<string, Snapshot>;
  /** By the name of the link. */
  syncMarks: ReadonlyMap<string, SyncMark>;
  claims: ReadonlyMap<string, Claim>;
  /** When each task's latest claim ended. Another checkout's file may still show it in progress. */
  ended: ReadonlyMap<string, number>;
  /** For tasks whose files here are still open. */
  unmerged: ReadonlyMap<string, UnmergedWork>;
  here: Checkout;
  /** Files that could not be read as tasks. */
  unreadable: readonly Problem[];
  now: number;
}

export function describeProblem(problem: Problem): string {
  return `${problem.file}${problem.line === undefined ? '' : `, line ${problem.line}`}: ${problem.message}`;
}

/** The id that typed text means in this backlog, whether or not there is such a task. */
export function idMeant({ graph, settings }: Backlog, typed: string): string {
  const literal = normalizeId(settings.ids, typed);
  return graph.get(literal) ? literal : referencedId(settings.ids, typed);
}

export function requireTask(backlog: Backlog, typedId: string): Task {
  const { graph, unreadable } = backlog;
  const id = idMeant(backlog, typedId);
  const [task, ...others] = graph.withId(id);
  if (task && others.length > 0) {
    const files = [task, ...others].map(({ file }) => file).join(' and ');
    throw new BacklogError(
      'conflict',
      `${id} is the id of several files: ${files}. The doctor command can renumber one of them.`,
    );
  }
  if (task) return task;
  const problem = unreadable.find((candidate) => candidate.id === id);
  if (problem)
    throw new BacklogError(
      'unreadable',
      `${id} cannot be read. ${describeProblem(problem)}${problem.conflict ? ' The doctor command can merge it.' : ''}`,
    );
  const describe = (near: string): string => `${near} (${shorten(graph.get(near)?.title ?? '', 40)})`;
  const titled = graph.tasks.find(({ title }) => typedId.length > 2 && title.toLowerCase().includes(typedId.toLowerCase()));
  const hint = titled
    ? ` Did you mean ${describe(titled.id)}?`
    : didYouMean(id, graph.tasks.map((each) => each.id).reverse(), describe);
  throw new BacklogError('not_found', `There is no task ${shorten(id, 60)}.${hint}`, 'Call backlog_list to find the id.');
}
