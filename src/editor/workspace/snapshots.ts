import * as vscode from 'vscode';
import { takeSnapshots } from '../../operations/activity/snapshots';
import { isInside, relativePath } from '../../system/disk/paths';
import { logError } from '../feedback';
import type { Backlogs } from './backlogs';

const FILES_REMEMBERED = 2000;

/** Looks in on holders from time to time, and keeps a snapshot for those whose files change with no checkpoint. */
export function keepSnapshots(backlogs: Backlogs, log: vscode.LogOutputChannel): vscode.Disposable {
  const changed = new Map<string, number>();
  let watcher: vscode.FileSystemWatcher | undefined;
  let timer: NodeJS.Timeout | undefined;
  const minutes = (): number => vscode.workspace.getConfiguration('dotbacklog').get('snapshotMinutes', 10);
  const withClaims = (): Backlogs['open'] =>
    minutes() > 0 ? backlogs.open.filter(({ backlog }) => backlog.claims.size > 0) : [];

  const note = ({ fsPath }: vscode.Uri): void => {
    changed.delete(fsPath);
    changed.set(fsPath, Date.now());
    for (const oldest of changed.keys())
      if (changed.size > FILES_REMEMBERED) changed.delete(oldest);
      else break;
  };

  const look = async (): Promise<void> => {
    for (const { live } of withClaims()) {
      const { store } = live;
      const own = [...changed].filter(([file]) => isInside(store.root, file) && !isInside(store.folder, file));
      const seen = new Map(
        own
          .map(([file, time]) => [relativePath(store.root, file), time] as const)
          .filter(([file]) => !/(^|\/)(node_modules|\.git)(\/|$)/.test(file)),
      );
      await takeSnapshots({ store, actor: await live.person() }, await store.read(), { minutes: minutes(), seen });
    }
  };

  const arrange = (): void => {
    const held = withClaims();
    // Git knows what has changed. Only without it are all files watched.
    if (held.some(({ live }) => !live.store.git)) {
      if (!watcher) {
        watcher = vscode.workspace.createFileSystemWatcher('**');
        for (const subscribe of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) subscribe(note);
      }
    } else {
      watcher?.dispose();
      watcher = undefined;
    }
    if (held.length === 0 || timer) return;
    const lookAgain = (): void => {
      timer = undefined;
      arrange();
    };
    timer = setTimeout(
      () =>
        void look()
          .catch((error: unknown) => logError(log, error))
          .then(lookAgain),
      Math.max(1000, Math.min(60_000, minutes() * 30_000)),
    );
  };

  return vscode.Disposable.from(backlogs.afterChange(arrange), vscode.workspace.onDidChangeConfiguration(arrange), {
    dispose() {
      clearTimeout(timer);
      watcher?.dispose();
    },
  });
}
