import * as vscode from 'vscode';
import { BacklogError } from '../../basics/errors';
import { CLIENTS } from '../../setup/clients';
import { AGENT_NAMES } from '../../tasks/model/settings';
import { escapeUi } from '../escapeUi';
import { chooseBacklog } from './asking/chooseTasks';
import { askText } from './asking/pickers';
import type { Commands } from './command';

const REMEMBERED = 'runLine';

export const unattendedRunCommands: Commands = {
  async run(invocation) {
    if (!vscode.workspace.isTrusted) throw new BacklogError('refused', 'Agents are not run in Restricted Mode.');
    const live = (await chooseBacklog(invocation))?.live;
    if (!live) return;
    const last = invocation.context.workspaceState.get<string>(REMEMBERED);
    const items = [
      ...(last ? [{ label: '$(history) As last time', description: escapeUi(last), line: last }] : []),
      ...AGENT_NAMES.map((name) => ({
        label: CLIENTS[name].label,
        description: `--with ${name}`,
        line: `dotbacklog run --with ${name} `,
      })),
      { label: 'Another agent', description: 'a command that reads its task on standard input', line: 'dotbacklog run -- ' },
    ];
    const chosen = await vscode.window.showQuickPick(items, {
      title: 'Run Unattended',
      placeHolder: 'Which agent should work through the ready tasks?',
    });
    const prompt = 'You can add --commit, --parallel 3, --reviewer codex, --max-minutes 60 or --allow "git status"';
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
