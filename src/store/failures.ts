import { BacklogError, messageOf } from '../basics/errors';
import { FormatError } from '../format/formatError';
import { canWrite, errorCode } from '../system/disk/files';
import { GitError } from '../system/git/gitError';
import { describeProblem } from '../tasks/model/backlog';
import { StaleLedger } from './claims/remoteLedger';
import { placesOf } from './places';
import { ChangedUnderneath } from './writing/commit';

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EROFS: 'the file system is read-only',
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
};

export function causeOf(error: unknown): string {
  const cause = CAUSES[errorCode(error) ?? ''];
  return cause ? `${cause} (${messageOf(error)})` : messageOf(error);
}

/** Puts a failure of the disk or of git into words. Anything else is a defect, and passes through. */
export function asRefusal(error: unknown, action: string): unknown {
  if (error instanceof ChangedUnderneath) return new BacklogError('conflict', `${error.message} Try again.`);
  if (error instanceof StaleLedger) return new BacklogError('conflict', 'The claims on the git remote kept changing. Try again.');
  if (error instanceof GitError) return new BacklogError('io', `Could not ${action}: ${error.message}`);
  if (error instanceof BacklogError || errorCode(error) === undefined) return error;
  return new BacklogError('io', `Could not ${action}: ${causeOf(error)}.`);
}

/** Turns a complaint about a file's content into a refusal that names the file. */
export function explained<Result>(file: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new BacklogError('invalid', describeProblem({ file, message: error.message, line: error.line }));
  }
}

/** The project can be written and its git folder cannot. That is how Codex's sandbox leaves them. */
export function sandboxRefusal(error: unknown, folder: string): BacklogError | undefined {
  if (errorCode(error) !== 'EROFS' && !(errorCode(error) === 'EPERM' && process.env['CODEX_SANDBOX'])) return undefined;
  const { state, git } = placesOf(folder);
  if (!git || !canWrite(folder) || canWrite(git.commonDir)) return undefined;
  return new BacklogError(
    'io',
    `Could not write the backlog: its claims are kept in the git folder, which is read-only here, as it is in Codex's sandbox. Use the backlog_* tools, which run outside the sandbox ("dotbacklog setup codex" adds them), or start Codex with --add-dir "${state}".`,
  );
}

/** For a `catch`, where the work can go on without git's answer. The user is told, and any other error passes through. */
export function warnOfGit(to: { warn(message: string): void }, action: string): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof GitError)) throw error;
    to.warn(`Git failed, so Dotbacklog could not ${action}: ${error.message}.`);
    return undefined;
  };
}
