import * as vscode from 'vscode';
import { BacklogError } from '../../basics/errors';
import { cleanLine, shorten } from '../../basics/text';
import { isInside, relativePath } from '../../system/disk/paths';
import type { Commands } from './command';
import { createAndShow } from './create';

const QUOTED_LINES = 20;

function quote(document: vscode.TextDocument, first: number, last: number): string {
  const lines = Array.from({ length: Math.min(last - first + 1, QUOTED_LINES) }, (_, index) =>
    shorten(document.lineAt(first + index).text, 200),
  );
  const longest = Math.max(2, ...lines.flatMap((line) => line.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return [fence + document.languageId, ...lines, ...(last - first >= QUOTED_LINES ? ['…'] : []), fence].join('\n');
}

export const selectionCommands: Commands = {
  async createTaskFromSelection(invocation) {
    const editor = vscode.window.activeTextEditor;
    const live =
      editor && invocation.backlogs.open.findLast((each) => isInside(each.live.store.root, editor.document.uri.fsPath))?.live;
    if (!editor || !live) throw new BacklogError('invalid', 'Select some text in a file of the project first.');
    const { document, selection } = editor;
    // A selection of whole lines ends at the start of the next.
    const last = selection.end.line - Number(selection.end.character === 0 && !selection.isSingleLine);
    const first = selection.start.line;
    const file = relativePath(live.store.root, document.uri.fsPath);
    const lines = first === last ? `${first + 1}` : `${first + 1}-${last + 1}`;
    const snippet = quote(document, first, last);
    const todo = /\b(?:TODO|FIXME|HACK)\b(?:\([^)]*\))?[:\s-]*(.*?)\s*(?:\*\/|-->)?$/m.exec(snippet)?.[1] ?? '';
    // Only a plain path is recognised in running text.
    const reference = /^[\w./@-]+\.[a-z]\w*$/.test(file)
      ? `\`${file}:${lines}\``
      : `[${file.replace(/[[\]]/g, '\\$&')}:${lines}](<${file}#L${lines}>)`;
    const prompt = { title: `New Task for ${file}:${lines}`, value: cleanLine(todo) };
    await createAndShow(invocation, live, prompt, { description: `${reference}\n\n${snippet}`, files: [file] });
  },
};
