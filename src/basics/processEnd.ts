export const PROCESS_RESULTS = ['passed', 'failed', 'timed out', 'cancelled'] as const;

/** How a program ended. */
export interface ProcessEnd {
  result: (typeof PROCESS_RESULTS)[number];
  /** Absent if it was ended by a signal. */
  exitCode: number | undefined;
  seconds: number;
}
