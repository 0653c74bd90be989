import { existsSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { BacklogError } from '../../basics/errors';
import { isFolder } from '../../system/disk/files';
import { isInside, realPath } from '../../system/disk/paths';

/** Opens `path`, `path:12`, `path:12-40` or `path#L12-L40`, as long as it is in the project. */
export async function openCodeReference(root: string, reference: string): Promise<void> {
  const [, name = '', first, last = first] = /^(.*?)(?:(?::|#L)(\d+)(?::\d+)?(?:-L?(\d+))?)?$/s.exec(reference) ?? [];
  const file = path.resolve(root, name.replaceAll('\\', '/'));
  if (!isInside(root, file) || !isInside(realPath(root), existsSync(file) ? realPath(file) : realPath(root))) {
    throw new BacklogError('refused', `${name} is outside the project.`);
  }
  if (!existsSync(file)) throw new BacklogError('not_found', `There is no file ${name} in the project.`);
  const uri = vscode.Uri.file(file);
  if (isFolder(file)) return vscode.commands.executeCommand('revealInExplorer', uri);
  const line = (number: string): number => Math.max(Number(number) - 1, 0);
  const selection = first === undefined || last === undefined ? undefined : new vscode.Range(line(first), 0, line(last), 100_000);
  await vscode.commands.executeCommand('vscode.open', uri, { selection, viewColumn: vscode.ViewColumn.Beside });
}
