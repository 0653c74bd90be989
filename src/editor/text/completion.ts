import * as vscode from 'vscode';
import schema from '../../../media/settings.schema.json';
import { FIELD_NAMES, keysOf } from '../../format/fields';
import { fieldOfKey, frontMatterLines } from '../../format/positions';
import { spell } from '../../format/yaml/edit';
import { namesInUse } from '../../tasks/model/namesInUse';
import { isFinished, STATES, type Fields } from '../../tasks/model/task';
import { openTimeboxes } from '../../tasks/planning/timeboxes';
import type { Backlogs } from '../workspace/backlogs';
import { type TaskDocument, taskDocument } from './documents';

const { CompletionItemKind: Kind } = vscode;
const SUGGEST_AGAIN = { title: 'Suggest', command: 'editor.action.triggerSuggest' };

function item(label: string, kind: vscode.CompletionItemKind, rest: Partial<vscode.CompletionItem> = {}): vscode.CompletionItem {
  return Object.assign(new vscode.CompletionItem(label, kind), rest);
}

/** In the order given, not by the alphabet. */
function values(words: Iterable<string>): vscode.CompletionItem[] {
  return [...words].map((word, index) =>
    item(word, Kind.EnumMember, { insertText: spell(word, 'item'), sortText: String(index).padStart(5, '0') }),
  );
}

function taskItems({ backlog, file }: TaskDocument, spelled: (id: string) => string): vscode.CompletionItem[] {
  return backlog.graph.tasks
    .filter((task) => task.file !== file && !task.archived)
    .map((task, index) =>
      item(task.id, Kind.Reference, {
        label: { label: task.id, detail: ` ${task.title}`, description: task.status },
        insertText: spelled(task.id),
        filterText: `${task.id} ${task.title}`,
        sortText: `${Number(isFinished(task))}${String(index).padStart(6, '0')}`,
      }),
    );
}

function valuesFor(place: TaskDocument, field: keyof Fields | undefined): vscode.CompletionItem[] {
  const { backlog, dialect } = place;
  if (field === 'status') return values([...backlog.settings.statuses.keys()].filter((status) => dialect.writesStatus(status)));
  if (field === 'priority') return values(backlog.settings.priorities);
  if (field === 'type') return values(backlog.settings.types);
  if (field === 'review') return [item('true', Kind.Value), item('false', Kind.Value)];
  if (field === 'labels' || field === 'assignee') return values(namesInUse(backlog, field));
  if (field === 'sprint' || field === 'milestone')
    return openTimeboxes(backlog, field).map(({ id, title }) =>
      item(id, Kind.Reference, { detail: title, filterText: `${id} ${title}`, insertText: spell(id, 'value') }),
    );
  if (field === 'parent' || field === 'duplicateOf') return taskItems(place, (id) => dialect.spelling.id(id));
  return field === 'dependencies' || field === 'related' ? taskItems(place, String) : [];
}

/** The key that the line has, or that its `- item` belongs to. */
function keyAbove(document: vscode.TextDocument, position: vscode.Position): string | undefined {
  for (let line = position.line; line >= 0; line--) {
    const text = document.lineAt(line).text.slice(0, line === position.line ? position.character : undefined);
    if (!/^\s+\S|^\s*-/.test(text)) return /^([\w -]+):/.exec(text)?.[1];
  }
  return undefined;
}

/** Covers the part of the value that has been typed, which may have dots, dashes and spaces. */
function over(typed: string, position: vscode.Position, items: vscode.CompletionItem[]): vscode.CompletionItem[] {
  return items.map((each) => Object.assign(each, { range: new vscode.Range(position.translate(0, -typed.length), position) }));
}

export function taskCompletion(backlogs: Backlogs): vscode.CompletionItemProvider {
  return {
    provideCompletionItems(document, position, _token, { triggerKind }) {
      const place = taskDocument(backlogs, document.uri);
      if (!place) return undefined;
      const before = document.lineAt(position).text.slice(0, position.character);
      const { first = Infinity, last = 0 } = frontMatterLines(document.getText()) ?? {};
      if (position.line + 1 < first || position.line + 1 > last) {
        return triggerKind === vscode.CompletionTriggerKind.TriggerCharacter
          ? undefined
          : over(/[\w.-]*$/.exec(before)?.[0] ?? '', position, taskItems(place, String));
      }
      if (!/^\w*$/.test(before)) {
        return over(
          /(?:.*[:[,]|^\s*-)\s*(.*)$/.exec(before)?.[1] ?? '',
          position,
          valuesFor(place, fieldOfKey(place.dialect, keyAbove(document, position) ?? '')),
        );
      }
      const present =
        document
          .getText(new vscode.Range(first - 1, 0, last, 0))
          .match(/^[\w -]+(?=:)/gm)
          ?.map((key) => fieldOfKey(place.dialect, key)) ?? [];
      const missing = FIELD_NAMES.filter((name) => !present.includes(name) && place.dialect.writesField(name));
      return missing
        .map((name) => keysOf(place.dialect.spelling, name)[0] ?? name)
        .map((key) => item(key, Kind.Property, { insertText: `${key}: `, command: SUGGEST_AGAIN }));
    },
  };
}

type Property = { description: string; type?: unknown; enum?: unknown[] };

/** From the JSON schema, for those who have no YAML extension to read it. */
export const settingsCompletion: vscode.CompletionItemProvider = {
  provideCompletionItems(document, position) {
    if (vscode.extensions.getExtension('redhat.vscode-yaml')) return undefined;
    const properties: Record<string, Property | undefined> = schema.properties;
    const before = document.lineAt(position).text.slice(0, position.character);
    if (/^\w*$/.test(before)) {
      return Object.entries(properties).map(([key, property]) =>
        item(key, Kind.Property, { insertText: `${key}: `, documentation: property?.description }),
      );
    }
    const key = keyAbove(document, position) ?? '';
    if (key === 'statuses') return /\S:\s/.test(before.replace(/^statuses:/, '')) ? values(STATES) : [];
    const choices = properties[key]?.enum ?? (properties[key]?.type === 'boolean' ? [true, false] : []);
    return choices.map((choice) => item(String(choice), Kind.Value));
  },
};
