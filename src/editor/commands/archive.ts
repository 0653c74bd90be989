import * as vscode from 'vscode';
import { ago } from '../../basics/durations';
import { plural } from '../../basics/text';
import { archiveTasks, deleteTasks, restoreTasks } from '../../operations/editing/archive';
import { undoLastChange } from '../../operations/editing/undo';
import { nameTasks, type Session } from '../../operations/session';
import { CannotUndo } from '../../store/localState/undo';
import type { Task } from '../../tasks/model/task';
import { escapeUi } from '../escapeUi';
import { confirmQuietly, offerUndo, showError, tell } from '../feedback';
import { chooseBacklog, chooseTasks } from './asking/chooseTasks';
import type { Commands, Invocation } from './command';

/** Nothing asks "are you sure": both can be taken back, and the message says how. */
function removal(title: string, done: string, remove: (session: Session, ids: string[]) => Promise<Task[]>): Commands[string] {
  return async (invocation) => {
    const targets = await chooseTasks(invocation, { title });
    if (!targets) return;
    const { live, tasks, ids } = targets;
    const subtasks = (await live.act([], (session) => remove(session, ids))).length - tasks.length;
    offerUndo(live, `${done} ${nameTasks(tasks)}${subtasks > 0 ? ` and ${plural(subtasks, 'subtask')}` : ''}.`);
  };
}

async function restorePicked(invocation: Invocation): Promise<Task[] | undefined> {
  const open = await chooseBacklog(invocation);
  if (!open) return undefined;
  const { live, backlog } = open;
  const items = [
    ...(await live.store.deleted()).map((task) => ({
      task,
      ids: [],
      deleted: [task],
      description: `deleted ${ago(task.deletedAt, Date.now())}`,
    })),
    ...backlog.graph.tasks
      .filter((task) => task.archived)
      .map((task) => ({ task, ids: [task.id], deleted: [], description: 'archived' })),
  ].map((item) => ({ ...item, label: escapeUi(`${item.task.id} ${item.task.title}`) }));
  if (items.length === 0) return void tell('No task is archived or deleted.');
  const chosen = await vscode.window.showQuickPick(items, {
    title: 'Restore Tasks',
    placeHolder: 'Tick the tasks to bring back',
    canPickMany: true,
  });
  if (!chosen?.length) return undefined;
  return live.act([], (session) =>
    restoreTasks(
      session,
      chosen.flatMap(({ ids }) => ids),
      chosen.flatMap(({ deleted }) => deleted),
    ),
  );
}

async function restoreGiven(invocation: Invocation): Promise<Task[] | undefined> {
  const targets = await chooseTasks(invocation, { title: 'Restore' });
  return targets?.live.act([], (session) => restoreTasks(session, targets.ids));
}

export const archiveCommands: Commands = {
  archive: removal('Archive Task', 'Archived', archiveTasks),
  delete: removal('Delete Task', 'Deleted', deleteTasks),

  async restore(invocation) {
    const given = invocation.id !== undefined || invocation.nodes.some((node) => node.kind === 'task' && node.task.archived);
    const restored = await (given ? restoreGiven(invocation) : restorePicked(invocation));
    if (restored) confirmQuietly(`Restored ${nameTasks(restored)}`);
  },

  async undo(invocation) {
    const live = (await chooseBacklog(invocation))?.live;
    try {
      if (live) confirmQuietly(`Undone: ${await live.act([], undoLastChange)}`);
    } catch (error) {
      if (!(error instanceof CannotUndo) || !live) throw error;
      const { changes } = live;
      void vscode.window.showWarningMessage(escapeUi(error.message), 'Let It Stand').then(async (choice) => {
        if (!choice || live.changes !== changes) return;
        await live
          .act([], (session) => undoLastChange(session, { skip: true }))
          .catch((failure) => showError(invocation.log, failure));
        confirmQuietly('Undo now takes back the change before that one');
      });
    }
  },
};
