import * as vscode from 'vscode';
import { plural, shorten } from '../basics/text';
import { STATES } from '../tasks/model/task';
import { heldTasks, progressOf } from '../tasks/status/progress';
import { STATE_LOOKS } from '../webview/looks';
import { escapeMarkdown, markdown } from './escapeUi';
import type { Backlogs } from './workspace/backlogs';

const HOLDERS_SHOWN = 10;

function render(item: vscode.StatusBarItem, backlogs: Backlogs): void {
  const { open } = backlogs;
  if (open.length === 0 || !vscode.workspace.getConfiguration('dotbacklog').get('statusBar')) return item.hide();
  const { done, total, percent, byState } = progressOf(open.flatMap(({ backlog }) => backlog.graph.tasks));
  const held = open.flatMap(({ backlog }) => heldTasks(backlog));
  const progress = `${done} of ${total} done (${percent}%)`;

  item.text = `$(checklist) ${done}/${total} (${percent}%)${held.length > 0 ? ` $(play-circle) ${held.length}` : ''}`;
  item.accessibilityInformation = { label: `Backlog: ${progress}, ${plural(held.length, 'active claim')}` };
  const states = STATES.filter((state) => byState[state] > 0).map((state) => {
    const { icon, label } = STATE_LOOKS[state];
    return `$(${icon}) ${label}: ${byState[state]}${state === 'draft' || state === 'cancelled' ? ' (not counted)' : ''}`;
  });
  const folders = open.map(({ live, backlog }) => {
    const own = progressOf(backlog.graph.tasks);
    return `$(root-folder) ${escapeMarkdown(live.folder.name)}: ${own.done} of ${own.total}`;
  });
  const holders = held
    .slice(0, HOLDERS_SHOWN)
    .map(({ task, hold }) => `$(person) ${escapeMarkdown(`${hold.name}: ${task.id} ${shorten(task.title, 60)}`)}`);
  item.tooltip = markdown(
    `**Backlog: ${progress}**`,
    backlogs.several && folders.join('  \n'),
    states.join('  \n'),
    [...holders, ...(held.length > HOLDERS_SHOWN ? [`and ${held.length - HOLDERS_SHOWN} more`] : [])].join('  \n'),
    'Click to go to a task',
  );
  item.show();
}

export function createStatusBar(backlogs: Backlogs): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('progress', vscode.StatusBarAlignment.Left, 10);
  item.name = 'Backlog Progress';
  item.command = 'dotbacklog.goToTask';
  return vscode.Disposable.from(
    item,
    backlogs.afterChange(() => render(item, backlogs)),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration('dotbacklog.statusBar') && render(item, backlogs),
    ),
  );
}
