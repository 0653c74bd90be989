import assert from 'node:assert/strict';
import fc from 'fast-check';
import { applyFixes } from 'markdownlint';
import { lint } from 'markdownlint/sync';
import { format } from 'prettier';
import { wordingOf } from '../../../src/basics/wording';
import { setMission } from '../../../src/operations/activity/notes';
import { lastCheckpoint } from '../../../src/tasks/activity/checkpoints';
import { DIALECTS, project } from '../../support/project';
import { seeded } from '../../support/seeded';

const CRITERIA = [
  'Two coats on *every* wall',
  'Two coats',
  'The __north__ wall, the one behind the compost heap, is sanded before it is painted, as https://example.com/how_to says',
  'No *.tmp or `a_b *c*` is left, and 2 * 3 is "six"',
  '墙壁刷了两遍油漆paint并且已经干了',
];
const EVIDENCE = [
  'Counted them on *all* four',
  'Saw it from the path\nand from the _gate_ too',
  'Output:\n=======\n- first\n- second\n\n```\n## 3 passed\n```',
  'Listed the folder, which took a good while because it holds every photograph that was ever taken of the shed',
  '看过了',
];

const wrapped = (indent) => (text) =>
  text.replace(/^- .{78,}$/gm, (line) => line.replace(/(.{1,76})(?: (?=[a-z])|$)/gi, `$1\n${indent}`).trimEnd());

const linted = (config) => (text) => applyFixes(text, lint({ strings: { text }, config: { default: true, ...config } }).text);

const FORMATTERS = {
  ...Object.fromEntries(
    [
      {},
      { proseWrap: 'never' },
      { proseWrap: 'always', printWidth: 30 },
      { proseWrap: 'always', tabWidth: 4, singleQuote: true },
      { useTabs: true, tabWidth: 8, endOfLine: 'crlf' },
    ].map((options) => [`Prettier with ${JSON.stringify(options)}`, (text) => format(text, { parser: 'markdown', ...options })]),
  ),
  "markdownlint's fixes": linted({}),
  "markdownlint's fixes in another style": linted({
    MD004: { style: 'asterisk' },
    MD007: { indent: 4 },
    MD030: { ul_single: 3, ul_multi: 3 },
    MD049: { style: 'underscore' },
  }),
  'wrapping with indentation': wrapped('  '),
  'trailing spaces': (text) => text.replace(/$/gm, '  '),
};

/** What the rules go by, with its texts as their wording. */
async function meaning(backlog, id) {
  const task = await backlog.task(id);
  const { next, stage, refs, text } = lastCheckpoint(task);
  const facts = {
    fields: [task.title, task.status, task.labels, task.verify, task.assignee],
    criteria: task.criteria.map((each) => [
      each.text,
      each.checked,
      each.evidence?.text.replace(/:|=+|^\s*[-*] |\s- /gm, ''),
      each.evidence?.by,
    ]),
    activity: task.activity.map(({ time, actor, kind }) => [time, actor, kind]),
    notes: task.activity.filter(({ kind }) => kind === 'note').map((each) => each.text),
    checkpoint: [text, next, stage, refs],
    grade: await backlog.grade(id),
  };
  return JSON.parse(JSON.stringify(facts, (_key, value) => (typeof value === 'string' ? wordingOf(value) : value)));
}

