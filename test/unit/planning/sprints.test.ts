import fc from 'fast-check';
import assert from 'node:assert/strict';
import { cleanLine } from '../../../src/basics/text';
import { timeboxSteps, readSprint } from '../../../src/format/documents/timeboxes';
import { editText } from '../../../src/format/splices';
import { archiveTasks } from '../../../src/operations/editing/archive';
import { editTasks } from '../../../src/operations/editing/edit';
import { undoLastChange } from '../../../src/operations/editing/undo';
import { deleteTimebox } from '../../../src/operations/planning/timeboxes';
import { DIALECTS, project, taskText } from '../../support/project';
import { seeded } from '../../support/seeded';

const DAY = 24 * 60;

describe('a sprint', () => {
  for (const [dialect, empty] of Object.entries(DIALECTS)) {
    it(`has the burndown and velocity that were worked out by hand, in ${dialect}`, async () => {
      const backlog = empty();
      const plan = (action, input) => backlog.ok('plan', { action, ...input });
      const [a, b, c, d, e, f] = await backlog.add(...[5, 3, 2, 8, 4, 1].map((points) => ({ title: `Worth ${points}`, points })));
      const { warnings } = await plan('create_sprint', { goal: 'Ship', end: '2026-03-05', capacity: 15, tasks: [a, b, c, d] });
      assert.deepEqual(warnings, ['Sprint 1 has 18 points, over its capacity of 15.']);
      await plan('start', { id: 's-1' }); //                                   scope, left
      backlog.pass(60);
      await backlog.finish(b); //                               1 March:      18     15
      backlog.pass(DAY);
      await plan('add', { id: 'current', tasks: [e] });
      await backlog.finish(a); //                               2 March:      22     14
      backlog.pass(DAY);
      await backlog.ok('edit', { id: d, points: 13 });
      await editTasks(backlog.person, [c], { status: 'cancelled' }); // 3 March: 25   17
      backlog.pass(DAY);
      await editTasks(backlog.person, [b], { status: 'todo' });
      await backlog.finish(e); //                               4 March:      25     16
      backlog.pass(DAY);
      await backlog.finish(b); //                               5 March:      25     13
      const done = await plan('complete', { id: 'Sprint 1', carryTo: 'next' });
      assert.deepEqual([done.carried, done.carriedTo, (await backlog.task(d)).sprint], [[d], 's-2', 's-2']);

      await plan('add', { id: 's-2', tasks: [f] });
      await plan('start', { id: 's-2' });
      backlog.pass(DAY);
      await backlog.ok('edit', { id: d, points: 20 });
      await backlog.finish(d);
      await archiveTasks(backlog.person, [a]);
      await plan('complete', { id: 'current' });

      const { plan: first } = await plan('view', { id: 's-1' });
      assert.deepEqual(first.burndown, done.plan.burndown);
      assert.deepEqual(
        first.burndown.map(({ date, scope, remaining, ideal }) => [date.slice(5), scope, remaining, ideal].join(' ')),
        ['03-01 18 15 14.4', '03-02 22 14 10.8', '03-03 25 17 7.2', '03-04 25 16 3.6', '03-05 25 13 0'],
      );
      assert.deepEqual(
        first.scopeChanges.map(({ id, change, by }) => [id, change, by]),
        [
          [e, 'added', 4],
          [c, 'removed', -2],
          [d, 'estimated', 5],
        ],
      );
      const { velocity } = await plan('list');
      assert.deepEqual(
        [velocity.sprints.map(({ committed, completed }) => [committed, completed]), velocity.average],
        [
          [
            [18, 12],
            [14, 20],
          ],
          16,
        ],
      );
      assert.equal((await backlog.task(f)).sprint, undefined);
      const [, text] = Object.entries(backlog.files()).find(([file]) => file.startsWith('sprints/s-1'));
      assert.match(
        text,
        /## Goal\n\nShip\n\n## Report\n\nCompleted 12 of 25 points. Committed to 18, then added 9 and removed 2.[^]*Carried over to Sprint 2:\n\n- \S+ Worth 8 \(13\)/,
      );
    });
  }

  it('counts tasks when none has points, and dates work that another tool finished by its last edit', async () => {
    const sprint = '---\nid: s-1\ntitle: One\nend: 2026-03-02\nstarted_at: 2026-02-27T09:00:00Z\n---\n';
    const task = (id, status, day) => [
      `T${id}-x.md`,
      taskText(id, 'X', { status, extra: `sprint: one\nupdated_at: ${day}T12:00:00Z` }),
    ];
    const backlog = project({
      'sprints/s-1.md': sprint,
      ...Object.fromEntries([task(1, 'done', '2026-02-28'), task(2, 'todo', '2026-02-28'), task(3, 'done', '2026-02-20')]),
    });
    const { plan } = await backlog.ok('plan', { action: 'view', id: 'current' });
    assert.deepEqual([plan.unit, plan.burndown.map(({ remaining }) => remaining)], ['tasks', [2, 1, 1, undefined]]);
  });

  it('refuses what makes no sense, and names the cause', async () => {
    const backlog = project();
    await backlog.add('A');
    for (const title of ['One', 'Two']) await backlog.ok('plan', { action: 'create_sprint', title });
    await backlog.ok('plan', { action: 'start', id: 'one' });
    for (const [code, input, cause] of [
      ['refused', { action: 'start', id: 'Two' }, /One is still under way/],
      ['refused', { action: 'complete', id: 'Two' }, /has not started/],
      ['invalid', { action: 'complete' }, /give the "id"/],
      ['invalid', { action: 'edit', id: 's-1', end: '2026-02-01' }, /before it starts/],
      ['invalid', { action: 'remove', id: 's-1', tasks: ['1'] }, /T01 is not in One/],
      ['conflict', { action: 'create_sprint', title: 'two' }, /already is a sprint Two/],
      ['not_found', { action: 'create_sprint', tasks: ['9'] }, /no task T09/],
      ['not_found', { action: 'add', id: 'Twoo', tasks: ['1'] }, /Did you mean "?Two/],
    ])
      assert.match(await backlog.refused(code, 'plan', input), cause);
  });

  it('reads back any title, and keeps its report apart from any goal', () => {
    const goal = fc
      .array(fc.constantFrom('## Report', '```', '~~~', '---', 'text', '', '# x'), { maxLength: 6 })
      .map((lines) => `a\n${lines.join('\n')}\nz`);
    fc.assert(
      fc.property(fc.string({ unit: 'binary', maxLength: 20 }), goal, (typed, written) => {
        const title = cleanLine(typed) || 'x';
        const text = editText('', timeboxSteps('sprint', { id: 's-1', title, goal: written, report: '```\nreported' }));
        const sprint = readSprint('sprints/s-1.md', text);
        assert.deepEqual([sprint.title, sprint.goal.replaceAll('\\', '')], [title, written]);
      }),
      seeded(300),
    );
  });
});

describe('a milestone', () => {
  it('rolls up its tasks with their subtasks, and is archived when completed', async () => {
    const backlog = project();
    await backlog.add(
      { title: 'Epic', alias: 'e' },
      { title: 'A', parent: 'e', points: 3 },
      { title: 'B', parent: 'e', points: 2 },
    );
    await backlog.ok('plan', { action: 'create_milestone', title: 'Beta', end: '28 Feb 2026', tasks: ['1'] });
    await backlog.finish('1.1');
    const { milestones } = await backlog.ok('plan', { action: 'list' });
    assert.deepEqual(milestones, [
      {
        id: 'm-1',
        kind: 'milestone',
        title: 'Beta',
        state: 'open',
        due: '2026-02-28',
        overdue: true,
        done: 1,
        total: 3,
        percent: 33,
        points: 5,
        pointsDone: 3,
      },
    ]);
    assert.match(await backlog.refused('refused', 'plan', { action: 'complete', id: 'Beta' }), /2 open tasks/);
    await backlog.ok('plan', { action: 'create_milestone', title: 'Final' });
    await backlog.ok('plan', { action: 'complete', id: 'Beta', carryTo: 'Final' });
    assert.ok('archived/milestones/m-1-beta.md' in backlog.files());
    assert.deepEqual(
      (await backlog.ok('plan', { action: 'list' })).milestones.map(({ title, done, total }) => [title, done, total]),
      [
        ['Final', 0, 2],
        ['Beta', 1, 1],
      ],
    );

    const before = backlog.files();
    await deleteTimebox(backlog.person, 'Final');
    assert.equal((await backlog.task('1')).milestone, undefined);
    await undoLastChange(backlog.person);
    assert.deepEqual(backlog.files(), before);
  });

  it('may be just a name, and keeps its tasks when it gets a file and another', async () => {
    const backlog = project({ 'T01-a.md': taskText(1, 'A', { extra: 'milestone: M1 - CLI\npoints: M' }) });
    const { plan } = await backlog.ok('plan', { action: 'edit', id: 'm1 - cli', title: 'Command line' });
    assert.deepEqual([plan.id, plan.total, (await backlog.task('1')).milestone], ['m-1', 1, 'm-1']);
    assert.deepEqual(
      [(await backlog.task('1')).unclearValues[0].message, (await backlog.ok('claim')).task.id],
      ['"points" must be a number, and is ignored', 'T01'],
    );
  });
});
