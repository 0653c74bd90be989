import assert from 'node:assert/strict';
import { editTasks } from '../../../src/operations/editing/edit';
import { checkCriterion } from '../../../src/operations/proof/check';
import { lineDiff, project, taskText } from '../../support/project';

const FILE = 'T01-a.md';
const TIME = '2026-03-01T09:00:00Z';
const TAIL = '## Activity\n\n- 2026-01-01T00:00:00Z | ada | created\n';

/** The file after a person's edit, less the updated time and the activity. */
async function edited(text, edit) {
  const backlog = project({ [FILE]: text });
  await editTasks(backlog.person, ['1'], edit);
  return backlog
    .text(FILE)
    .replace(/ *updated_at: .*\n/, '')
    .replace(/((?<=\n)\n)?## Activity\n[^]*/, '');
}

describe('editing a task file', () => {
  it('changes the status, the updated time and one activity line, and keeps unknown keys and comments', async () => {
    const before = `---\n# why\nid: "01"\ntitle:   'A'\nstatus: todo # soon\nsprint_goal: x\nupdated_at: 2026-01-01T00:00:00Z\n---\n${TAIL}`;
    const backlog = project({ [FILE]: before });
    await backlog.ok('edit', { id: '1', status: 'blocked' });
    assert.deepEqual(lineDiff(before, backlog.text(FILE)), {
      removed: ['status: todo # soon\n', 'updated_at: 2026-01-01T00:00:00Z\n'],
      added: ['status: blocked # soon\n', `updated_at: ${TIME}\n`, `- ${TIME} | copilot (agent) | status: todo -> blocked\n`],
    });
  });

  it('keeps an unusual file name and id, and adds no markers', async () => {
    const before = `---\nid: t1\ntitle: A\n---\n## Acceptance Criteria\n- [ ] x\n\n${TAIL}`;
    const backlog = project({ 't1-MiXed Case.MD': before });
    await backlog.ok('edit', { id: 'T01', addLabels: ['api'], title: 'B' });
    const { removed, added } = lineDiff(before, backlog.text('t1-MiXed Case.MD'));
    assert.deepEqual(removed, ['title: A\n']);
    assert.deepEqual(added.slice(0, 3), ['title: B\n', 'labels: [api]\n', `updated_at: ${TIME}\n`]);
    assert.equal(added.length, 5);
  });

  it('writes nothing when nothing changes', async () => {
    const before = taskText('01', 'A', { extra: 'labels: [API]' });
    const backlog = project({ [FILE]: before });
    await backlog.ok('edit', { id: '1', title: 'A', status: 'todo', addLabels: ['api'] });
    assert.equal(backlog.text(FILE), before);
  });

  for (const [before, edit, after] of [
    ['labels: [a,b] # c', { addLabels: ['d'] }, 'labels: [a,b, d] # c'],
    ['labels: [\'a\', "b"]', { removeLabels: ['b'] }, "labels: ['a']"],
    ['labels: a', { addLabels: ['b, c'] }, 'labels: [a, "b, c"]'],
    ['labels:', { addLabels: ['a'] }, 'labels: [a]'],
    ['labels: # none', { addLabels: ['a'] }, 'labels: [a] # none'],
    [
      'labels:\n    - a # first\n    - b\nx: y',
      { addLabels: ['c'], removeLabels: ['b'] },
      'labels:\n    - a # first\n    - c\nx: y',
    ],
    ['labels:\n- a\n# after\nx: y', { removeLabels: ['a'] }, 'labels: []\n# after\nx: y'],
    ['labels:\n  - a\n  - b\nx: y', { labels: ['b', 'a'] }, 'labels: [b, a]\nx: y'],
    ['assigned: [@ada]', { addAssignees: ['@bob'] }, 'assigned: [@ada, "@bob"]'],
    ['priority: low # for now\nx: y', { priority: '' }, '# for now\nx: y'],
    ['verify: >-\n  npm\n  test\n\nx: y', { verify: 'make' }, 'verify: make\n\nx: y'],
    ['priority: !!str low', { priority: 'high' }, 'priority: !!str high'],
  ]) {
    it(`turns ${JSON.stringify(before)} into ${JSON.stringify(after)}`, async () => {
      assert.equal(await edited(taskText('01', 'A', { extra: before }), edit), taskText('01', 'A', { extra: after }));
    });
  }

  it('edits a file without front matter', async () => {
    assert.equal(await edited('# Old\n\nText\n', { title: 'New', description: 'More' }), '---\ntitle: New\n---\n# New\n\nMore\n');
  });

  it("keeps the author's own sections when the description is replaced", async () => {
    const body = (text) => `## Description\n\n${text}\n\n## Risks\n\nRain.\n`;
    assert.equal(
      await edited(taskText('01', 'A', { body: body('Old') }), { description: 'New' }),
      taskText('01', 'A', { body: body('New') }),
    );
  });

  it('refuses, rather than damages, a file that it cannot edit safely', async () => {
    const anchored = project({ [FILE]: taskText('01', 'A', { extra: 'labels: &l [a]\nother: *l' }) });
    assert.match(await anchored.refused('invalid', 'edit', { id: '1', addLabels: ['b'] }), /line 5.*anchor/);
    const fenced = project({ [FILE]: taskText('01', 'A', { body: '## Description\n```\nopen\n', criteria: ['x'] }) });
    assert.match(await fenced.refused('invalid', 'edit', { id: '1', appendNotes: '```\ncode\n```' }), /line 7.*never closed/);
    assert.match(await fenced.refused('invalid', 'edit', { id: '1', appendNotes: 'x'.repeat(2 * 1024 * 1024) }), /at most 2 MB/);
  });

  for (const title of [
    'Refund $120',
    '$& $1',
    'a: b # c',
    'true',
    'no',
    '1.10',
    '2026-01-02',
    '[x]',
    '"q" \\ \'s\'',
    '@ada',
    'null',
    '---',
  ]) {
    it(`reads the title ${title} back as typed`, async () => {
      const backlog = project();
      await backlog.add(title, 'Other');
      await backlog.ok('edit', { id: '2', title });
      assert.deepEqual(
        (await backlog.ok('list')).tasks.map((task) => task.title),
        [title, title],
      );
    });
  }

  const STRUCTURE =
    '## Acceptance Criteria\n<!-- AC:END -->\n---\n- [ ] #1 x\n<!-- SECTION:NOTES:END -->\n<<<<<<< a\n=======\n>>>>>>> b';
  for (const [name, text] of Object.entries({
    bare: STRUCTURE,
    fenced: `\`\`\`\n${STRUCTURE}\n\`\`\``,
    'in an open fence': `\`\`\`\n${STRUCTURE}`,
  })) {
    it(`reads text that looks like structure back as typed: ${name}`, async () => {
      const backlog = project();
      await backlog.add({ title: 'A', description: text, criteria: ['Real'] });
      await backlog.ok('claim');
      await backlog.ok('edit', { id: '1', plan: text, appendNotes: text });
      await backlog.ok('check', { id: '1', criterion: 1, evidence: text });
      await backlog.ok('log', { kind: 'note', text });
      const { task } = await backlog.ok('view', { id: '1' });
      assert.deepEqual([task.description, task.plan, task.notes, task.activity.at(-1).text], [text, text, text, text]);
      assert.deepEqual(task.criteria, [{ number: 1, text: 'Real', checked: true, evidence: text }]);
    });
  }

  const PLAIN = `---\nid: "01"\ntitle: Café\nstatus: todo\n---\n## Description\n\nOne\nTwo\n\n${TAIL}`;
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  for (const [name, save] of Object.entries({
    CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
    'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-16 LE and CRLF': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
    'UTF-16 without a mark': utf16,
    'Windows-1252': (text) => Buffer.from(text, 'latin1'),
    'CR alone': (text) => Buffer.from(text.replaceAll('\n', '\r')),
    'no final newline': (text) => Buffer.from(text.trimEnd()),
    'mixed line ends': (text) => Buffer.from(text.replace('One\n', 'One\r\n')),
  })) {
    it(`reads a file with ${name} as the same task, and keeps it so`, async () => {
      const [plain, saved] = [project({ [FILE]: PLAIN }), project({ [FILE]: save(PLAIN) })];
      assert.deepEqual(await saved.task('1'), await plain.task('1'));
      for (const backlog of [plain, saved])
        await backlog.ok('edit', { id: '1', addLabels: ['é'], description: 'One\nTwo\nThree', addCriteria: ['x'] });
      assert.deepEqual(saved.bytes(FILE), save(plain.text(FILE)));
    });
  }

  it('gives awkward titles file names that are legal everywhere', async () => {
    const backlog = project();
    await backlog.add('Fix: "save" a->b?', 'x'.repeat(300), '修复保存按钮'.repeat(20), '???', '../../CON.');
    assert.deepEqual(Object.keys(backlog.files()).slice(0, -1), [
      'T01-fix_save_a_b.md',
      `T02-${'x'.repeat(50)}.md`,
      'T03-修复保存按钮修复保存按钮修复保存.md',
      'T04-task.md',
      'T05-con.md',
    ]);
  });
});

describe('criteria as people type them', () => {
  const LIST =
    '## Acceptance Criteria\n\n### Must\n* [X] first\n* [ ] second goes\n  on here\n\n### Should\n1. [ ] #7 third\n   - [ ] nested\n';

  it('all count', async () => {
    const { criteria } = await project({ [FILE]: taskText('01', 'A', { body: LIST }) }).task('1');
    assert.deepEqual(
      criteria.map(({ text, checked }) => [text, checked]),
      [
        ['first', true],
        ['second goes on here', false],
        ['third', false],
        ['nested', false],
      ],
    );
  });

  it('have only the one box changed by a check', async () => {
    const backlog = project({ [FILE]: taskText('01', 'A', { body: LIST }) });
    await checkCriterion(backlog.person, { id: '1', criterion: 2 });
    assert.ok(backlog.text(FILE).includes(LIST.replace('[ ] second', '[x] second')));
  });

  it('count as plain bullets too', async () => {
    const backlog = project({ [FILE]: taskText('01', 'A', { body: '## Acceptance Criteria\n- one\n  - detail\n- two\n' }) });
    await checkCriterion(backlog.person, { id: '1', criterion: 2 });
    assert.ok(backlog.text(FILE).includes('- one\n  - detail\n- [x] two\n'));
    assert.equal((await backlog.task('1')).criteria.length, 2);
  });

  for (const heading of [
    '### Acceptance Criteria',
    '**Acceptance criteria:**',
    '## Acceptance Criteria ##',
    '## Acceptance Criteria\n\n## Notes\n\n## Acceptance Criteria',
  ]) {
    it(`count under ${JSON.stringify(heading)}`, async () => {
      const backlog = project({ [FILE]: taskText('01', 'A', { body: `## Description\nText\n\n${heading}\n- [ ] must\n` }) });
      await backlog.ok('claim');
      await backlog.refused('gate', 'complete', { id: '1', summary: 's' });
      await backlog.ok('check', { id: '1', criterion: 1, evidence: 'e' });
      assert.ok(backlog.text(FILE).includes(`${heading}\n- [x] must\n`));
    });
  }

  it('keep their evidence when renumbered, and lose it when reworded or unchecked', async () => {
    const backlog = project();
    await backlog.add({ title: 'A', criteria: ['one', 'two', 'three', 'four'] });
    await backlog.ok('claim');
    for (const criterion of [2, 3, 4]) await backlog.ok('check', { id: '1', criterion, evidence: `proof ${criterion}` });
    await backlog.ok('edit', { id: '1', removeCriteria: [1], addCriteria: ['five'] });
    await editTasks(backlog.person, ['1'], { rewordCriteria: [{ number: 2, text: 'trois' }] });
    await checkCriterion(backlog.person, { id: '1', criterion: 3, met: false });
    await checkCriterion(backlog.person, { id: '1', criterion: 3 });
    assert.deepEqual(
      (await backlog.task('1')).criteria.map(({ evidence }) => evidence?.text),
      ['proof 2', undefined, undefined, undefined],
    );
    assert.ok(backlog.text(FILE).includes('- [x] #1 two\n- [ ] #2 trois\n- [x] #3 four\n- [ ] #4 five\n<!-- AC:END -->'));
  });
});
