import * as vscode from 'vscode';
import { preferGitAt } from '../../system/processes/gitProgram';

/** Uses the git that the editor does. Only the user's own setting counts: a workspace's could name any program. */
export function followGitPath(): vscode.Disposable {
  const apply = (): void => {
    const typed = vscode.workspace.getConfiguration('git').inspect<unknown>('path')?.globalValue;
    preferGitAt([typed].flat().filter((each) => typeof each === 'string'));
  };
  apply();
  return vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('git.path') && apply());
}
