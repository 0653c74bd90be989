import type { ShellName } from '../../basics/shellNames';
import { type IdStyle, NATIVE_IDS } from './ids';
import { squeeze, stateMeant } from './synonyms';
import { PRIORITIES, STATES, type Problem, type State } from './task';

/** One tracker, as the settings describe it. The maps go from the tracker's name for a thing to ours. */
export interface TrackerSettings {
  name: string;
  project: string;
  url: string | undefined;
  issueType: string | undefined;
  statuses: [string, string][];
  priorities: [string, string][];
  people: [string, string][];
}

export const LEAST_ASSURANCES = ['reported', 'verified', 'reviewed'] as const;

/** The agents that a run can start by name. */
export const AGENT_NAMES = ['claude', 'codex', 'copilot', 'gemini', 'opencode'] as const;
export type AgentName = (typeof AGENT_NAMES)[number];

export interface Settings {
  dialect: string | undefined;
  ids: IdStyle;
  /** Every status with the state it stands for, in the order of the states. A state's first status is the one it is given. */
  statuses: ReadonlyMap<string, State>;
  /** Those of another tool's statuses whose state is told only by their place in its list. */
  guessedStatuses: readonly string[];
  /** Highest first, as they are written. */
  priorities: readonly string[];
  types: readonly string[];
  /** What every new task must meet, besides its own criteria. */
  definitionOfDone: readonly string[];
  claimMinutes: number;
  review: boolean;
  /** An agent's work that falls short of this goes to review. */
  assurance: (typeof LEAST_ASSURANCES)[number];
  /** Every completion is challenged. */
  challenge: boolean;
  verify: readonly string[];
  verifyMinutes: number;
  /** For verify commands and --prepare. A name and never a path: anyone may have written the settings. */
  shell: ShellName;
  agentsMayReview: boolean;
  /** Each role with the names that may sign as it. No names means anyone. */
  signOffs: readonly { role: string; names: readonly string[] }[];
  approvePlan: boolean;
  /** Every task that an agent creates is a draft. */
  agentsPropose: boolean;
  /** Labels, each with the agent that a run gives such tasks to. Never a command: anyone may have written the settings. */
  runWith: readonly (readonly [string, AgentName])[];
  /** The git remote through which clones share claims. */
  claimsRemote: string | undefined;
  autoCommit: boolean;
  trackers: readonly TrackerSettings[];
  /** Misspelled, or meant for a later version. They are reported and otherwise ignored. */
  unknownKeys: readonly Problem[];
}

export const DEFAULT_SETTINGS: Settings = {
  dialect: undefined,
  ids: NATIVE_IDS,
  statuses: new Map(STATES.map((state) => [state, state])),
  guessedStatuses: [],
  priorities: PRIORITIES,
  types: ['epic', 'story', 'task', 'bug', 'chore', 'spike'],
  definitionOfDone: [],
  claimMinutes: 120,
  review: false,
  assurance: 'reported',
  challenge: false,
  verify: [],
  verifyMinutes: 10,
  shell: 'auto',
  agentsMayReview: false,
  signOffs: [],
  approvePlan: false,
  agentsPropose: false,
  runWith: [],
  claimsRemote: undefined,
  autoCommit: false,
  trackers: [],
  unknownKeys: [],
};

export function inOrderOfStates(statuses: Iterable<readonly [string, State]>): Map<string, State> {
  return new Map([...statuses].sort(([, a], [, b]) => STATES.indexOf(a) - STATES.indexOf(b)));
}

/** Finds `in-progress` for `In Progress` or `in_progress`. */
export function matchStatus<Name extends string>(names: Iterable<Name>, typed: string): Name | undefined {
  const all = [...names];
  return all.find((name) => name === typed) ?? all.find((name) => squeeze(name) === squeeze(typed));
}

export function statusFor({ statuses }: Settings, state: State): string {
  return [...statuses].find(([, each]) => each === state)?.[0] ?? state;
}

/** The status of this backlog that typed text means: by its name, or else by a common word for its state, such as `WIP`. */
export function statusMeant(settings: Settings, typed: string): string | undefined {
  if (settings.statuses.has(typed)) return typed;
  const state = stateMeant(typed);
  return matchStatus(settings.statuses.keys(), typed) ?? (state && statusFor(settings, state));
}

export function stateOf(settings: Settings, status: string): State | undefined {
  return settings.statuses.get(statusMeant(settings, status) ?? '');
}

/** The status under which a task is grouped and found: the settings' spelling of it, or else its own. */
export function shownStatus(settings: Settings, status: string): string {
  return statusMeant(settings, status) ?? status;
}
