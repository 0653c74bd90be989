import * as vscode from 'vscode';
import { addTo } from '../../basics/groupBy';
import { memoize } from '../../basics/memoize';
import { capitalise } from '../../basics/text';
import { decode } from '../../format/encoding';
import { FormatError } from '../../format/formatError';
import { lineOfField } from '../../format/positions';
import { parseSettings, SETTINGS_FILE } from '../../format/settingsFile';
import { readIfPresent } from '../../system/disk/files';
import { inSlices } from '../../system/timeSlices';
import type { Backlog } from '../../tasks/model/backlog';
import { isFinished } from '../../tasks/model/task';
import { type Finding, findingOfProblem, findingsInSettings, flawsOf } from '../../tasks/status/findings';
import { pressingProblems } from '../../tasks/status/problems';
import type { Backlogs } from '../workspace/backlogs';
import type { LiveBacklog } from '../workspace/liveBacklog';
import { fileInBacklog, type TaskDocument, taskDocument, withText } from './documents';

export const SOURCE = 'Dotbacklog';
const DEBOUNCE_MS = 150;

function textOf(uri: vscode.Uri): string {
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
  try {
    return open?.getText() ?? decode(readIfPresent(uri.fsPath) ?? Buffer.alloc(0)).text;
  } catch {
    return '';
  }
}

/** What is wrong with a task file as it stands in the editor, saved or not, each with its line. */
export function findingsIn(document: TaskDocument, text: string): Finding[] {
  const { backlog, task, problem } = withText(document, text);
  const findings = task ? flawsOf(backlog, task) : problem ? [findingOfProblem(problem)] : [];
  return findings.map((finding) => ({
    ...finding,
    line: finding.field ? lineOfField(document.dialect, text, finding.field) : finding.line,
  }));
}

function settingsFindings(text: string): Finding[] {
  try {
    return findingsInSettings(parseSettings(Buffer.from(text)));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return [findingOfProblem({ file: SETTINGS_FILE, message: error.message, line: error.line })];
  }
}

function diagnosticOf({ line = 1, message, severity, kind }: Finding, text: string): vscode.Diagnostic {
  const length = text.split(/\r?\n/, line).at(-1)?.length ?? 0;
  const level = severity === 'error' ? vscode.DiagnosticSeverity.Error : vscode.DiagnosticSeverity.Warning;
  return Object.assign(new vscode.Diagnostic(new vscode.Range(line - 1, 0, line - 1, length), capitalise(message), level), {
    source: SOURCE,
    code: kind,
  });
}

/** What is wrong with finished work is left to the doctor, until its file is opened. */
const savedFindings = memoize(async (backlog: Backlog): Promise<Finding[]> => {
  const findings = pressingProblems(backlog).map(findingOfProblem);
  await inSlices(backlog.graph.tasks, (task) => isFinished(task) || findings.push(...flawsOf(backlog, task)));
  return findings;
});

async function diagnosticsOf(backlogs: Backlogs, live: LiveBacklog): Promise<[vscode.Uri, vscode.Diagnostic[]][]> {
  const { backlog, store } = live;
  const saved = new Map<string, Finding[]>([[SETTINGS_FILE, []]]);
  for (const finding of backlog ? await savedFindings(backlog) : []) addTo(saved, finding.file, finding);
  const open = vscode.workspace.textDocuments.flatMap(({ uri }) => {
    const document = taskDocument(backlogs, uri);
    return document?.live === live ? [document] : [];
  });
  return [...new Set([...saved.keys(), ...open.map(({ file }) => file)])].map((file) => {
    const text = textOf(live.uriOf(file));
    const document = open.find((each) => each.file === file);
    const located = (saved.get(file) ?? []).map((each) => ({
      ...each,
      line: each.field && store.dialect ? lineOfField(store.dialect, text, each.field) : each.line,
    }));
    const findings = file === SETTINGS_FILE ? settingsFindings(text) : document ? findingsIn(document, text) : located;
    return [live.uriOf(file), findings.map((finding) => diagnosticOf(finding, text))];
  });
}

/** Keeps the Problems panel in step with every task file and the settings, open or not. */
export function registerDiagnostics(backlogs: Backlogs): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('dotbacklog');
  let timer: NodeJS.Timeout | undefined;
  const publish = async (): Promise<void> => {
    const turn = timer;
    const all = await Promise.all(backlogs.all.filter((live) => live.isPresent).map((live) => diagnosticsOf(backlogs, live)));
    if (turn !== timer) return;
    collection.clear();
    collection.set(all.flat());
  };
  const update = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void publish(), DEBOUNCE_MS);
  };
  return vscode.Disposable.from(
    collection,
    backlogs.afterChange(update),
    vscode.workspace.onDidChangeTextDocument(({ document }) => fileInBacklog(backlogs, document.uri) && update()),
    vscode.workspace.onDidOpenTextDocument(({ uri }) => fileInBacklog(backlogs, uri) && update()),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => fileInBacklog(backlogs, uri) && update()),
    { dispose: () => clearTimeout(timer) },
  );
}
