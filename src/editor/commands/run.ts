import * as vscode from 'vscode';
import { BacklogError } from '../../basics/errors';
import { escapeUi } from '../escapeUi';
import { chooseBacklog } from './asking/chooseTasks';
import { askText } from './asking/pickers';
import type { Commands } from './command';

const REMEMBERED = 'runLine';

/** Each reads its prompt from standard input. What an agent may do without asking is for its user to grant. */
const AGENTS = { 'Claude Code': 'claude -p', Codex: 'codex exec -', 'Copilot CLI': 'copilot', 'Another agent': '' };

export const unattendedRunCommands: Commands = {
  async run(invocation) {
    if (!vscode.workspace.isTrusted) throw new BacklogError('refused', 'Agents are not run in Restricted Mode.');
    const live = (await chooseBacklog(invocation))?.live;
    if (!live) return;
    const last = invocation.context.workspaceState.get<string>(REMEMBERED);
    const items = [
      ...(last ? [{ label: '$(history) As last time', description: escapeUi(last), line: last }] : []),
      ...Object.entries(AGENTS).map(([label, command]) => ({
        label,
        description: command,
        line: `dotbacklog run -- ${command}`,
      })),
    ];
    const chosen = await vscode.window.showQuickPick(items, {
      title: 'Run Unattended',
      placeHolder: 'Which agent should work through the ready tasks?',
    });
    const prompt =
      'Before "--": --commit, --parallel 3, --max-minutes 60. After it, the agent, which nobody will be there to grant permissions to';
    const line =
      chosen &&
      (await askText({
        title: 'Command to Run',
        prompt,
        value: chosen.line,
        valueSelection: [chosen.line.length, chosen.line.length],
      }));
    if (!line) return;
    await invocation.context.workspaceState.update(REMEMBERED, line);
    const terminal = vscode.window.createTerminal({
      name: 'Backlog run',
      cwd: live.store.root,
      iconPath: new vscode.ThemeIcon('run-all'),
    });
    terminal.show();
    terminal.sendText(line);
  },
};
