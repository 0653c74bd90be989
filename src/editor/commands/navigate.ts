import * as vscode from 'vscode';
import { chooseTasks } from './asking/chooseTasks';
import type { Commands, Invocation } from './command';

async function open(invocation: Invocation): Promise<void> {
  const targets = await chooseTasks(invocation, { title: 'Go to Task', offer: () => true });
  if (!targets) return;
  invocation.detail.show({ root: targets.live.store.root, id: targets.task.id }, invocation.preserveFocus);
  if (!invocation.preserveFocus) await invocation.tree.reveal(targets.live, targets.task.id);
}

export const navigateCommands: Commands = {
  goToTask: (invocation) => open({ ...invocation, nodes: [] }),
  openTask: open,

  async openFile(invocation) {
    const [node] = invocation.nodes;
    const target = node?.kind === 'task' ? node : await chooseTasks(invocation, { title: 'Open Task File', offer: () => true });
    if (target) await vscode.window.showTextDocument(target.live.uriOf(target.task.file));
  },

  async revealInTree(invocation) {
    const targets = await chooseTasks(invocation, { title: 'Reveal in Tree' });
    if (targets) await invocation.tree.reveal(targets.live, targets.task.id, { focus: true });
  },

  async copyId(invocation) {
    const targets = await chooseTasks(invocation, { title: 'Copy Task Id' });
    if (targets) await vscode.env.clipboard.writeText(targets.ids.join(' '));
  },

  showLog: ({ log }) => log.show(),
};
