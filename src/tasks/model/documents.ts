import type { Template } from '../planning/templates';
import { compareIds } from './ids';

// What a backlog holds besides tasks. Each is one file, whose path inside the backlog folder is `file`.

export interface Mission {
  document: 'mission';
  file: string;
  goal: string;
  criteria: string[];
  constraints: string[];
}

export const NOTE_KINDS = ['decision', 'learning', 'context'] as const;

export interface Note {
  document: 'note';
  file: string;
  /** What it is viewed by. */
  id: string;
  kind: (typeof NOTE_KINDS)[number];
  title: string;
  text: string;
  /** The part of the text to quote where there is little room. */
  gist: string;
  time: string | undefined;
  by: string | undefined;
  /** The tasks that it is about. */
  tasks: string[];
  /** Of a decision: `accepted`, `superseded` and the like. */
  status: string | undefined;
}

export interface Milestone {
  document: 'milestone';
  /** Absent for a name that tasks give, and that has no file. */
  file: string | undefined;
  id: string;
  title: string;
  due: string | undefined;
  goal: string;
  archived: boolean;
}

export interface Sprint {
  document: 'sprint';
  file: string;
  id: string;
  title: string;
  goal: string;
  /** Its first and last day, as planned. */
  start: string | undefined;
  end: string | undefined;
  /** In points. */
  capacity: number | undefined;
  startedAt: string | undefined;
  completedAt: string | undefined;
}

export type Document = Mission | Note | Template | Milestone | Sprint;

export interface Documents {
  mission: Mission | undefined;
  notes: Note[];
  templates: Template[];
  milestones: Milestone[];
  sprints: Sprint[];
}

export function sortDocuments(all: readonly Document[]): Documents {
  return {
    mission: all.find((each) => each.document === 'mission'),
    notes: all.filter((each) => each.document === 'note'),
    templates: all.filter((each) => each.document === 'template'),
    milestones: all.filter((each) => each.document === 'milestone').sort((a, b) => compareIds(a.id, b.id)),
    sprints: all.filter((each) => each.document === 'sprint').sort((a, b) => compareIds(a.id, b.id)),
  };
}
