import * as z from 'zod';
import type { Launch } from '../../setup/launch';
import type { Usage } from '../../tasks/activity/usage';
import type { Grants } from './grants';

// What a run has to know of an agent's command line: how to start it with the least rights, and how to read what it prints.

export interface StartRequest {
  /** Our MCP server. It finds the agent's name and claim by itself. */
  server: Launch;
  /** A reviewer gets no way to edit or to run commands. */
  mayEdit: boolean;
  grants: Grants;
  /** A private folder for files that the agent needs or writes. */
  folder: string;
  /** How long one call to the server may take, since completing runs the verify commands. */
  seconds: number;
}

export interface AgentStart {
  args: string[];
  /** These come after the user's own. */
  lastArgs?: string[];
  env?: Record<string, string>;
  /** Printed in place of `env`, where that also holds the user's own settings, and so perhaps their keys. */
  printedEnv?: Record<string, string>;
}

export interface Denial {
  tool: string;
  command?: string | undefined;
  file?: string | undefined;
}

export interface AgentError {
  message: string;
  status?: number | undefined;
  /** When a limit ends, in milliseconds. */
  resetsAt?: number | undefined;
}

export interface AgentReport {
  usage: Usage | undefined;
  /** What ended the session, if it did not end by itself. */
  error: AgentError | undefined;
  denied: Denial[];
}

export interface AgentCli {
  label: string;
  /** Its package on npm. */
  package: string;
  /** What to do about a bad login. */
  login: string;
  reportsCost: boolean;
  start(request: StartRequest): AgentStart;
  /** `events` are the lines of its standard output that are JSON. */
  read(events: readonly unknown[], folder: string): AgentReport;
}

export const SERVER = 'dotbacklog';

/** The events of one shape. Output changes from version to version, so any other is passed over. */
export function eventsLike<Event>(events: readonly unknown[], shape: z.ZodType<Event>): Event[] {
  return events.flatMap((event) => shape.safeParse(event).data ?? []);
}

export const COUNT = z.number().catch(0);
const TEXT = z.string().optional();
/** What a tool was asked to run or to edit, under any of the agents' names for it. */
export const TOOL_INPUT = z
  .object({ command: TEXT, file_path: TEXT, filePath: TEXT, path: TEXT })
  .catch({})
  .transform((input): Omit<Denial, 'tool'> => ({
    command: input.command,
    file: input.file_path ?? input.filePath ?? input.path,
  }));
