import * as vscode from 'vscode';
import { isFinished, type Task } from '../../tasks/model/task';

// A row's description is the first thing that a narrow sidebar cuts off. A file decoration stays visible at its right edge.

const SCHEME = 'dotbacklog-row';

const DECORATIONS = new Map<string, vscode.FileDecoration>([
  ['critical', { badge: '↑↑', tooltip: 'Critical priority' }],
  ['high', { badge: '↑', tooltip: 'High priority' }],
  ['low', { badge: '↓', tooltip: 'Low priority' }],
  ['finished', { color: new vscode.ThemeColor('descriptionForeground') }],
]);

export function badgeUri(task: Task): vscode.Uri | undefined {
  const name = isFinished(task) || task.archived ? 'finished' : (task.priority ?? '');
  return DECORATIONS.has(name) ? vscode.Uri.from({ scheme: SCHEME, path: `/${name}` }) : undefined;
}

export function registerBadges(): vscode.Disposable {
  return vscode.window.registerFileDecorationProvider({
    provideFileDecoration: ({ scheme, path }) => (scheme === SCHEME ? DECORATIONS.get(path.slice(1)) : undefined),
  });
}
