import { addTo } from '../../basics/groupBy';
import { plural } from '../../basics/text';
import type { Incoming } from '../../tasks/model/incomingTask';
import { stateMeant } from '../../tasks/model/synonyms';
import type { State } from '../../tasks/model/task';
import type { Source, SourceFile } from '../source';

const STRUCK = /^~~(.+)~~$/;
const BOX = /^([ \t]*)(?:[-*+]|\d{1,9}[.)])[ \t]+\[([ xX~/-]?)\][ \t]+(\S.*)$/;
const TICKS: Record<string, State> = { x: 'done', '-': 'in-progress', '/': 'in-progress', '~': 'cancelled' };

/** An item may be a link to a file with its details, and may end in a priority. */
function itemFor(words: string, { beside }: SourceFile): Omit<Incoming, 'key'> {
  const [, text = words, priority] = /^(.*\S)\s+[[(*`]{0,2}(P[0-4])[\])*`]{0,2}$/.exec(words) ?? [];
  const [, name, target, after = ''] = /^\[([^\]]+)\]\(([^)\s]+)\)(.*)$/.exec(text) ?? [];
  const isBeside = target !== undefined && /^(\.\/)?(\w[\w.-]*\/)*\w[\w.-]*\.md$/.test(target);
  return {
    title: name === undefined ? text : name + after,
    priority,
    description: isBeside ? beside.text(target) : undefined,
    rest: target === undefined ? [] : [['Link', target]],
  };
}

/** Text copied from a web page has no-break spaces. */
const linesOf = ({ text }: SourceFile): string[] => text.replaceAll('\xa0', ' ').split(/\r\n?|\n/);

function read(file: SourceFile): { tasks: Incoming[]; remarks: string[] } {
  const lines = linesOf(file);
  const soleTitle = lines.filter((line) => /^# /.test(line)).length === 1;
  const tasks: Incoming[] = [];
  const uses = new Map<string, number>();
  // Headings have depths below 0, and items that of their indentation.
  let open: { depth: number; task?: Incoming | undefined; state?: State | undefined }[] = [];
  let fenced = false;
  let unplaced = 0;
  const add = (depth: number, task: Omit<Incoming, 'key'>): void => {
    const parent = open.findLast((each) => each.task)?.task;
    const key = parent ? `${parent.title} > ${task.title}` : task.title;
    const count = uses.set(key, (uses.get(key) ?? 0) + 1).get(key);
    tasks.push({ ...task, key: count === 1 ? key : `${key} (${count})`, parent: parent?.key });
    open.push({ depth, task: tasks.at(-1) });
  };
  for (const line of lines) {
    if (/^\s*(```|~~~)/.test(line)) fenced = !fenced;
    const [, marks, heading] = (!fenced && /^(#{1,6})\s+(\S.*)$/.exec(line)) || [];
    const [, space, tick = '', words] = (!fenced && BOX.exec(line.trimEnd())) || [];
    const depth = marks ? marks.length - 10 : (space ?? /^\s*/.exec(line)?.[0] ?? '').replaceAll('\t', '    ').length;
    if (line.trim() !== '') open = open.filter((each) => each.depth < depth);
    const owner = open.findLast((each) => each.task)?.task;
    if (heading !== undefined) {
      const state = stateMeant(heading);
      if (state || (marks === '#' && soleTitle)) open.push({ depth, state });
      else add(depth, { title: heading.trim(), type: 'epic' });
    } else if (words !== undefined) {
      add(depth, {
        ...itemFor(words.replace(STRUCK, '$1'), file),
        state:
          TICKS[tick.toLowerCase()] ??
          (STRUCK.test(words) ? 'cancelled' : undefined) ??
          open.findLast((each) => each.state)?.state ??
          'todo',
      });
    } else if (owner) {
      const indentation = Math.max(0, (open.at(-1)?.depth ?? 0) + 2);
      owner.description = `${owner.description ?? ''}\n${line.replace(new RegExp(`^[ \\t]{0,${indentation}}`), '')}`;
    } else if (line.trim() !== '') unplaced++;
  }

  // A heading is a task only if it has items, and is done when they all are.
  const below = new Map<string | undefined, Incoming[]>();
  const kept = tasks.toReversed().filter((task) => {
    const children = below.get(task.key) ?? [];
    if (task.state === undefined && children.length === 0)
      return void (unplaced += 1 + (task.description?.match(/^.*\S/gm)?.length ?? 0));
    task.state ??= children.every(({ state }) => state === 'done' || state === 'cancelled') ? 'done' : 'todo';
    addTo(below, task.parent, task);
    return true;
  });
  return {
    tasks: kept.reverse(),
    remarks: unplaced > 0 ? [`Passed over ${plural(unplaced, 'line')} of text that belongs to no item.`] : [],
  };
}

export const checklist: Source = {
  name: 'checklist',
  label: 'a Markdown checklist',
  homes: ['TODO.md', 'task_list.md', 'NEXT_STEPS.md', 'docs/task/index.md'],
  file: { knows: (file) => !/\.[ct]sv$/i.test(file.name) && linesOf(file).some((line) => BOX.test(line)), read },
};
