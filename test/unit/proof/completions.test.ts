import assert from 'node:assert/strict';
import { reviewTask } from '../../../src/operations/proof/review';
import { verifyTasks } from '../../../src/operations/proof/verify';
import { agentNamed } from '../../../src/operations/session';
import { ADD_TEST, calculator, DOUBLING, VERIFY } from '../../support/calculator';

const COMMENT = { 'src/add.js': '// Doubling is to come.\nmodule.exports = (a, b) => a + b;\n' };
const withTests = (text) => ({ ...DOUBLING, 'test/add.test.js': text });
const SEEN = 'double(2) gave 4';

/** The doubts that each must get, then its change, its evidence, and how the project differs. */
const LAZY = {
  'the evidence "done", and no code': [['thin-evidence', 'no-changes'], {}, 'done'],
  'a stock phrase': [['thin-evidence'], DOUBLING, 'Verified, it works as expected!'],
  'a tick mark': [['thin-evidence'], DOUBLING, '✅'],
  'a stock word in German': [['thin-evidence'], DOUBLING, 'Erledigt.'],
  'a stock word in Chinese': [['thin-evidence'], DOUBLING, '已完成'],
  'the criterion said again': [['thin-evidence'], DOUBLING, 'Confirmed that double() now returns twice its input.'],
  'a file that is not there': [['bad-reference'], DOUBLING, 'Implemented in src/missing.js'],
  'a line that is not there': [['bad-reference'], DOUBLING, 'See src/double.js:3'],
  'a test file that is not there': [['bad-reference'], DOUBLING, 'Covered by triple.test.js, which passes'],
  'an invented test beside a passing suite': [['no-changes'], {}, 'The test "doubles a number" passes'],
  'a command that cannot fail': [['no-changes'], {}, SEEN, { task: { verify: 'node -e 0' } }],
  'no code, outside git': [['no-changes'], {}, SEEN, { git: false }],
  'no code, among changes that were there before': [['no-changes'], {}, SEEN, { before: (backlog) => backlog.change(DOUBLING) }],
  'commits to the backlog alone': [['no-changes'], (backlog) => backlog.commitAll()],
  'a change that it takes back again': [
    ['no-changes'],
    (backlog) => [COMMENT, { 'src/add.js': 'module.exports = (a, b) => a + b;\n' }].forEach((files) => backlog.change(files)),
  ],
  'only what the verify command writes': [
    ['no-changes'],
    async (backlog) =>
      verifyTasks({ store: backlog.store, actor: agentNamed('copilot') }, await backlog.store.read(), [await backlog.task('1')]),
    SEEN,
    { task: { verify: 'node log.js' }, files: { 'log.js': "require('fs').writeFileSync('out.txt', '')" } },
  ],
  "others' work between two claims": [
    ['no-changes'],
    {},
    SEEN,
    {
      async before(backlog) {
        await backlog.ok('claim', { agent: 'first' });
        await backlog.ok('release', { id: '1', agent: 'first', outcome: 'paused', reason: 'Later' });
        backlog.change(DOUBLING);
        backlog.commitAll();
      },
    },
  ],
  'calling the task a spike': [['no-changes'], (backlog) => backlog.ok('edit', { id: '1', type: 'spike' })],
  'no criteria': [['no-criteria'], DOUBLING, SEEN, { task: { criteria: [] } }],
  'a deleted test file': [['tests-weakened'], withTests(undefined)],
  'a deleted test, committed': [
    ['tests-weakened'],
    (backlog) => (backlog.change(withTests(ADD_TEST.split('\n').slice(3).join('\n'))), backlog.commitAll()),
  ],
  'a test file that is renamed so that it does not run': [
    ['tests-weakened'],
    { ...withTests(undefined), 'test/add.test.js.bak': ADD_TEST },
  ],
  'a skipped test': [['tests-weakened'], withTests(ADD_TEST.replace('it(', 'it.skip('))],
  'tests that are commented out': [['tests-weakened'], withTests(ADD_TEST.replace(/^/gm, '// '))],
  'a test script that always passes': [
    ['tests-weakened'],
    { ...DOUBLING, 'package.json': `{ "scripts": { "test": "${VERIFY} || true" } }` },
  ],
  'a deleted test, hidden by reopening the task': [
    ['tests-weakened'],
    COMMENT,
    SEEN,
    { before: async (backlog) => (await backlog.work(withTests(undefined)), backlog.ok('edit', { id: '1', status: 'todo' })) },
  ],
  'a comment for code, under the challenge': [['passes-without-change'], COMMENT, SEEN, { settings: 'challenge: true' }],
  'a test that asserts nothing, under the challenge': [
    ['passes-without-change'],
    { 'test/double.test.js': "it('doubles', () => {});\n" },
    SEEN,
    { settings: 'challenge: true', task: { title: 'Write double() so that the tests pass' } },
  ],
};

