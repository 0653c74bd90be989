import type * as vscode from 'vscode';
import type { Dialect } from '../../format/dialects/dialect';
import { NotATask } from '../../format/formatError';
import { readTaskText } from '../../format/taskFile';
import { toProblem, toTask } from '../../store/index/indexEntry';
import { isInside, relativePath } from '../../system/disk/paths';
import type { Backlog } from '../../tasks/model/backlog';
import type { Problem, Task } from '../../tasks/model/task';
import type { Backlogs, OpenBacklog } from '../workspace/backlogs';
import type { LiveBacklog } from '../workspace/liveBacklog';

export interface TaskDocument extends OpenBacklog {
  dialect: Dialect;
  file: string;
}

/** The file's backlog and its path in it, if it is inside one. */
export function fileInBacklog(backlogs: Backlogs, uri: vscode.Uri): { live: LiveBacklog; file: string } | undefined {
  const live =
    uri.scheme === 'file'
      ? backlogs.all.find(({ store, isPresent }) => isPresent && isInside(store.folder, uri.fsPath))
      : undefined;
  return live && { live, file: relativePath(live.store.folder, uri.fsPath) };
}

export function taskDocument(backlogs: Backlogs, uri: vscode.Uri): TaskDocument | undefined {
  const { live, file = '' } = fileInBacklog(backlogs, uri) ?? {};
  const dialect = live?.store.dialect;
  return live?.backlog && dialect?.isTaskFile(file) && !/(^|\/)\./.test(file)
    ? { live, backlog: live.backlog, dialect, file }
    : undefined;
}

/** The backlog as it would be if this text were saved. */
export function withText(
  { backlog, dialect, file }: TaskDocument,
  text: string,
): { backlog: Backlog; task?: Task; problem?: Problem } {
  try {
    const task = toTask(dialect, file, readTaskText(dialect, file, text));
    const graph = backlog.graph.with(new Map([[file, task]]));
    return { backlog: { ...backlog, graph }, task };
  } catch (error) {
    return error instanceof NotATask ? { backlog } : { backlog, problem: toProblem(dialect, file, undefined, error) };
  }
}
