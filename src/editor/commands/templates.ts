import * as vscode from 'vscode';
import { plural } from '../../basics/text';
import { createTasks } from '../../operations/editing/create';
import { saveTemplate, tasksFromTemplate, validTemplateName } from '../../operations/planning/templates';
import { requireTemplate, type Template, variablesOf } from '../../tasks/planning/templates';
import { escapeUi } from '../escapeUi';
import { tell } from '../feedback';
import { chooseBacklog, chooseTasks } from './asking/chooseTasks';
import { askText } from './asking/pickers';
import type { Commands } from './command';

async function askValues(template: Template): Promise<Map<string, string> | undefined> {
  const values = new Map<string, string>();
  const names = variablesOf(template);
  for (const name of names) {
    const value = await askText({
      title: `${template.name}: ${name} (${values.size + 1} of ${names.length})`,
      value: new Map(Object.entries(template.defaults)).get(name),
    });
    if (value === undefined) return undefined;
    values.set(name, value);
  }
  return values;
}

export const templateCommands: Commands = {
  async createFromTemplate(invocation) {
    const open = await chooseBacklog(invocation);
    if (!open) return;
    const { live, backlog } = open;
    const { templates } = backlog.documents;
    if (templates.length === 0)
      return tell('There are no templates yet. "Backlog: Save as Template" makes one of a task and its subtasks.');
    const items = templates.map((each) => ({
      label: escapeUi(each.name),
      description: plural(each.tasks.length, 'task'),
      detail: escapeUi(each.description),
      each,
    }));
    const template = invocation.value
      ? requireTemplate(templates, invocation.value)
      : (await vscode.window.showQuickPick(items, { title: 'Create from Template' }))?.each;
    const values = template && (await askValues(template));
    if (!template || !values) return;
    const [first] = await live.act([], (session) =>
      createTasks(session, tasksFromTemplate({ ...backlog, now: Date.now() }, template.name, values)),
    );
    if (first) await vscode.commands.executeCommand('dotbacklog.openTask', { root: live.store.root, id: first.id });
  },

  async saveAsTemplate(invocation) {
    const targets = await chooseTasks(invocation, { title: 'Save as Template' });
    const name =
      targets &&
      (invocation.value ??
        (await askText(
          { title: 'Name of the Template', placeHolder: 'bug-report' },
          (text) => text === '' || validTemplateName(text),
        )));
    if (!targets || !name) return;
    const { file } = await targets.live.act([], (session) => saveTemplate(session, name, targets.ids));
    await vscode.window.showTextDocument(targets.live.uriOf(file));
  },
};
