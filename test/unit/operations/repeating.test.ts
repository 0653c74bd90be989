import fc from 'fast-check';
import assert from 'node:assert/strict';
import { readTemplate, templateText } from '../../../src/format/documents/template';
import { saveTemplate } from '../../../src/operations/planning/templates';
import { nextTime } from '../../../src/tasks/planning/schedule';
import { escapeVariables, fillTemplate } from '../../../src/tasks/planning/templates';
import { DIALECTS, project } from '../../support/project';
import { seeded } from '../../support/seeded';

const DAY = 24 * 60;

describe('a schedule', () => {
  for (const [dialect, empty] of Object.entries(DIALECTS)) {
    it(`brings a task and its subtasks back with no write, and the file follows with the first change, in ${dialect}`, async () => {
      const backlog = empty();
      const [id, part] = await backlog.add(
        { title: 'Back up', schedule: 'every 2 days', criteria: ['Restored'], alias: 'b' },
        { title: 'Copy', parent: 'b' },
      );
      await backlog.finish(part);
      await backlog.finish(id);
      const files = backlog.files();
      backlog.pass(2 * DAY - 1);
      assert.equal((await backlog.ok('view', { id })).task.repeatsAt, '2026-03-03T09:00:00Z');
      await backlog.refused('not_ready', 'claim');
      backlog.pass(1);
      const shown = await backlog.task(id);
      assert.deepEqual(
        [shown.state, shown.criteria[0].checked, shown.criteria[0].evidence, backlog.files()],
        ['todo', false, undefined, files],
      );

      await backlog.ok('log', { id, kind: 'note', text: 'Again' });
      const written = await backlog.task(id);
      assert.deepEqual({ ...written, activity: written.activity.filter(({ text }) => text !== 'Again') }, shown);
      assert.match(backlog.text(written.file), /saw 1/);
      assert.equal((await backlog.finish(part)).unblocked[0].id, id);
      const { claim } = await backlog.ok('claim', { id });
      await backlog.refused('gate', 'complete', { id, claim, summary: 'The old evidence will do' });
    });
  }

  for (const [schedule, from, next] of [
    ['monthly', '2026-01-31T10:00:00Z', '2026-02-28T10:00:00Z'],
    ['0 9 * * mon', '2026-03-02T09:00:00Z', '2026-03-09T09:00:00Z'],
    ['0 9 * * * Europe/Berlin', '2026-03-28T12:00:00Z', '2026-03-29T07:00:00Z'],
  ]) {
    it(`${schedule} goes from ${from} to ${next}`, () => assert.equal(nextTime(schedule, Date.parse(from)), Date.parse(next)));
  }

  it('that cannot be read is refused with examples', async () => {
    assert.match(await project().refused('invalid', 'create', { tasks: [{ title: 'A', schedule: 'often' }] }), /"every 2 weeks"/);
  });
});

describe('a template', () => {
  const RELEASE =
    'variables: { channel: stable }\ntasks:\n  - title: Build {version}\n    alias: build\n    verify: test "${HOME}"\n  - title: {version} to {channel} on {date}\n    dependencies: build\n';

  it('makes dependent tasks with its values put in', async () => {
    const backlog = project({ 'templates/release.yml': RELEASE });
    assert.match(await backlog.refused('invalid', 'create', { template: 'release' }), /needs version=/);
    assert.match(await backlog.refused('not_found', 'create', { template: 'relase' }), /Did you mean "?release/);
    await backlog.ok('create', { template: 'release', values: ['version=1.2 {channel}'] });
    const [build, ship] = [await backlog.task('1'), await backlog.task('2')];
    assert.deepEqual(
      [build.verify, ship.title, ship.dependencies],
      [['test "${HOME}"'], '1.2 {channel} to stable on 2026-03-01', ['T01']],
    );
  });

  it('is saved from a task with its subtasks, and one that is broken says where', async () => {
    const backlog = project({ 'templates/bad.yml': 'title: A\nlables: [x]\n' });
    await backlog.add(
      { title: 'Top {x}', alias: 't', points: 3 },
      { title: 'A', parent: 't', alias: 'a', criteria: ['Holds'] },
      { title: 'B', parent: 't', dependencies: ['a'] },
    );
    await saveTemplate(backlog.person, 'again', ['1']);
    await backlog.ok('create', { template: 'again' });
    assert.deepEqual(
      [(await backlog.task('2')).title, (await backlog.task('2.2')).dependencies, (await backlog.task('2.1')).criteria[0].text],
      ['Top {x}', ['T02.01'], 'Holds'],
    );
    assert.equal((await backlog.task('2')).points, 3);
    assert.match(await backlog.refused('unreadable', 'create', { template: 'bad' }), /bad.yml.*"lables".*labels/);
  });

  it('gives back any text that was saved in it', () => {
    const text = fc
      .array(fc.constantFrom('{', '}', '$', 'a', 'date', ': ', '#', '"', "'", '[', ',', '-', 'é', ' '), { maxLength: 10 })
      .map((parts) => `x${parts.join('')}x`);
    fc.assert(
      fc.property(text, text, (title, criterion) => {
        const template = readTemplate('templates/t.yml', templateText('', [escapeVariables({ title, criteria: [criterion] })]));
        const [sketch] = fillTemplate(template, new Map(), 0);
        assert.deepEqual([sketch.title, sketch.criteria], [title, [criterion]]);
      }),
      seeded(500),
    );
  });
});
