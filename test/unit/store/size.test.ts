import fc from 'fast-check';
import assert from 'node:assert/strict';
import { compareIds } from '../../../src/tasks/model/ids';
import { cli } from '../../support/processes';
import { project, taskText } from '../../support/project';
import { seeded } from '../../support/seeded';

describe('very large backlogs', function () {
  this.timeout(120_000);

  it('works a chain of 10,000 dependencies, and refuses to close it into a cycle', async () => {
    const link = (n) => [`T${n}-a.md`, taskText(n, 'A', { extra: n > 1 ? `dependencies: [${n - 1}]` : '' })];
    const backlog = project(Object.fromEntries(Array.from({ length: 10_000 }, (_, n) => link(n + 1))));
    assert.deepEqual(
      (await backlog.ok('list', { ready: true })).tasks.map(({ id }) => id),
      ['T01'],
    );
    assert.match(JSON.stringify(await backlog.ok('brief')), /unblocks 100\+/);
    const { error } = await backlog.call('edit', { id: '1', addDependencies: ['10000'] });
    assert.match(`${error.code} ${error.message}`, /^cycle .* T01 -> T10000 -> T9999/);
    assert.deepEqual(
      (await backlog.finish('1')).unblocked.map(({ id }) => id),
      ['T02'],
    );
    const graph = await cli(backlog.root, 'graph', '--json');
    assert.equal(JSON.parse(graph.stdout).criticalPath.length, 9999);

    backlog.write('T2-a.md', taskText(2, 'A', { extra: 'dependencies: [10000]' }));
    assert.match((await cli(backlog.root, 'doctor')).stdout, /waits for itself/);
  });

  it('works a task with 5,000 activity entries, and keeps them all', async () => {
    const entries = Array.from(
      { length: 5000 },
      (_, n) => `- 2026-01-01T00:00:00Z | bot (agent) | ${n % 2 ? 'checkpoint' : 'note'}: Step ${n}\n`,
    ).join('');
    const backlog = project({ 'T01-a.md': `${taskText('01', 'A', { criteria: ['Works'] })}\n## Activity\n\n${entries}` });
    assert.ok(JSON.stringify(await backlog.ok('view', { id: '1' })).length < 8000);
    await backlog.finish('1');
    assert.ok(backlog.text('T01-a.md').includes(entries));
    assert.equal(await backlog.proof('1'), 'proven');
  });

  it('orders ids as a numeric collation does', () => {
    const { compare } = new Intl.Collator('en', { numeric: true });
    const id = fc.array(fc.stringMatching(/^\d{1,4}$/), { minLength: 1, maxLength: 3 }).map((numbers) => `T${numbers.join('.')}`);
    fc.assert(
      fc.property(id, id, (a, b) => Math.sign(compareIds(a, b)) === Math.sign(compare(a, b))),
      seeded(2000),
    );
  });
});
