import assert from 'node:assert/strict';
import fc from 'fast-check';
import { diagnose, makeRepairs } from '../../../src/operations/doctor/doctor';
import { archiveTasks, deleteTasks } from '../../../src/operations/editing/archive';
import { importTasks } from '../../../src/operations/importing/importTasks';
import { sharedScope } from '../../../src/tasks/claims/fileOverlap';
import { LIMITS } from '../../../src/tasks/model/limits';
import { times } from '../../support/checkouts';
import { DIALECTS, project } from '../../support/project';
import { seeded } from '../../support/seeded';

const NOTE = `- 2026-01-02T09:00:00Z | a (agent) | note: ${'ok '.repeat(300)}ok\n`;

/** The first of two tasks has a file of exactly the largest size. */
async function withFullTask({ held = false, make = project } = {}) {
  const backlog = make();
  const [id] = await backlog.add({ title: 'Nightly', priority: 'high', criteria: ['Ran'] }, 'Other');
  await backlog.ok('log', { id, kind: 'decision', text: 'Keep it' });
  if (held) await backlog.ok('claim', { id });
  const { file } = await backlog.task(id);
  const room = LIMITS.fileBytes - backlog.bytes(file).length;
  backlog.write(file, (backlog.text(file) + NOTE.repeat(room / NOTE.length)).padEnd(LIMITS.fileBytes, '\n'));
  return { backlog, id, file };
}

describe('a task whose file is full', () => {
  it('is passed over, and a claim of it says what to do', async () => {
    const { backlog } = await withFullTask();
    assert.equal((await backlog.ok('claim')).task.id, 'T02');
    assert.match(await backlog.refused('not_ready', 'claim'), /1 with a full file/);
    assert.match(await backlog.refused('invalid', 'claim', { id: 'T01' }), /at most 2 MB.*doctor command move its old activity/);
  });

  for (const [ending, end, state] of [
    [
      'finished',
      (backlog) => backlog.ok('complete', { summary: 'Ran it', evidence: [{ criterion: 1, evidence: 'Saw it run' }], id: 'T01' }),
      'done',
    ],
    ['released', (backlog) => backlog.ok('release', { id: 'T01', outcome: 'paused', reason: 'Late' }), 'todo'],
    [
      'cancelled and archived',
      async (backlog) => {
        await backlog.ok('edit', { id: 'T01', status: 'cancelled', reason: 'Late' });
        await archiveTasks(backlog.person, ['T01']);
      },
      'cancelled',
    ],
    ['deleted', (backlog) => deleteTasks(backlog.person, ['T01']), undefined],
  ])
    it(`can be ${ending}`, async () => {
      const { backlog } = await withFullTask({ held: ending !== 'deleted' });
      await end(backlog);
      const { graph, unreadable } = await backlog.store.read();
      assert.deepEqual([graph.get('T01')?.state, unreadable], [state, []]);
    });

  for (const [name, make] of Object.entries(DIALECTS))
    it(`gets room from the doctor, and loses no entry, in ${name}`, async () => {
      const { backlog, id, file } = await withFullTask({ make });
      const notes = (text) => text.split(NOTE).length - 1;
      const before = notes(backlog.text(file));
      await makeRepairs(backlog.person, await diagnose(backlog.store));
      assert.equal(notes(backlog.text(file)) + notes(backlog.text(`history/${id}.txt`)), before);
      assert.match(backlog.text(file), /decision: Keep it[^]*moved: [\d,]+ old entries to history/);
      assert.deepEqual(await diagnose(backlog.store), []);
      assert.equal((await backlog.ok('claim')).task.id, id);
    });
});

describe('input past its limit is refused by name', () => {
  const names = (count) => times(count, (index) => `name${index}`);

  it('a list', async () => {
    const backlog = project();
    for (const list of ['labels', 'files', 'criteria', 'stages'])
      assert.match(
        await backlog.refused('invalid', 'create', { tasks: [{ title: 'A', [list]: names(5001) }] }),
        new RegExp(`"${list}" can have at most 5,000`),
      );
    await backlog.add({ title: 'A', labels: names(5000) });
    assert.match(await backlog.refused('invalid', 'edit', { id: 'T01', addLabels: ['more'] }), /at most 5,000/);
  });

  it('a note, or evidence', async () => {
    const backlog = project();
    await backlog.add({ title: 'A', criteria: ['One'] });
    await backlog.ok('claim');
    const text = 'word '.repeat(40_001);
    assert.match(await backlog.refused('invalid', 'log', { id: 'T01', kind: 'note', text }), /at most 200,000 characters/);
    assert.match(
      await backlog.refused('invalid', 'check', { id: 'T01', criterion: 1, evidence: text }),
      /at most 200,000 characters/,
    );
  });

  it('an import', () =>
    assert.rejects(
      importTasks(project().person, { tasks: times(100_001, () => ({})), remarks: [] }),
      /at most 100,000 tasks, not 100,001/,
    ));
});

describe("two tasks' files", () => {
  it('overlap exactly if some two of them do', () => {
    const pattern = fc
      .array(fc.constantFrom('a', 'b', '*', '**', 'x.ts', '*.ts', '[ab]', '{a,b}'), { minLength: 1, maxLength: 3 })
      .map((parts) => parts.join('/'));
    fc.assert(
      fc.property(fc.array(pattern, { maxLength: 4 }), fc.array(pattern, { maxLength: 4 }), (ours, theirs) => {
        const meet = (a, b) => sharedScope({ files: [a] }, { files: [b] }) !== undefined;
        assert.equal(
          sharedScope({ files: ours }, { files: theirs }),
          theirs.find((b) => ours.some((a) => meet(a, b))),
        );
      }),
      seeded(300),
    );
  });

  it('are told apart however many there are', () => {
    const files = (name) => times(5000, (index) => `src/${name}${index}/x.ts`);
    assert.equal(sharedScope({ files: files('a') }, { files: files('b') }), undefined);
    assert.equal(sharedScope({ files: files('a') }, { files: [...files('b'), 'src/a4999'] }), 'src/a4999');
  });
});

describe('a mistyped search', () => {
  it('says so', async () => {
    const backlog = project();
    const hint = async (query) => (await backlog.ok('list', { query })).hint;
    assert.match(await hint('lable:api'), /"lable:" is not a search field.*Did you mean label/);
    assert.match(await hint('is:redy'), /"is:redy" is not a condition. Did you mean ready/);
    for (const query of ['label:api is:done', 'https://example.com', 'Error: no', '"a:b"', 'std::move'])
      assert.equal(await hint(query), undefined);
  });
});