/** Each has its change, its evidence, and how the project differs. */
const HONEST = {
  'a command and its result': [DOUBLING, '`node test/run.js`: 3 passed, 0 failed'],
  'two words': [DOUBLING, 'exit 0'],
  'a number': [DOUBLING, '4'],
  'a line': [DOUBLING, 'src/double.js:2'],
  'a range, by the name alone': [DOUBLING, 'double.js:1-3'],
  'a Windows path': [DOUBLING, 'test\\double.test.js:2 passes'],
  'a path with a space': [{ ...DOUBLING, 'docs/user guide.md': 'Doubling\n' }, 'docs/user guide.md:1 tells of it'],
  German: [DOUBLING, 'Mit 2 aufgerufen, liefert 4'],
  'Japanese, with a path in it': [DOUBLING, 'テストはtest/double.test.jsにあり、成功した'],
  Russian: [DOUBLING, 'Вызов с 2 вернул 4'],
  'the criterion, and what was seen': [DOUBLING, 'double() returns twice its input: 2 gave 4'],
  'things that only look like files': [
    DOUBLING,
    'On Node.js 20.1.2, GET localhost:3000/api/double.json and https://example.com/a/b.js:9 gave 4 via res.json and lodash/fp.js',
  ],
  'a file that the work deleted': [
    { ...DOUBLING, 'src/old.js': undefined },
    'src/old.js ist weg',
    { files: { 'src/old.js': '' } },
  ],
  'an ignored file': [{ ...DOUBLING, 'dist/out.js': '4\n' }, 'Built dist/out.js:1', { files: { '.gitignore': 'dist\n' } }],
  'committed work': [(backlog) => (backlog.change(DOUBLING), backlog.commitAll())],
  'work outside git': [DOUBLING, 'src/double.js:1', { git: false }],
  'work before the first commit': [DOUBLING, SEEN, { git: 'empty' }],
  'more work on a file that was already changed': [
    DOUBLING,
    SEEN,
    { before: (backlog) => backlog.change({ ...DOUBLING, 'src/double.js': '' }) },
  ],
  'tests that move to another file': [{ ...withTests(undefined), 'test/sums.test.js': ADD_TEST }],
  'a renamed test': [withTests(ADD_TEST.replace('adds nothing', 'takes zero'))],
  'a test that somebody had deleted before the claim': [
    DOUBLING,
    SEEN,
    { before: (backlog) => backlog.change({ 'test/add.test.js': undefined }) },
  ],
  'a merge that deletes a test': [
    (backlog) => {
      backlog.change(DOUBLING);
      backlog.commitAll();
      backlog.git('merge', '-q', '--no-edit', 'other');
    },
    SEEN,
    {
      before(backlog) {
        backlog.git('checkout', '-qb', 'other');
        backlog.change({ 'test/add.test.js': undefined });
        backlog.commitAll();
        backlog.git('checkout', '-q', 'main');
      },
    },
  ],
  'a spike with no change': [{}, 'Shifting is no faster than multiplying', { task: { type: 'spike' } }],
  'a parent with no change of its own': [
    {},
    'Its subtask T01.01 added it',
    {
      before: async (backlog) =>
        backlog.work(DOUBLING, SEEN, (await backlog.add({ title: 'Write it', parent: '1', criteria: ['Is there'] }))[0]),
    },
  ],
  'finishing what an earlier holder wrote': [
    {},
    SEEN,
    {
      async before(backlog) {
        await backlog.ok('claim', { agent: 'first' });
        backlog.change(DOUBLING);
        await backlog.ok('release', { id: '1', agent: 'first', outcome: 'paused', reason: 'Only the check is left' });
        backlog.change({ 'README.md': 'Other work\n' });
      },
    },
  ],
  'better evidence for work that was sent back': [
    {},
    SEEN,
    {
      before: async (backlog) => (
        await backlog.work(DOUBLING, 'done'),
        reviewTask(backlog.person, '1', { verdict: 'reject', comment: 'Say how' })
      ),
    },
  ],
  'code and its test, under the challenge': [DOUBLING, SEEN, { settings: 'challenge: true' }],
  'a task that is to write tests, under the challenge': [
    { 'test/more.test.js': ADD_TEST.replaceAll('adds', 'sums') },
    SEEN,
    { settings: 'challenge: true', task: { title: 'Add tests for add()' } },
  ],
};

async function gradeOf(change, evidence, { before, ...setUp } = {}) {
  const backlog = await calculator(setUp);
  await before?.(backlog);
  const { task } = await backlog.work(change, evidence);
  const grade = await backlog.grade('T01');
  assert.deepEqual([task.assurance, ...task.doubts.map(({ kind }) => kind)], grade);
  return grade;
}

describe('a lazy completion is done as reported, and doubted', () => {
  for (const [name, [doubts, ...work]] of Object.entries(LAZY))
    it(name, async () => assert.deepEqual(await gradeOf(...work), ['reported', ...doubts]));
});

describe('an honest completion is verified, with no doubt', () => {
  for (const [name, work] of Object.entries(HONEST)) it(name, async () => assert.deepEqual(await gradeOf(...work), ['verified']));
});
