import { headline } from '../../basics/text';
import type { Incoming } from '../../tasks/model/incomingTask';
import { Item } from '../item';
import { listOf, type Source } from '../source';

const featuresIn = (json: unknown): Item[] => new Item(Array.isArray(json) ? { features: json } : json).items('features');

function read(item: Item): Incoming {
  const [name, description] = [item.text('name', 'title'), item.text('description')];
  const title = name ?? headline(description ?? '');
  const passes = item.text('passes') === 'true';
  const status = passes ? (item.skip('status'), 'done') : item.text('status');
  return {
    key: item.text('id') ?? title,
    title,
    description: description?.trim() === title ? undefined : description,
    status,
    priority: item.text('priority')?.replace(/^\d$/, 'P$&'),
    labels: listOf(item.text('category')),
    dependencies: [...item.texts('dependencies'), ...item.texts('depends_on')],
    criteria: [...item.texts('tests'), ...item.texts('steps')].map((text) => ({
      text,
      checked: passes || status === 'completed',
    })),
    notes: item.text('notes'),
    rest: item.rest(),
  };
}

export const features: Source = {
  name: 'features',
  label: 'features.json',
  homes: ['features.json', 'feature_list.json'],
  file: {
    knows: ({ json }) => featuresIn(json).some((item) => item.has('name') || item.has('description') || item.has('title')),
    read: ({ json }) => ({ tasks: featuresIn(json).map(read) }),
  },
};
