import * as vscode from 'vscode';
import type { Backlog } from '../../tasks/model/backlog';
import { usualPriority } from '../../tasks/model/priorities';
import { isFinished, type Task } from '../../tasks/model/task';
import { doubtsOf } from '../../tasks/proof/doubts';

// A row's description is the first thing that a narrow sidebar cuts off. A file decoration stays visible at its right edge.

const SCHEME = 'dotbacklog-row';

const DECORATIONS = new Map<string, vscode.FileDecoration>([
  ['critical', { badge: '↑↑', tooltip: 'Critical priority' }],
  ['high', { badge: '↑', tooltip: 'High priority' }],
  ['low', { badge: '↓', tooltip: 'Low priority' }],
  ['finished', { color: new vscode.ThemeColor('descriptionForeground') }],
]);

export function badgeUri(backlog: Backlog, task: Task): vscode.Uri | undefined {
  if (task.state === 'done' && !task.archived && doubtsOf(backlog, task).length > 0) return undefined;
  const name = isFinished(task) || task.archived ? 'finished' : (usualPriority(backlog.settings, task.priority) ?? '');
  return DECORATIONS.has(name) ? vscode.Uri.from({ scheme: SCHEME, path: `/${name}` }) : undefined;
}

export function registerBadges(): vscode.Disposable {
  return vscode.window.registerFileDecorationProvider({
    provideFileDecoration: ({ scheme, path }) => (scheme === SCHEME ? DECORATIONS.get(path.slice(1)) : undefined),
  });
}
