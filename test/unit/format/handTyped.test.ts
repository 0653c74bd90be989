import assert from 'node:assert/strict';
import { readingsOfDate } from '../../../src/basics/dates';
import { diagnose } from '../../../src/operations/doctor/doctor';
import { project, taskText } from '../../support/project';

const FILE = 'T01-a.md';
const CLEAN = `---
id: "01"
title: "Fix: save #12"
status: in-progress
assignee: ["@ada"]
labels: [a, b]
dependencies: [T02, T03]
priority: high
due: 2026-03-31
---
## Description

Café

## Acceptance Criteria
- [ ] One

## Implementation Notes

Noted
`;
const withOthers = (text) => project({ [FILE]: text, 'T02-b.md': taskText('02', 'B'), 'T03-c.md': taskText('03', 'C') });

describe('a hand-typed file', () => {
  for (const [clean, typed] of [
    ['---\nid', '\n \n---  \nid'],
    ['id: "01"', 'ID: t1'],
    ['title: "Fix: save #12"', 'Title: Fix: save #12'],
    ['title: "Fix: save #12"', 'title: Fix: save #12 # a comment'],
    ['status: in-progress', 'STATUS: In Progress'],
    ['status: in-progress', 'status: WIP'],
    ['status: in-progress', 'status:\u00a0doing'],
    ['assignee: ["@ada"]', 'Assigned To: @ada'],
    ['labels: [a, b]', 'labels: a, b'],
    ['labels: [a, b]', 'Tags:\n\t- a\n\t- b'],
    ['dependencies: [T02, T03]', 'depends-on: 2, t3'],
    ['priority: high', 'priority: P1'],
    ['priority: high', 'Priority: HIGH'],
    ['due: 2026-03-31', 'due_date: 31/03/2026'],
    ['due: 2026-03-31', 'due: March 31st, 2026'],
    ['## Description', '## DESCRIPTION:'],
    ['## Acceptance Criteria', '##acceptance criteria'],
    ['## Implementation Notes', '## Notes'],
  ]) {
    it(`with ${JSON.stringify(typed)} is the same task, and is edited in place`, async () => {
      const [expected, actual] = [withOthers(CLEAN), withOthers(CLEAN.replace(clean, typed))];
      assert.deepEqual(await actual.task('1'), await expected.task('1'));
      await actual.ok('log', { id: '1', kind: 'note', text: 'Leaves the rest' });
      assert.ok(actual.text(FILE).includes(typed));
      await expected.ok('log', { id: '1', kind: 'note', text: 'Leaves the rest' });
      const edit = {
        id: '1',
        title: 'New',
        addLabels: ['c'],
        priority: 'low',
        due: '1 May 2026',
        appendNotes: 'More',
        removeDependencies: ['2'],
        addCriteria: ['Two'],
      };
      for (const backlog of [expected, actual]) await backlog.ok('edit', edit);
      assert.deepEqual(await actual.task('1'), await expected.task('1'));
    });
  }

  for (const title of [
    '[WIP] Save',
    '[WIP]',
    '`save()` fails',
    '"Save" fails',
    '*Really* save',
    'Ask @ada: why?',
    '#12 is back',
    'Ends with:',
  ]) {
    it(`has the unquoted title ${title}`, async () =>
      assert.equal((await withOthers(taskText('01', title)).task('1')).title, title));
  }

  it('in Windows-1252 becomes UTF-8 only for text that it cannot hold', async () => {
    const backlog = withOthers(Buffer.from(CLEAN.replace('Café', 'Caf\xe9 \x80\x93'), 'latin1'));
    await backlog.ok('edit', { id: '1', appendNotes: '…' });
    assert.ok(backlog.bytes(FILE).toString('latin1').includes('Noted\n\n\x85'));
    await backlog.ok('edit', { id: '1', appendNotes: '漢' });
    assert.match(backlog.text(FILE), /Café €“[^]*…\n\n漢/);
  });

  it('with an ambiguous date says so, keeps it, and does not start on a guess', async () => {
    const backlog = withOthers(taskText('01', 'A', { extra: 'start: 01/02/2020' }));
    const { task } = await backlog.ok('view', { id: '1' });
    assert.deepEqual(
      [task.start, task.ready, task.problem],
      ['01/02/2020', undefined, 'start: "01/02/2020" could be 2020-02-01 or 2020-01-02'],
    );
    assert.match(await backlog.refused('invalid', 'edit', { id: '1', due: '03/04/2026' }), /could be 2026-04-03 or 2026-03-04/);
  });

  it('with a key in two spellings says so', async () => {
    const { problems } = await withOthers(taskText('01', 'A', { extra: 'Status: done' })).ok('list');
    assert.deepEqual([problems[0].line, problems[0].message], [5, '"Status" must be given once, but there is also "status".']);
  });

  it('is a task in a nested folder, without front matter, or with an odd id; one that lacks only its id is reported', async () => {
    const backlog = project({
      'sprint/1/T01-a.md': '# Nested\n\n**Status:** ✅ Done\n',
      'odd.md': taskText('epic-4', 'Odd'),
      'Fix login.md': '---\nstatus: todo\n---\n',
      'meeting.md': 'Just notes',
      'urgent.md': '---\npriority: high\n---\n',
    });
    const { tasks, problems } = await backlog.ok('list', { all: true });
    assert.deepEqual(
      tasks.map(({ id, title, state }) => [id, title, state]),
      [
        ['EPIC-4', 'Odd', 'todo'],
        ['FIX-LOGIN', 'Fix login', 'todo'],
        ['T01', 'Nested', 'done'],
      ],
    );
    assert.deepEqual(
      problems.map(({ path }) => path),
      ['.backlog/urgent.md'],
    );
    await backlog.finish('Epic-4');
  });

  it('of settings is read as meant, and an unknown key is reported', async () => {
    const typed =
      '\ufeff\r\nClaim Minutes: 5\r\nREVIEW: Yes\r\ntypes: Docs, ops\r\nStatuses:\r\n\tQA: In Review\r\nverify: echo a: b\r\nautocomit: true\r\n';
    const { settings } = await project({ 'settings.yml': Buffer.from(typed, 'utf16le') }).store.read();
    assert.deepEqual(
      [settings.claimMinutes, settings.review, settings.types.slice(-2), settings.statuses.get('QA'), settings.verify],
      [5, true, ['docs', 'ops'], 'review', ['echo a: b']],
    );
    assert.deepEqual(settings.unknownKeys, [
      { file: 'settings.yml', line: 8, message: '"autocomit" is not a setting. Did you mean autoCommit?' },
    ]);
  });
});

