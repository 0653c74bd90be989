import { plural } from '../../basics/text';
import { criteriaIn } from '../../format/body/checklist';
import type { Incoming } from '../../tasks/model/incomingTask';
import type { State } from '../../tasks/model/task';
import { Item, parseJson } from '../item';
import { listOf, type Source } from '../source';

const STATES = new Map<string | undefined, State>([
  ['hooked', 'in-progress'],
  ['pinned', 'todo'],
  ['deferred', 'draft'],
]);

function read(item: Item): Incoming {
  const links = item
    .items('dependencies')
    .map((link) => ({ id: link.text('depends_on_id') ?? '', type: link.text('type') ?? 'blocks' }));
  const linked = (type: string): string[] => links.flatMap((link) => (link.type === type ? link.id : []));
  const [key = '', status, priority] = ['id', 'status', 'priority'].map((name) => item.text(name));
  const [parent = /^(.+)\.\d+$/.exec(key)?.[1]] = linked('parent-child');
  const closedAt = item.time('closed_at');
  return {
    ...{ key, status, parent, state: STATES.get(status), priority: priority?.replace(/^\d$/, 'P$&') },
    title: item.text('title') ?? '',
    description: item.text('description'),
    plan: item.text('design'),
    notes: item.text('notes'),
    criteria: criteriaIn(item.text('acceptance_criteria') ?? ''),
    type: item.text('issue_type'),
    assignee: listOf(item.text('assignee')),
    labels: item.texts('labels'),
    due: item.time('due_at'),
    start: item.time('defer_until'),
    dependencies: linked('blocks'),
    duplicateOf: linked('duplicates')[0],
    related: links.flatMap(({ id, type }) => (type === 'blocks' || type === 'duplicates' || id === parent ? [] : id)),
    createdAt: item.time('created_at'),
    updatedAt: item.time('updated_at'),
    comments: [
      ...item
        .items('comments')
        .map((each) => ({ text: each.text('text'), author: each.text('author'), time: each.time('created_at') })),
      { text: item.text('close_reason')?.replace(/^/, 'Closed: '), time: closedAt },
    ],
    rest: item.skip('_type', 'dependency_count', 'dependent_count', 'comment_count', 'content_hash').rest(),
  };
}

export const beads: Source = {
  name: 'beads',
  label: 'beads',
  homes: ['.beads/issues.jsonl'],
  file: {
    knows: ({ name, text }) => /\.(jsonl|ndjson)$/i.test(name) || /^\s*\{.*"issue_type"/.test(text.slice(0, 100_000)),
    read({ name, text }) {
      const items = text
        .split('\n')
        .flatMap((line, index) => (line.trim() ? new Item(parseJson(`${name}, line ${index + 1},`, line)) : []));
      const issues = items.filter(
        (item) => (item.text('_type') ?? 'issue') === 'issue' && item.text('status') !== 'tombstone' && item.has('title'),
      );
      const skipped = items.length - issues.length;
      return {
        tasks: issues.map(read),
        remarks: skipped > 0 ? [`Passed over ${plural(skipped, 'line')} of deleted issues or other records.`] : [],
      };
    },
  },
};
