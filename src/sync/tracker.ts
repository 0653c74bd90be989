import type { Box } from '../format/body/checklist';
import type { IssueLink } from '../tasks/model/issueLinks';
import type { TrackerSettings } from '../tasks/model/settings';
import type { State } from '../tasks/model/task';
import type { Http } from './http';

// What the engine needs of a tracker. Another tracker joins by implementing this, and being listed in `connect.ts`.

export interface RemoteStatus {
  name: string;
  /** What it means unless the settings say otherwise. */
  state: State;
}

/** With people and priorities as the tracker names them, and text as Markdown. */
export interface IssueFields {
  title: string;
  description: string;
  criteria: Box[];
  status: RemoteStatus;
  assignee: string[];
  labels: string[];
  priority: string | undefined;
}

export interface Issue extends Omit<IssueLink, 'tracker'> {
  url: string;
  fields: IssueFields;
  /** Changes whenever a comment may have. */
  stamp: string;
  /** The one that it was created with, if we created it. */
  mark: string | undefined;
}

export interface RemoteComment {
  author: string;
  time: string;
  text: string;
}

export type Changes = Partial<Omit<IssueFields, 'status'>>;

export interface Adapter<Own extends Issue = Issue> {
  /** Says who we are to it, and what may stand in the way. */
  check(): Promise<{ account: string; warnings: string[] }>;
  /** The id that a typed key, number or address means. */
  idOf(typed: string): string;
  /** Throws `Missing` if it is gone, or out of our sight. */
  read(id: string): Promise<Own>;
  /** As many of these as are cheap to read together. The others are read one by one. */
  readMany(ids: readonly string[]): Promise<Own[]>;
  /** Ids alone, because a search may lag behind. An empty query finds the open issues. */
  search(query: string): Promise<string[]>;
  /** Every issue created since then, the very newest too, for their marks. */
  recent(since: number): Promise<Own[]>;
  create(fields: Omit<IssueFields, 'status'>, mark: string): Promise<string>;
  update(issue: Own, changes: Changes): Promise<void>;
  /** The statuses that it can be given now, each with the way to do that. */
  moves(issue: Own): Promise<{ status: RemoteStatus; make(): Promise<void> }[]>;
  comments(issue: Own): Promise<RemoteComment[]>;
  addComment(issue: Own, text: string): Promise<void>;
}

export interface Credential {
  token: string;
  user?: string | undefined;
}

export interface TrackerKind {
  name: string;
  label: string;
  defaultUrl?: string;
  /** What `project` looks like. */
  project: { pattern: RegExp; example: string };
  /** The variables that have the credential, and the address that it is for. */
  variables: { token: string[]; url: string; user?: string };
  headers(credential: Credential): Record<string, string>;
  writeGapMs: number;
  /** For each state that it may lack, those that will do, best first. */
  standIns: Partial<Record<State, State[]>>;
  /** Its names for our priorities, unless the settings have others. */
  priorities: Record<string, string>;
  /** What the tracker makes of a text or a label. Two that it makes the same of are equal. */
  normal: Record<'text' | 'label', (typed: string) => string>;
  /** The priority that it gives an issue which has none. */
  usualPriority?: string;
  /** Whether an issue has one assignee at most. */
  soleAssignee: boolean;
  open(http: Http, settings: TrackerSettings): Adapter;
}

/** Never a reason to touch the task: the issue may only be out of sight. */
export class Missing extends Error {}
