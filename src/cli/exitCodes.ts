import type { ErrorCode } from '../basics/errors';

export const EXIT_CODES: Record<ErrorCode, number> = {
  unexpected: 1,
  io: 1,
  not_found: 2,
  invalid: 3,
  unreadable: 3,
  no_backlog: 4,
  foreign: 4,
  bad_settings: 4,
  held: 5,
  not_holder: 5,
  not_ready: 5,
  gate: 5,
  verify_failed: 5,
  unapproved: 5,
  cycle: 5,
  conflict: 5,
  refused: 5,
  unreachable: 5,
};
