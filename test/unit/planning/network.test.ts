import fc from 'fast-check';
import assert from 'node:assert/strict';
import { NO_FIELDS } from '../../../src/format/fields';
import { editTasks } from '../../../src/operations/editing/edit';
import { asDot, asMermaid } from '../../../src/reports/diagram';
import { inColumnOrder, ordinalsFor } from '../../../src/tasks/planning/cardOrder';
import { networkOf } from '../../../src/tasks/planning/dependencyNetwork';
import { DIALECTS, lineDiff, project } from '../../support/project';
import { seeded } from '../../support/seeded';

describe('the graph', () => {
  it('has the heaviest chain of open work as its critical path, through parents too', async () => {
    const backlog = project();
    await backlog.add(
      { title: 'Short', alias: 'a' },
      { title: 'Shorter', dependencies: ['a'], alias: 'b' },
      { title: 'Heavy', points: 8, alias: 'c' },
      { title: 'Epic', dependencies: ['b', 'c'], alias: 'e' },
      { title: 'Part', parent: 'e' },
      { title: 'Alone', points: 100 },
    );
    const network = async (id) => networkOf(await backlog.store.read(), { focus: id && (await backlog.task(id)) });
    const { critical, edges } = await network();
    assert.deepEqual(critical, ['T03', 'T04.01', 'T04']);
    assert.deepEqual(
      edges.filter((edge) => edge.critical).map(({ from, to, kind }) => `${from} ${kind} ${to}`),
      ['T03 dependency T04', 'T04.01 subtask T04'],
    );
    assert.deepEqual((await network('2')).tasks.map(({ id }) => id).sort(), ['T01', 'T02', 'T04']);
    await backlog.finish('3');
    assert.deepEqual((await network()).critical, ['T01', 'T02', 'T04.01', 'T04']);
  });

  it('keeps a title inside its label', async () => {
    const backlog = project();
    await backlog.add('a"] click n1 <b> %%{x}%% \\');
    const network = networkOf(await backlog.store.read(), {});
    assert.equal(
      asMermaid(network).split('\n')[1],
      '  n1["T01 a#34;#93; click n1 #60;b#62; #37;#37;#123;x#125;#37;#37; #92;"]:::todo',
    );
    assert.ok(asDot(network).includes('label="T01 a\\"] click n1 <b> %%{x}%% \\\\",'));
  });

  for (const [dialect, empty] of Object.entries(DIALECTS)) {
    it(`shows a link at both ends, makes nothing wait, and removes it from either, in ${dialect}`, async () => {
      const backlog = empty();
      const [a, b, c] = await backlog.add('A', 'B', 'C');
      await backlog.ok('edit', { id: a, addRelated: [b] });
      await backlog.ok('edit', { id: c, duplicateOf: b });
      const viewB = async () => (await backlog.ok('view', { id: b })).task;
      assert.deepEqual((await viewB()).links, [
        { id: c, link: 'duplicated by' },
        { id: a, link: 'related' },
      ]);
      assert.equal((await backlog.ok('list', { ready: true })).total, 3);
      await backlog.ok('edit', { id: b, removeRelated: [a] });
      await backlog.ok('edit', { id: c, duplicateOf: '' });
      assert.equal((await viewB()).links, undefined);
      await backlog.refused('invalid', 'edit', { id: a, addRelated: [a] });
    });
  }
});

describe('the order of cards', () => {
  it('is what any series of moves asks for', () => {
    const card = fc.record({
      ordinal: fc.constantFrom(undefined, 0, 1, 1000, 1000.001),
      priorityRank: fc.constantFrom(1, 2),
    });
    fc.assert(
      fc.property(
        fc.array(card, { minLength: 1, maxLength: 7 }),
        fc.array(fc.tuple(fc.nat(), fc.nat(2)), { minLength: 1, maxLength: 60, size: 'max' }),
        (cards, moves) => {
          let tasks = cards.map((fields, index) => ({
            ...NO_FIELDS,
            ...fields,
            id: index % 2 ? `T${index}` : `ODD-${'X'.repeat(index)}`,
            state: 'todo',
          }));
          for (const [pick, place] of moves) {
            const column = inColumnOrder(tasks);
            const task = column[pick % column.length];
            const others = column.filter((each) => each !== task);
            const ordinals = ordinalsFor(column, task, others[place]);
            tasks = tasks.map((each) => ({ ...each, ordinal: ordinals.get(each.id) ?? each.ordinal }));
            assert.deepEqual(
              inColumnOrder(tasks).map(({ id }) => id),
              others.toSpliced(place, 0, task).map(({ id }) => id),
            );
          }
        },
      ),
      seeded(200),
    );
  });

  it('changes one line of one file', async () => {
    const backlog = project();
    await backlog.add('A', 'B', 'C');
    backlog.pass(5);
    const before = Object.values(backlog.files()).join('');
    const column = (await backlog.store.read()).graph.tasks;
    await editTasks(backlog.person, ['3'], {}, { ordinals: ordinalsFor(column, column[2], column[1]) });
    assert.deepEqual(lineDiff(before, Object.values(backlog.files()).join('')), {
      removed: [],
      added: ['ordinal: 3000001500\n'],
    });
  });
});
