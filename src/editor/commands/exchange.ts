import path from 'node:path';
import * as vscode from 'vscode';
import { BacklogError } from '../../basics/errors';
import { plural } from '../../basics/text';
import { type ExportFormat, exportTasks, EXTENSIONS } from '../../exchange/export';
import { readImport, runImport, storesIn } from '../../exchange/import';
import type { Imported } from '../../operations/importing/importTasks';
import { relativePath } from '../../system/disk/paths';
import { escapeUi } from '../escapeUi';
import { offerUndo, tell } from '../feedback';
import type { LiveBacklog } from '../workspace/liveBacklog';
import { chooseBacklog, chooseFolder } from './asking/chooseTasks';
import { taskPick } from './asking/pickers';
import type { Commands } from './command';

const PREVIEWED = 500;

async function chooseSource({ store, folder }: LiveBacklog): Promise<string | undefined> {
  const found = storesIn(store.root).map((each) => ({
    label: `$(database) ${each.source.label.replace(/^a /, '')}`,
    description: escapeUi(relativePath(store.root, each.path)),
    choose: () => each.path,
  }));
  const browse = (folders: boolean) => async () =>
    (
      await vscode.window.showOpenDialog({
        defaultUri: folder.uri,
        canSelectFiles: !folders,
        canSelectFolders: folders,
        openLabel: 'Import',
      })
    )?.[0]?.fsPath;
  const items = [
    ...found,
    { label: '$(file) A file…', description: 'CSV, JSON or a Markdown checklist', choose: browse(false) },
    { label: '$(folder) A folder…', description: "another tool's tasks, or a project that has them", choose: browse(true) },
  ];
  return (await vscode.window.showQuickPick(items, { title: 'Import Tasks From' }))?.choose();
}

const describe = ({ created, documents }: Imported): string =>
  plural(created.length, 'task') + (documents > 0 ? ` and ${plural(documents, 'other file')}` : '');

/** Only the first row does anything. The others are there to be read. */
async function confirm(preview: Imported, label: string): Promise<boolean> {
  const { backlog, created, existing, remarks } = preview;
  const heading = (text: string): vscode.QuickPickItem => ({ label: text, kind: vscode.QuickPickItemKind.Separator });
  const go = {
    label: `$(check) Import ${describe(preview)}`,
    description: existing.length > 0 ? `${existing.length} here already` : '',
    alwaysShow: true,
  };
  const items = [
    go,
    heading('notes'),
    ...remarks.map((remark) => ({ label: `$(info) ${escapeUi(remark)}` })),
    heading(created.length > PREVIEWED ? `the first ${PREVIEWED} tasks` : 'tasks'),
    ...created.slice(0, PREVIEWED).map((task) => taskPick(backlog, task)),
  ];
  for (;;) {
    const chosen = await vscode.window.showQuickPick(items, {
      title: `Import from ${label}`,
      placeHolder: 'Nothing has been written yet',
      ignoreFocusOut: true,
    });
    if (chosen === go || !chosen) return chosen === go;
  }
}

const FORMATS: (vscode.QuickPickItem & { format: ExportFormat })[] = [
  { format: 'json', label: '$(json) JSON', description: 'everything, and it imports back whole' },
  { format: 'csv', label: '$(table) CSV', description: 'for a spreadsheet' },
  { format: 'markdown', label: '$(markdown) Markdown', description: 'a board, with a column for each status' },
];

export const exchangeCommands: Commands = {
  async import(invocation) {
    const { value } = invocation;
    const live = await chooseFolder(invocation, 'Import into which folder?');
    const source = live && (value === undefined ? await chooseSource(live) : path.resolve(live.store.root, value));
    if (!live || source === undefined) return;
    const batch = readImport(live.store, source);
    const working = (dryRun: boolean): Thenable<Imported> =>
      vscode.window.withProgress({ location: { viewId: 'dotbacklog.tasks' } }, () =>
        live.act([], (session) => runImport(session, batch, { dryRun })),
      );
    const preview = await working(true);
    if (preview.created.length + preview.documents === 0) return tell(`Everything from ${batch.label} is here already.`);
    if (value === undefined && !(await confirm(preview, batch.label))) return;
    offerUndo(live, `Imported ${describe(await working(false))}.`);
  },

  async export(invocation) {
    const open = await chooseBacklog({ ...invocation, nodes: [] });
    if (!open) return;
    const { store } = open.live;
    const given = invocation.value && vscode.Uri.file(path.resolve(store.root, invocation.value));
    const named = given && FORMATS.find((each) => given.path.endsWith(`.${EXTENSIONS[each.format]}`));
    if (given && !named) throw new BacklogError('invalid', 'The name of an export ends in .json, .csv or .md.');
    const { format } = named || (await vscode.window.showQuickPick(FORMATS, { title: 'Export Tasks As' })) || {};
    const defaultUri = format && vscode.Uri.file(path.join(store.root, `backlog.${EXTENSIONS[format]}`));
    const target = format && (given || (await vscode.window.showSaveDialog({ defaultUri, saveLabel: 'Export' })));
    if (!target) return;
    const backlog = await store.read();
    await vscode.workspace.fs.writeFile(target, Buffer.from(exportTasks(store, backlog, backlog.graph.tasks, format)));
    const left =
      backlog.unreadable.length > 0 ? ` Left out ${plural(backlog.unreadable.length, 'file')} that cannot be read.` : '';
    void vscode.window
      .showInformationMessage(
        escapeUi(`Exported ${plural(backlog.graph.tasks.length, 'task')} to ${path.basename(target.fsPath)}.${left}`),
        'Open',
      )
      .then((choice) => choice && vscode.commands.executeCommand('vscode.open', target));
  },
};
