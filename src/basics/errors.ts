export type ErrorCode =
  | 'not_found'
  | 'invalid'
  | 'no_backlog'
  | 'foreign'
  | 'bad_settings'
  | 'unreadable'
  | 'held'
  | 'not_holder'
  | 'not_ready'
  | 'gate'
  | 'verify_failed'
  | 'unapproved'
  | 'cycle'
  | 'conflict'
  | 'refused'
  | 'unreachable'
  | 'io'
  | 'unexpected';

/** A refusal that the caller can act on. Nothing has been written when one is thrown. */
export class BacklogError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    /** The tool call that gets an agent further. People see only the message. */
    readonly nextCall?: string,
  ) {
    super(message);
    this.name = 'BacklogError';
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