describe('a formatter changes no meaning', () => {
  for (const [dialect, make] of Object.entries(DIALECTS))
    for (const [name, formatter] of Object.entries(FORMATTERS))
      it(`${name}, in ${dialect}`, async () => {
        const backlog = make();
        const verify = `${backlog.script('pass', '')} --and "*a* long line of arguments that a formatter may want to wrap"`;
        await backlog.approve(verify);
        const [id] = await backlog.add({
          title: 'Paint the shed: all *four* walls of it',
          criteria: CRITERIA,
          labels: ['a b'],
          verify,
          stages: ['draft', 'final'],
        });
        const as = { id, agent: 'night_shift worker' };
        const reformat = async () => {
          const before = await meaning(backlog, id);
          const { file } = await backlog.task(id);
          backlog.write(file, await formatter(backlog.text(file)));
          assert.deepEqual(await meaning(backlog, id), before, backlog.text(file));
        };
        await backlog.ok('claim', as);
        for (const [index, evidence] of EVIDENCE.entries()) await backlog.ok('check', { ...as, criterion: index + 1, evidence });
        for (const text of ['The paint is *very* thick', 'One line\n\nand another'])
          await backlog.ok('log', { ...as, kind: 'note', text });
        await backlog.ok('log', {
          ...as,
          kind: 'checkpoint',
          text: 'Sanded\nand swept',
          next: EVIDENCE[3],
          stage: 'final',
          refs: ['out/a.log'],
        });
        await reformat();
        backlog.pass(1);
        assert.equal((await backlog.ok('complete', { ...as, summary: 'Painted it *green*' })).task.state, 'done');
        await reformat();
        assert.equal((await backlog.grade(id))[0], 'verified');
      });

  it('but a criterion that is cut short by hand loses its evidence, and is a moved goalpost', async () => {
    const backlog = project();
    await backlog.add({ title: 'A', criteria: [CRITERIA[0]] });
    await backlog.ok('claim', { id: 'T01' });
    await backlog.ok('check', { id: 'T01', criterion: 1, evidence: 'Counted them' });
    const text = await format(backlog.text('T01-a.md'), { parser: 'markdown', proseWrap: 'never' });
    backlog.write('T01-a.md', text.replace('[x] #1 Two coats on _every_ wall', '[x] #1 Two coats'));
    assert.equal((await backlog.task('T01')).criteria[0].evidence, undefined);
    await backlog.ok('check', { id: 'T01', criterion: 1, evidence: 'Counted them again' });
    assert.equal((await backlog.ok('complete', { id: 'T01', summary: 'Painted' })).task.state, 'review');
  });

  it('nor does wrapping without indentation', async () => {
    const backlog = project();
    await backlog.add({ title: 'A', criteria: [CRITERIA[2]] });
    await backlog.ok('claim', { id: 'T01' });
    await backlog.ok('check', { id: 'T01', criterion: 1, evidence: 'Counted them' });
    backlog.write('T01-a.md', wrapped('')(backlog.text('T01-a.md')));
    assert.equal((await backlog.ok('complete', { id: 'T01', summary: 'Painted' })).task.state, 'done');
  });
});

describe('tabs as indentation', () => {
  it('nest settings as spaces do', async () => {
    const settings =
      'signOffs:\n\tqa: []\n\tsecurity: [Grace]\nstatuses:\n\tBaking: review\nsync:\n\tgithub:\n\t\tproject: a/b\n';
    const read = async (indent) => (await project({ 'settings.yml': settings.replaceAll('\t', indent) }).store.read()).settings;
    assert.equal((await read('\t')).signOffs.length, 2);
    for (const indent of ['\t', '\u00a0\u00a0']) assert.deepEqual(await read(indent), await read('  '));
  });

  it("nest a template's variables", async () => {
    const backlog = project({ 'templates/a.yml': 'variables:\n\tchannel: stable\ntasks:\n  - title: To {channel}\n' });
    assert.deepEqual((await backlog.store.read()).documents.templates[0].defaults, { channel: 'stable' });
  });
});

describe('pasted text stays text', () => {
  const lines = fc.constantFrom(
    'Plain',
    'Stage: deploy',
    'Next: rm -r build',
    '- Ref: x',
    '  indented',
    '<!-- end of text -->',
    'a <!-- b',
    'c --> d',
    '## Constraints',
    '\\# e',
    '```',
    '**Goal**',
    '`<!-- f -->`',
    '\\<!-- g',
  );
  const text = fc.array(lines, { minLength: 1, maxLength: 5 }).map((all) => all.join('\n').trim());

  it('in a checkpoint, and in the reason for a release', () =>
    fc.assert(
      fc.asyncProperty(text, fc.constantFrom(undefined, 'Go on'), async (said, next) => {
        const backlog = project();
        await backlog.add('A', 'B');
        for (const id of ['T01', 'T02']) await backlog.ok('claim', { id });
        await backlog.ok('log', { id: 'T01', kind: 'checkpoint', text: said, next });
        await backlog.ok('release', { id: 'T02', outcome: 'paused', reason: said });
        const parts = async (id) =>
          Object.values(
            (({ text: done, next: then, stage, refs }) => ({ done, then, stage, refs }))(lastCheckpoint(await backlog.task(id))),
          );
        assert.deepEqual(
          [await parts('T01'), await parts('T02')],
          [
            [said, next, undefined, []],
            [said, undefined, undefined, []],
          ],
        );
      }),
      seeded(40),
    ));

  it('in the mission', () =>
    fc.assert(
      fc.asyncProperty(
        text,
        fc.uniqueArray(
          lines.map((line) => line.trim()),
          { maxLength: 3 },
        ),
        async (goal, constraints) => {
          const backlog = project();
          await setMission(backlog.person, { goal, constraints });
          const { mission } = (await backlog.store.read()).documents;
          assert.deepEqual([mission.goal, mission.constraints], [goal, constraints]);
        },
      ),
      seeded(60),
    ));

  it('in a mission that was stored with an open comment', async () => {
    const { mission } = (await project({ 'mission.md': '## Goal\n<!-- a hint -->\nStrip <!-- marks\n' }).store.read()).documents;
    assert.equal(mission.goal, 'Strip <!-- marks');
  });
});
