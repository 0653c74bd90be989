import assert from 'node:assert/strict';
import { project } from '../../support/project';

const size = (reply) => JSON.stringify(reply).length;
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe('tool input', () => {
  for (const [tool, input, message] of [
    ['view', {}, /"id" is required/],
    ['view', { id: 1.1 }, /"id": expected string, received number/],
    ['create', { tasks: [{ title: 'A', ac: [] }] }, /unknown argument ac in "tasks\[0\]" \(it takes title, .*criteria/],
    ['edit', { id: '1', labels: ['a'] }, /unknown argument labels \(it takes .*addLabels/],
    ['edit', { id: '1' }, /No change was given/],
    ['edit', { id: '1', status: 'soon' }, /"soon" is not a status\. Use one of: draft, todo/],
    ['edit', { id: '1', due: '2026-02-30' }, /due date "2026-02-30" is not a date/],
    ['list', { state: ['open'] }, /"state\[0\]": expected one of/],
    ['create', { tasks: [{ title: 'ok' }, { title: ' ' }] }, /tasks\[1\]: The title must not be empty\. None was created/],
    ['create', { tasks: [{ title: 'x'.repeat(501) }] }, /at most 500 characters/],
    ['create', { tasks: many(501, () => ({ title: 'x' })) }, /1 to 500 tasks/],
    ['create', { tasks: many(33, (n) => ({ title: 'x', alias: `a${n}`, parent: n ? `a${n - 1}` : undefined })) }, /32 levels/],
    ['log', { kind: 'checkpoint', text: 'x' }, /You hold no task.*"id"/],
    ['brief', 'text', /expected object/],
    ['brief', { since: 'lately' }, /"since" must be a time/],
  ]) {
    it(`is refused with the cause: ${message.source}`, async () => {
      const backlog = project();
      await backlog.add('A');
      assert.match(await backlog.refused('invalid', tool, input), message);
    });
  }

  it('may have null for what it leaves out', async () => {
    assert.deepEqual(await project().add({ title: 'A', parent: null, labels: null }), ['T01']);
  });

  it('may have the argument that Gemini CLI adds to every tool', async () => {
    const backlog = project();
    await backlog.ok('create', { tasks: [{ title: 'A' }], wait_for_previous: true });
    assert.equal((await backlog.task('1')).title, 'A');
  });

  it("cannot forge an activity entry through an agent's name", async () => {
    const backlog = project();
    await backlog.ok('create', { tasks: [{ title: 'A' }], agent: 'a | b\n- x (agent)' });
    assert.deepEqual(
      (await backlog.task('1')).activity.map(({ actor, kind }) => [actor, kind]),
      [[{ name: 'a / b - x agent', kind: 'agent' }, 'created']],
    );
  });
});

describe('tool replies', () => {
  it('filter a list', async () => {
    const backlog = project();
    await backlog.add(
      { title: 'Café API', labels: ['api'], alias: 'a' },
      { title: 'Sub', parent: 'a', description: 'about the cafe' },
      'Other',
    );
    await backlog.finish('2');
    await backlog.ok('claim', { agent: 'claude' });
    for (const [filter, ids] of [
      [{}, ['T01', 'T01.01']],
      [{ all: true }, ['T01', 'T01.01', 'T02']],
      [{ query: 'CAFE about' }, ['T01.01']],
      [{ query: 'other' }, ['T02']],
      [{ state: ['done', 'todo'] }, ['T01', 'T02']],
      [{ label: 'API' }, ['T01']],
      [{ assignee: '@claude' }, ['T01.01']],
      [{ parent: '1' }, ['T01.01']],
      [{ limit: 1, offset: 1 }, ['T01.01']],
    ]) {
      assert.deepEqual(
        (await backlog.ok('list', filter)).tasks.map(({ id }) => id),
        ids,
        JSON.stringify(filter),
      );
    }
  });

  it('page through 300 long tasks, and keep the brief short', async () => {
    const backlog = project();
    const created = await backlog.ok('create', {
      tasks: many(300, (n) => ({ title: `${n} ${'long '.repeat(95)}`, description: 'x'.repeat(3000) })),
    });
    assert.ok(size(created) < 8000);
    assert.deepEqual([created.total, created.cut.fields], [300, ['tasks']]);
    const seen = new Set();
    for (let offset = 0; offset !== undefined;) {
      const page = await backlog.ok('list', { offset, limit: 300 });
      assert.ok(size(page) < 8000);
      assert.equal(page.total, 300);
      for (const { id } of page.tasks) seen.add(id);
      offset = page.nextOffset;
    }
    assert.equal(seen.size, 300);
    for (let n = 0; n < 12; n++) await backlog.ok('claim', { agent: n % 2 ? 'copilot' : 'claude' });
    assert.ok(size(await backlog.ok('brief', { since: '2026-01-01' })) < 4000);
  });

  it('answer a tick in one line, and hand out a long field in parts', async () => {
    const backlog = project();
    const notes = many(900, (n) => `"line" ${n} 😀`).join('\n');
    await backlog.add({ title: 'A', description: 'Short', criteria: ['x'] });
    assert.ok(size(await backlog.ok('edit', { id: '1', appendNotes: notes })) < 200);
    const claimed = await backlog.ok('claim');
    assert.ok(size(claimed) < 8000);
    assert.deepEqual([claimed.cut.fields, claimed.task.description], [['notes'], 'Short']);
    assert.match(claimed.cut.rest, /backlog_view/);
    assert.ok(size(await backlog.ok('check', { id: '1', criterion: 1, evidence: 'e', claim: claimed.claim })) < 200);

    let whole = '';
    for (let offset = 0; offset !== undefined;) {
      const page = await backlog.ok('view', { id: '1', part: 'notes', offset });
      assert.ok(size(page) < 8000);
      whole += page.text;
      offset = page.nextOffset;
    }
    assert.equal(whole, notes);
  });

  it('stay within the limit for a task with hundreds of criteria and entries', async () => {
    const backlog = project();
    await backlog.add({ title: 'A', criteria: many(400, (n) => `Criterion ${n} ${'x'.repeat(200)}`) });
    await backlog.ok('edit', { id: '1', addCriteria: many(50, (n) => `More ${n}`) });
    const claimed = await backlog.ok('claim');
    assert.ok(size(claimed) < 8000);
    assert.ok(claimed.cut.fields.includes('criteria'));
    assert.match(claimed.task.earlierActivity, /^52 more/);
    assert.ok(size(await backlog.call('complete', { id: '1', summary: 's' })) < 8000);
  });

  it('tell what changed since a time', async () => {
    const backlog = project();
    await backlog.add('A', 'B');
    backlog.pass(10);
    await backlog.ok('log', { id: '2', kind: 'decision', text: 'x' });
    assert.deepEqual(
      (await backlog.ok('brief', { since: '2026-03-01T09:05:00Z' })).changed.map(({ id }) => id),
      ['T02'],
    );
  });
});
