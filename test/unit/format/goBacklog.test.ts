import assert from 'node:assert/strict';
import { archiveTasks, restoreTasks } from '../../../src/operations/editing/archive';
import { corpusCopy } from '../../support/corpus';
import { Project, project, taskText } from '../../support/project';

const goProject = () =>
  project({
    'settings.yml': undefined,
    'T01-first.md': taskText('01', 'First', { extra: 'priority: unknown', criteria: ['x'] }),
  });
const frontMatter = (text) => text.slice(0, text.indexOf('\n---\n'));

describe("the Go tool's folders", () => {
  it('open with all 79 real tasks in the right hierarchy', async function () {
    const backlog = new Project(corpusCopy(this, 'go-backlog/veggiemonk+backlog'));
    const before = backlog.files();
    const { graph, unreadable } = await backlog.store.read();
    assert.deepEqual([graph.tasks.length, unreadable], [79, []]);
    assert.deepEqual(
      graph.tasks.filter((task) => task.archived).map(({ id }) => id),
      ['T19'],
    );
    for (const task of graph.tasks) {
      const inName = /T[\d.]+(?=-)/.exec(task.file)[0];
      assert.deepEqual([task.id, graph.parent(task)?.id], [inName, /^(.+)\.\d+$/.exec(inName)?.[1]]);
    }
    assert.equal(graph.children(graph.get('T16')).length, 9);
    assert.equal(graph.get('T01.01').criteria.length, 3);
    assert.deepEqual(backlog.files(), before);
  });

  it('keep fields and statuses that the tool does not know out of the front matter', async () => {
    const backlog = goProject();
    await backlog.ok('edit', { id: '1', status: 'blocked', verify: 'make', due: '2026-04-01' });
    assert.doesNotMatch(frontMatter(backlog.text('T01-first.md')), /blocked|verify|due/);
    const task = await backlog.task('1');
    assert.deepEqual([task.status, task.verify, task.due, task.priority], ['blocked', ['make'], '2026-04-01', undefined]);
    assert.deepEqual(Object.keys(backlog.files()), ['T01-first.md']);

    backlog.write('T01-first.md', backlog.text('T01-first.md').replace('status: todo', 'status: done'));
    assert.equal((await backlog.task('1')).status, 'done');
  });

  it("get the tool's own file names, and its guard before the description", async () => {
    const backlog = goProject();
    await backlog.add({ title: 'Add main.go (CLI)!', description: '`code` first' });
    await backlog.ok('edit', { id: '1', title: 'Renamed' });
    assert.deepEqual(Object.keys(backlog.files()), ['T01-renamed.md', 'T02-add_main.go_(cli).md']);
    assert.match(backlog.text('T02-add_main.go_(cli).md'), /## Description\n\n\[\/\/\]: # \(\)\n\n`code` first/);
  });

  it("keep the tool's four headings first of their kind, in order, whatever the text", async () => {
    const backlog = goProject();
    const text = '## Implementation Notes and ### Acceptance Criteria';
    await backlog.add({ title: text, description: `${text}\n\n${text}`, labels: [text], criteria: [text] });
    const { file, title, description } = await backlog.task('2');
    assert.deepEqual([title, description], [text, `${text}\n\n${text}`]);
    const headings = ['Description', 'Acceptance Criteria', 'Implementation Plan', 'Implementation Notes'];
    assert.deepEqual(
      backlog.text(file).match(new RegExp(`.?## (${headings.join('|')}).?`, 'g')),
      headings.map((heading) => `## ${heading}`),
    );
    assert.match(backlog.text(file), /## Description\n\n\[\/\/\]: # \(\)\n\n<!-- SECTION/);
  });

  it('show its history among our activity, by time', async () => {
    const history = ['02-01', '04-01']
      .map((day) => `    - timestamp: 2026-${day}T00:00:00.123456789Z\n      change: On ${day}`)
      .join('\n');
    const backlog = project({ 'settings.yml': undefined, 'T01-a.md': taskText('01', 'A', { extra: `history:\n${history}` }) });
    await backlog.ok('log', { id: '1', kind: 'note', text: 'In March' });
    assert.deepEqual(
      (await backlog.task('1')).activity.map(({ text }) => text),
      ['On 02-01', 'In March', 'On 04-01'],
    );
  });

  it('archive as the tool does, and restore the status', async () => {
    const backlog = goProject();
    await backlog.finish('1');
    await archiveTasks(backlog.person, ['1']);
    assert.match(frontMatter(backlog.text('archived/T01-first.md')), /status: archived/);
    await restoreTasks(backlog.person, ['1']);
    assert.match(frontMatter(backlog.text('T01-first.md')), /status: done/);
  });
});
