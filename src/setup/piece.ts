import type { EditStep } from '../format/splices';

/** One thing that set-up puts into a file, and can take out again. */
export interface Piece {
  /** From the project folder. */
  file: string;
  add: EditStep[];
  remove: EditStep[];
}

/** The variables by which a run tells our server who its agent is. Some clients pass on only those that the entry names. */
export const RUN_VARIABLES = ['BACKLOG_AGENT', 'BACKLOG_CLAIM', 'BACKLOG_FOLDER', 'BACKLOG_ATTEMPT'];
