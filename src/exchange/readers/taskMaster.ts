import { isMapping } from '../../format/yaml/keys';
import type { Incoming } from '../../tasks/model/incomingTask';
import { Item } from '../item';
import type { Source } from '../source';

/** Each tag with its tasks. The old form has no tags. */
function tagsOf(json: unknown): [string, Item[]][] {
  const top = new Item(json);
  if (Array.isArray(top.raw('tasks'))) return [['master', top.items('tasks')]];
  return Object.entries(isMapping(json) ? json : {}).flatMap(([tag, value]) =>
    isMapping(value) && Array.isArray(value['tasks']) ? [[tag, new Item(value).items('tasks')]] : [],
  );
}

function read(item: Item, tag: string, parent?: { key: string; siblings: (string | undefined)[] }): Incoming[] {
  const scope = tag === 'master' ? '' : `${tag}/`;
  const keyOf = (id: string): string => (parent && !id.includes('.') ? `${parent.key}.${id}` : scope + id);
  const key = keyOf(item.text('id') ?? '');
  const subtasks = item.items('subtasks');
  const task: Incoming = {
    key,
    parent: parent?.key,
    title: item.text('title') ?? '',
    description: item.text('description'),
    plan: item.text('details'),
    status: item.text('status'),
    priority: item.text('priority'),
    labels: scope ? [tag] : [],
    // A subtask names a sibling by its number alone. Any other number is a task.
    dependencies: item
      .texts('dependencies')
      .map((id) => (parent?.siblings.includes(id) && Number(id) < 100 ? keyOf(id) : scope + id)),
    createdAt: item.time('createdAt'),
    updatedAt: item.time('updatedAt'),
    rest: item.skip('parentTaskId', 'parentId').rest(),
  };
  const siblings = subtasks.map((each) => each.text('id'));
  return [task, ...subtasks.flatMap((each) => read(each, tag, { key, siblings }))];
}

export const taskMaster: Source = {
  name: 'task-master',
  label: 'Task Master',
  homes: ['.taskmaster/tasks/tasks.json', 'tasks/tasks.json'],
  file: {
    knows: ({ json }) => tagsOf(json).some(([, tasks]) => tasks.some((task) => task.has('id', 'title'))),
    read: ({ json }) => ({ tasks: tagsOf(json).flatMap(([tag, tasks]) => tasks.flatMap((task) => read(task, tag))) }),
  },
};
