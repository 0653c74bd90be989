import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { claimTask } from '../../../src/operations/claims/claim';
import { archiveTasks, deleteTasks, restoreTasks } from '../../../src/operations/editing/archive';
import { createTasks } from '../../../src/operations/editing/create';
import { editTasks } from '../../../src/operations/editing/edit';
import { undoLastChange } from '../../../src/operations/editing/undo';
import { progressOf } from '../../../src/tasks/status/progress';
import { project, taskText } from '../../support/project';

async function family() {
  const backlog = project();
  await backlog.add({ title: 'Epic', alias: 'e' }, { title: 'Sub', parent: 'e' }, { title: 'Later', dependencies: ['e'] });
  return backlog;
}

describe('ids', () => {
  for (const [name, remove] of Object.entries({ archiving: archiveTasks, deleting: deleteTasks })) {
    it(`are not reused after ${name} the highest`, async () => {
      const backlog = project({
        'T01-a.md': taskText('01', 'A'),
        'T01.01-s.md': taskText('01.01', 'S'),
        'T02-b.md': taskText('02', 'B'),
      });
      await remove(backlog.person, ['2', '1.1']);
      assert.deepEqual(await backlog.add('C', { title: 'T', parent: '1' }), ['T03', 'T01.02']);
    });
  }

  it('are not taken from a dated note, nor reused after a file is removed by hand', async () => {
    const backlog = project({ 'T01-a.md': taskText('01', 'A'), '2026-01-05 meeting.md': 'Notes' });
    await backlog.ok('edit', { id: '1', title: 'B' });
    rmSync(path.join(backlog.folder, 'T01-a.md'));
    assert.deepEqual(await backlog.add('C'), ['T02']);
  });

  it('and file names stay through a move and a retitle', async () => {
    const backlog = await family();
    await backlog.ok('edit', { id: '1.1', parent: '', title: 'Free' });
    const task = await backlog.task('1.1');
    assert.deepEqual([task.parent, task.file], [undefined, 'T01.01-sub.md']);
  });
});

describe('archive and delete', () => {
  it('take subtasks along, and restoring a subtask brings back its parent', async () => {
    const backlog = await family();
    await archiveTasks(backlog.person, ['1']);
    assert.deepEqual(Object.keys(backlog.files()), [
      'T02-later.md',
      'archived/T01-epic.md',
      'archived/T01.01-sub.md',
      'settings.yml',
    ]);
    await backlog.refused('refused', 'edit', { id: '1', title: 'X' });
    await restoreTasks(backlog.person, ['1.1']);
    assert.equal((await backlog.ok('list')).total, 3);
  });

  it('leave no dangling dependency, and a deleted task comes back whole', async () => {
    const backlog = await family();
    const before = backlog.text('T01-epic.md');
    await deleteTasks(backlog.person, ['1']);
    assert.deepEqual((await backlog.task('2')).dependencies, []);
    await restoreTasks(backlog.person, [], await backlog.store.deleted());
    assert.deepEqual([backlog.text('T01-epic.md'), await backlog.store.deleted()], [before, []]);
    assert.deepEqual((await backlog.task('2')).dependencies, ['T01']);
  });

  it('refuse a task that somebody is working on', async () => {
    const backlog = await family();
    await backlog.ok('claim');
    for (const remove of [archiveTasks, deleteTasks])
      await assert.rejects(remove(backlog.person, ['1']), /T01\.01 is held by copilot/);
  });
});

describe('undo', () => {
  it("takes back a person's changes one by one, to the byte", async () => {
    const backlog = await family();
    const states = [];
    for (const change of [
      (person) => editTasks(person, ['1', '2'], { addLabels: ['x'] }),
      (person) => createTasks(person, [{ title: 'New' }]),
      (person) => archiveTasks(person, ['3']),
      (person) => deleteTasks(person, ['1']),
      (person) => claimTask(person, { id: '2' }),
    ]) {
      states.push(backlog.files());
      await change(backlog.person);
    }
    const labels = [];
    for (const state of states.reverse()) {
      labels.push(await undoLastChange(backlog.person));
      assert.deepEqual(backlog.files(), state);
    }
    assert.deepEqual(labels, ['Claim T02', 'Delete 2 tasks', 'Archive T03', 'Create T03', 'Edit 2 tasks']);
    assert.deepEqual([backlog.store.peek().claims.size, await backlog.store.deleted()], [0, []]);
    await assert.rejects(undoLastChange(backlog.person), /nothing to undo/);
  });

  it('refuses if one of the files has changed since', async () => {
    const backlog = await family();
    await editTasks(backlog.person, ['1', '2'], { priority: 'high' });
    await backlog.ok('log', { id: '2', kind: 'note', text: 'Mine' });
    const before = backlog.files();
    await assert.rejects(undoLastChange(backlog.person), /Cannot undo "Edit 2 tasks": T02-later\.md has changed since/);
    await undoLastChange(backlog.person, { skip: true });
    await assert.rejects(undoLastChange(backlog.person), /nothing to undo/);
    assert.deepEqual(backlog.files(), before);
  });

  it('gives an agent its claim back', async () => {
    const backlog = await family();
    const { claim } = await backlog.ok('claim');
    await editTasks(backlog.person, ['1.1'], { status: 'cancelled' });
    await undoLastChange(backlog.person);
    await backlog.ok('complete', { id: '1.1', summary: 's', claim });
  });
});

describe('progress', () => {
  it('counts parents, leaves out drafts, cancelled and archived tasks, and rounds down', async () => {
    const files = ['todo', 'done', 'done', 'draft', 'cancelled'].map((status, n) => [
      `T${n + 1}-a.md`,
      taskText(n + 1, 'A', { status, extra: n ? 'parent: 1' : '' }),
    ]);
    const backlog = project({ ...Object.fromEntries(files), 'archived/T9-a.md': taskText(9, 'A', { status: 'done' }) });
    const { done, total, percent } = progressOf((await backlog.store.read()).graph.tasks);
    assert.deepEqual([done, total, percent], [2, 3, 66]);
  });
});
