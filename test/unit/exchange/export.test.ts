import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import path from 'node:path';
import { cleanLine } from '../../../src/basics/text';
import { exportTasks } from '../../../src/exchange/export';
import { readImport } from '../../../src/exchange/import';
import { writeSample } from '../../../src/setup/sample/writeSample';
import { corpusCopy } from '../../support/corpus';
import { fileOf, importInto, importTwice } from '../../support/importing';
import { DIALECTS, Project, project } from '../../support/project';
import { scratchFolder } from '../../support/scratch';
import { seeded } from '../../support/seeded';

async function exported({ store }, format) {
  const backlog = await store.read();
  return exportTasks(store, backlog, backlog.graph.tasks, format);
}

const withoutSettings = (backlog) => ({ ...backlog.files(), 'settings.yml': '' });

describe('export', function () {
  this.timeout(120_000);
  let sample;
  before(async () => {
    sample = new Project(path.join(scratchFolder(), 'sample'));
    await writeSample(path.resolve(__dirname, '../../../media/sample'), sample.root);
    sample.write('T90-odd.md', Buffer.from('\ufeff---\r\nid: 90 # why\r\nmine: 1\r\n---\r\n# Odd\r\n## Own\r\nText', 'utf16le'));
  });

  it('as JSON imports back byte for byte, and adds nothing to the backlog that it came from', async () => {
    const [file, copy] = [fileOf('all.json', await exported(sample, 'json')), project()];
    await importTwice(copy, file);
    assert.deepEqual(withoutSettings(copy), withoutSettings(sample));
    assert.deepEqual((await importInto(sample, file)).created, []);
  });

  for (const [dialect, make] of Object.entries(DIALECTS)) {
    it(`as JSON imports beside other tasks in ${dialect}, with its proof and relations`, async () => {
      const other = make();
      await other.add('Here first');
      const { graph } = await importTwice(other, fileOf('all.json', await exported(sample, 'json')));
      const essence = (of) =>
        of.tasks
          .filter(({ title }) => title !== 'Here first')
          .map((task) => ({
            ...{
              title: task.title,
              state: task.state,
              description: task.description,
              criteria: task.criteria,
              verify: task.verify,
              sprint: task.sprint,
            },
            relations: [task.parent ?? [], task.dependencies].flat().map((id) => of.get(id).title),
            entries: task.activity.filter(({ kind }) => kind !== 'imported').length,
          }));
      const source = await sample.store.read();
      assert.deepEqual(essence(graph), essence(source.graph));
      assert.equal((await other.store.read()).documents.sprints.length, source.documents.sprints.length);
      assert.equal(
        (await other.ok('list', { query: 'is:proven' })).total,
        (await sample.ok('list', { query: 'is:proven' })).total,
      );
    });
  }

  it('as JSON carries a real Backlog.md project into a native backlog', async function () {
    const real = new Project(corpusCopy(this, 'backlog-md/dnim+doro-cli'));
    const titles = ({ tasks }) =>
      tasks.map(({ title, state, archived, criteria }) => [title, state, archived, criteria.length].join()).sort();
    assert.deepEqual(
      titles(await importTwice(project(), fileOf('all.json', await exported(real, 'json')))),
      titles((await real.store.read()).graph),
    );
  });

  it('as JSON goes by fields that were edited, and writes nowhere else than in the backlog', async () => {
    const json = JSON.parse(await exported(sample, 'json'));
    json.tasks[0].title = 'Edited';
    json.tasks[1].file.path = '../outside.md';
    json.documents.push({ kind: 'note', path: 'notes/../../outside.md', text: 'x' });
    const copy = project();
    const { tasks } = await importTwice(copy, fileOf('all.json', json));
    assert.deepEqual([tasks[0].title, tasks.length, copy.has('outside.md')], ['Edited', json.tasks.length, false]);
  });

  it('as CSV has no cell that is a formula, and reads back', async () => {
    const { graph, ...backlog } = await sample.store.read();
    const text = fc
      .array(fc.constantFrom('=', '+', '-', '@', "'", '"', ';', ',', ' ', '＝', 'a', '1'), { minLength: 1, maxLength: 6 })
      .map((parts) => cleanLine(parts.join('')) || 'a');
    const staysText = (title) => {
      const csv = exportTasks(
        sample.store,
        { graph, ...backlog },
        [{ ...graph.tasks[0], title, description: title, assignee: ['@ada'] }],
        'csv',
      );
      for (const cell of parse(csv, { bom: true }).flat()) assert.doesNotMatch(cell, /^\s*[=+\-@＝]/);
      const [task] = readImport(sample.store, fileOf('a.csv', csv)).tasks;
      assert.deepEqual([task.title, task.description, task.assignee], [title, title, ['@ada']]);
    };
    fc.assert(fc.property(text, staysText), seeded(150));
  });

  it('as Markdown is a board in which titles stay text', async () => {
    const backlog = project();
    await backlog.add('A | <b>', { title: 'B', priority: 'high' });
    await backlog.finish('2');
    assert.equal(
      await exported(backlog, 'markdown'),
      '# Board\n\n| todo (1) | done (1) |\n| --- | --- |\n| **T01** A \\| \\<b\\> | **T02** B<br>high · copilot |\n',
    );
  });
});
