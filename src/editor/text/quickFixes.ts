import * as vscode from 'vscode';
import { FormatError } from '../../format/formatError';
import { narrow } from '../../format/splices';
import { editTaskFile } from '../../format/taskFile';
import type { Fix } from '../../tasks/status/findings';
import { escapeUi } from '../escapeUi';
import type { Backlogs } from '../workspace/backlogs';
import { findingsIn, SOURCE } from './diagnostics';
import { type TaskDocument, taskDocument } from './documents';

/** An ordinary edit of the buffer, as if it had been typed. */
function editFor(
  document: vscode.TextDocument,
  { dialect, file }: TaskDocument,
  { fields }: Fix,
): vscode.WorkspaceEdit | undefined {
  const text = document.getText();
  try {
    const splice = narrow(text, {
      start: 0,
      end: text.length,
      text: editTaskFile(dialect, file, Buffer.from(text), { fields }).bytes.toString(),
    });
    const edit = new vscode.WorkspaceEdit();
    edit.replace(document.uri, new vscode.Range(document.positionAt(splice.start), document.positionAt(splice.end)), splice.text);
    return edit;
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

export function quickFixes(backlogs: Backlogs): vscode.CodeActionProvider {
  return {
    provideCodeActions(document, _range, context) {
      const diagnostics = context.diagnostics.filter(({ source }) => source === SOURCE);
      const place = diagnostics.length > 0 ? taskDocument(backlogs, document.uri) : undefined;
      if (!place) return [];
      return findingsIn(place, document.getText()).flatMap(({ kind, line = 1, fixes }) => {
        const addressed = diagnostics.filter(({ code, range }) => code === kind && range.start.line === line - 1);
        const action = (title: string, rest: Partial<vscode.CodeAction>): vscode.CodeAction =>
          Object.assign(new vscode.CodeAction(escapeUi(title), vscode.CodeActionKind.QuickFix), { diagnostics: addressed }, rest);
        if (addressed.length === 0) return [];
        if (kind === 'duplicate-id' || kind === 'conflict') {
          const command = {
            title: 'Doctor',
            command: 'dotbacklog.doctor',
            arguments: [{ root: place.live.store.root, value: kind }],
          };
          return [action(kind === 'conflict' ? 'Resolve with the doctor…' : 'Renumber one of them…', { command })];
        }
        return (fixes?.() ?? []).flatMap((fix) => {
          const edit = editFor(document, place, fix);
          return edit ? [action(fix.title, { edit })] : [];
        });
      });
    },
  };
}