describe('dates', () => {
  for (const [typed, ...readings] of [
    ['2026-1-2', '2026-01-02'],
    ['2026/01/02', '2026-01-02'],
    ['20260102', '2026-01-02'],
    ['02.01.2026', '2026-01-02'],
    ['12/31/26', '2026-12-31'],
    ['5/5/2026', '2026-05-05'],
    ['01/02/2026', '2026-02-01', '2026-01-02'],
    ['Fri, 2 Jan 2026', '2026-01-02'],
    ['2-Jan-26', '2026-01-02'],
    ['2026-01-02 10:00', '2026-01-02T10:00:00Z'],
    ['Jan 2, 2026 at 3:05 PM +0100', '2026-01-02T15:05:00+01:00'],
    ['2026-01-02T10:00:00.5Z', '2026-01-02T10:00:00.5Z'],
    ['2026-02-30'],
    ['2026-01-02 25:00'],
    ['next week'],
    ['March 2026'],
  ]) {
    it(`${typed} means ${readings.join(' or ') || 'nothing'}`, () => assert.deepEqual(readingsOfDate(typed), readings));
  }
});

describe('limits on what is read', () => {
  it('make a problem of a title over 500 characters, and show nesting past 32 levels flagged', async () => {
    const chain = Array.from({ length: 40 }, (_, n) => [
      `T${n + 1}-a.md`,
      taskText(n + 1, 'A', { extra: n ? `parent: ${n}` : '' }),
    ]);
    const backlog = project({ ...Object.fromEntries(chain), 'T50-long.md': taskText(50, 'x'.repeat(501)) });
    const { tasks, total, problems } = await backlog.ok('list', { limit: 100 });
    assert.deepEqual(
      [total, tasks.filter(({ problem }) => problem).map(({ id, problem }) => `${id} ${problem}`)],
      [40, ['T33 is nested more than 32 levels deep']],
    );
    assert.match(problems[0].message, /at most 500 characters/);
  });

  for (const piece of [
    ' ',
    '[',
    '- ',
    '"',
    '`',
    '```\n',
    '~~~x\n',
    '## ',
    '<!-- SECTION:A:BEGIN -->\n',
    '<<<<<<< a\n',
    ': @',
    ' #',
    '\n',
    '- [ ] a\n  b\n',
    '1.',
  ]) {
    it(`let a megabyte of ${JSON.stringify(piece)} be read or reported, wherever it stands`, async () => {
      const flood = piece.repeat(1_000_000 / piece.length);
      const places = [
        `title: a${flood}b\n---\n`,
        `x: a: b\nlabels: a${flood}b\n---\n`,
        ...['Description', 'Acceptance Criteria', 'Activity'].map((name) => `title: A\n---\n## ${name}\n${flood}b\n`),
      ];
      const backlog = project(Object.fromEntries(places.map((text, n) => [`T0${n + 1}-a.md`, `---\n${text}`])));
      const { graph, unreadable } = await backlog.store.read();
      assert.equal(graph.tasks.length + unreadable.length, places.length);
    });
  }

  it('keeps what was typed after an end marker when the text is replaced, extended or cleared', async () => {
    const marked = (name) => `<!-- SECTION:${name}:BEGIN -->\nOld\n<!-- SECTION:${name}:END -->\n`;
    const body = `## Description\n\n${marked('DESCRIPTION')}\nMine\n\n## Implementation Notes\n\n${marked('NOTES')}Also mine\n`;
    const backlog = project({ [FILE]: taskText('01', 'A', { body }) });
    await backlog.ok('edit', { id: '1', description: 'New', appendNotes: 'More' });
    assert.match(backlog.text(FILE), /BEGIN -->\nNew\n<!-- SECTION:DESCRIPTION:END -->\n\nMine\n/);
    await backlog.ok('edit', { id: '1', description: '' });
    const { description, notes, sections } = await backlog.task('1');
    assert.deepEqual(
      [description, notes, sections],
      [
        '',
        'Old\n\nMore',
        [
          { heading: 'After the description', text: 'Mine' },
          { heading: 'After the notes', text: 'Also mine' },
        ],
      ],
    );
  });

  it('has criteria under a heading of another level end at the next of that level or above', async () => {
    for (const [heading, within, next] of [
      ['### Acceptance Criteria', '#### More\n', '###'],
      ['#### Acceptance Criteria', '', '###'],
      ['**Acceptance Criteria**', '', '####'],
    ]) {
      const body = `${heading}\n- [ ] a\n${within}- [ ] b\n\n${next} Background\n- bullet one\n`;
      const backlog = project({ [FILE]: taskText('01', 'A', { body }) });
      await backlog.ok('edit', { id: '1', addCriteria: ['c'] });
      const { criteria, sections } = await backlog.task('1');
      assert.deepEqual(
        [criteria.map(({ text }) => text), sections],
        [['a', 'b', 'c'], [{ heading: 'Background', text: '- bullet one' }]],
      );
    }
  });

  it('gets a warning from the doctor for a fence or marker that is never closed', async () => {
    const warnings = async (body) =>
      (await diagnose(project({ [FILE]: taskText('01', 'A', { body }) }).store)).map(({ kind, severity, line }) => [
        kind,
        severity,
        line,
      ]);
    for (const opening of [
      '```js',
      '<!-- AC:BEGIN -->',
      '<!-- DOD:BEGIN -->',
      '<!-- SECTION:NOTES:BEGIN -->',
      '<!-- COMMENTS:BEGIN -->',
    ])
      assert.deepEqual(
        await warnings(`## Acceptance Criteria\r\n${opening}\r\n- [ ] a\r\n`),
        [['unclosed', 'warning', 7]],
        opening,
      );
    assert.deepEqual(await warnings('<!-- AC:BEGIN -->\n<!-- AC:END -->\n```\n<!-- AC:BEGIN -->\n```\n'), []);
  });
});
