// Random edits of one task in two clones, and what must hold once they are merged.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { BacklogError } from '../../src/basics/errors';
import { logEntry } from '../../src/operations/activity/log';
import { editTasks } from '../../src/operations/editing/edit';
import { checkCriterion } from '../../src/operations/proof/check';

export async function startingTask(backlog) {
  const [id] = await backlog.add({
    title: 'Shed',
    description: 'top\n\nmiddle\n\nbottom',
    criteria: ['One', 'Two', 'Three'],
    labels: ['ui', 'api'],
    files: ['a.ts'],
  });
  const { file } = await backlog.task(id);
  backlog.write(file, backlog.text(file).replace('\n---\n', '\nowner: nobody\n---\n'));
  return backlog.task(id);
}

const edit = (make) => (backlog, task, mark, pick) => editTasks(backlog.person, [task.id], make(task, mark, pick));
const byHand =
  (make) =>
  (backlog, { file }, mark) =>
    backlog.write(file, make(backlog.text(file), mark));

const EDITS = {
  addLabel: edit((_task, mark) => ({ addLabels: [mark] })),
  removeLabel: edit(({ labels }, _mark, pick) => ({ removeLabels: [pick(labels) ?? 'none'] })),
  files: edit(({ files }, mark) => ({ files: [...files.slice(1), `${mark}.ts`] })),
  noFiles: edit(() => ({ files: [] })),
  priority: edit((_task, _mark, pick) => ({ priority: pick(['high', 'low']) })),
  points: edit((_task, _mark, pick) => ({ points: pick([1, 2]) })),
  status: edit((_task, _mark, pick) => ({ status: pick(['blocked', 'in-progress', 'cancelled']), reason: 'Why' })),
  describe: edit(({ description }, mark, pick) => ({ description: description.replace(pick(['top', 'bottom']), mark) })),
  addNotes: edit(({ notes }, mark) => ({ notes: `${notes}\n\n${mark}` })),
  addCriterion: edit((_task, mark) => ({ addCriteria: [mark] })),
  removeCriterion: edit(({ criteria }, _mark, pick) => ({ removeCriteria: [pick(criteria)?.number ?? 1] })),
  tick: (backlog, { id, criteria }, mark, pick) =>
    checkCriterion(backlog.person, { id, criterion: pick(criteria)?.number ?? 1, met: true, evidence: mark }),
  comment: (backlog, { id }, mark) => logEntry(backlog.person, id, { kind: 'note', text: `${mark}\n\nsecond line` }),
  addKey: byHand((text, mark) => text.replace('\n---\n', `\n${mark}: yes\n---\n`)),
  removeKey: byHand((text) => text.replace('owner: nobody\n', '')),
};

const side = fc.array(fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(5), fc.nat(3)), { minLength: 1, maxLength: 6 });
export const divergingEdits = fc.tuple(side, side);

/** Returns the file's bytes afterwards. Every text that an edit adds is unique. */
export async function makeEdits(backlog, edits, name) {
  const task = async () => (await backlog.store.read()).graph.tasks[0];
  for (const [index, [kind, choice, minutes]] of edits.entries()) {
    backlog.pass(minutes);
    try {
      await EDITS[kind](backlog, await task(), `mark_${name}${index}`, (all) => all[choice % all.length]);
    } catch (error) {
      if (!(error instanceof BacklogError) || !['invalid', 'refused'].includes(error.code)) throw error;
    }
  }
  return backlog.bytes((await task()).file);
}

const SETS = {
  labels: (task) => task.labels,
  files: (task) => task.files,
  criteria: (task) => task.criteria.map(({ text }) => text),
  notes: (task) => task.notes.split('\n').filter(Boolean),
  keys: (_task, text) => text.match(/^(owner|mark_\w+)(?=: )/gm) ?? [],
  activity: (task) => task.activity.map((entry) => JSON.stringify(entry)),
};
const VALUES = {
  status: (task) => task.status,
  priority: (task) => task.priority,
  points: (task) => task.points,
  top: (task) => task.description.split('\n')[0],
  bottom: (task) => task.description.split('\n').at(-1),
};

/** There is a clash exactly if one value was changed both ways. Ours then stands. */
export function assertMerged(versions, read, clashed) {
  const each = (of) =>
    Object.fromEntries(Object.entries(versions).map(([name, bytes]) => [name, of(read(bytes), bytes.toString())]));
  const context = Object.values(versions).join('\n=====\n');
  for (const [name, of] of Object.entries(SETS)) {
    const { base, ours, theirs, merged } = each(of);
    const wanted = [...ours, ...theirs].filter((item) => !base.includes(item) || (ours.includes(item) && theirs.includes(item)));
    const distinct = (items) => [...new Set(items)].sort();
    assert.deepEqual(name === 'activity' ? distinct(merged) : merged.toSorted(), distinct(wanted), `${name}\n${context}`);
  }
  const clashes = Object.entries(VALUES).filter(([name, of]) => {
    const { base, ours, theirs, merged } = each(of);
    assert.equal(merged, ours === base ? theirs : ours, `${name}\n${context}`);
    return ours !== base && theirs !== base && ours !== theirs;
  });
  assert.equal(clashed, clashes.length > 0, context);
  const { ours, theirs, merged } = each((task) => task);
  for (const { text, checked, evidence } of merged.criteria) {
    const ticks = [...ours.criteria, ...theirs.criteria].filter((other) => other.text === text && other.checked);
    assert.equal(checked, ticks.length > 0, context);
    assert.ok(!checked || ticks.some((tick) => tick.evidence.text === evidence?.text), context);
  }
  const times = merged.activity.filter(({ kind }) => kind !== 'note').map(({ time }) => time);
  assert.deepEqual(times, times.toSorted(), context);
  assert.equal(merged.updatedAt, [ours.updatedAt, theirs.updatedAt].sort()[1]);
}
