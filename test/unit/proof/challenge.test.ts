import assert from 'node:assert/strict';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { challengeTask } from '../../../src/operations/proof/challenge';
import { reviewTask } from '../../../src/operations/proof/review';
import { walk } from '../../../src/system/disk/walk';
import { describeChallenge } from '../../../src/tasks/proof/challengeResults';
import { calculator, DOUBLING, VERIFY } from '../../support/calculator';

const COMMENT = { 'src/add.js': '// Doubling is to come.\nmodule.exports = (a, b) => a + b;\n' };
const challenge = async (backlog, id = '1') => describeChallenge((await challengeTask(backlog.person, id)).challenge);
const FAILS = `fails without the change: ${VERIFY}`;
const PASSES = 'passes without the change';

/** Every file of the project and of its repository, but for the backlog and its local state. */
function everything({ root }) {
  const files = [...walk(root, (file) => /^\.?(dot)?backlog$/.test(path.basename(file)))].filter(([, stats]) => stats.isFile());
  return Object.fromEntries(files.map(([file]) => [file, readFileSync(file, 'latin1')]));
}

describe('the challenge', () => {
  it("takes back staged, unstaged, new and deleted files, and touches none of the user's", async () => {
    const scribble =
      "for (const file of ['src/add.js', 'node_modules/two/index.js', 'new.txt']) require('fs').appendFileSync(file, '//');";
    const backlog = await calculator({
      task: { verify: `${VERIFY} && node scribble.js` },
      files: {
        '.gitignore': 'node_modules\n',
        'node_modules/two/index.js': 'module.exports = 2;\n',
        'scribble.js': scribble,
        'src/old.js': '',
      },
    });
    backlog.change({ 'src/add.js': 'stashed' });
    backlog.git('stash', '-q');
    await backlog.ok('claim');
    backlog.change({ ...DOUBLING, 'src/old.js': undefined });
    backlog.git('add', 'src/double.js');
    backlog.change({ 'src/double.js': "module.exports = (n) => n * require('two');\n" });
    const before = everything(backlog);
    assert.match(await challenge(backlog), /^fails without the change/);
    assert.deepEqual(everything(backlog), before);
    assert.deepEqual(
      readdirSync(os.tmpdir()).filter((name) => name.startsWith(`dotbacklog-scratch-${process.pid}-`)),
      [],
    );
  });

  it('raises a doubt that an approval settles, and that a challenge which cannot tell does not', async () => {
    const backlog = await calculator();
    await backlog.work(COMMENT);
    assert.deepEqual([await challenge(backlog), await backlog.grade('1')], [PASSES, ['reported', 'passes-without-change']]);
    backlog.change({ 'test/broken.test.js': "throw new Error('Out of cheese');" });
    assert.equal(await challenge(backlog), `could not tell: "${VERIFY}" failed in a scratch checkout even with the change`);
    const { task } = await backlog.ok('view', { id: '1' });
    assert.deepEqual([task.doubts.length, task.challenge.result], [1, 'could not tell']);
    assert.match(task.failures[0].output, /Out of cheese/);
    await reviewTask(backlog.person, '1', { verdict: 'approve' });
    assert.deepEqual(await backlog.grade('1'), ['reviewed']);
  });

  it('takes back only the change of that task, whatever came before and after', async () => {
    const lines = (...texts) => ({ 'src/add.js': `${texts.join('\n'.repeat(8))}\n` });
    const SUM = 'module.exports = (a, b) => a + b;';
    const backlog = await calculator({ files: lines('//', SUM) });
    await backlog.add(...['Lazy', 'Later'].map((title) => ({ title, criteria: ['Is there'], verify: VERIFY })));
    await backlog.work(DOUBLING);
    await backlog.work(lines('// Soon', SUM), 'Saw it', 'T02');
    await backlog.work(
      {
        ...lines('// Soon', `${SUM} module.exports.zero = 0;`),
        'test/zero.test.js': "assert.strictEqual(require('../src/add').zero, 0);",
      },
      'Saw it',
      'T03',
    );
    assert.deepEqual(
      [await challenge(backlog), await challenge(backlog, '2'), await challenge(backlog, '3')],
      [FAILS, PASSES, FAILS],
    );
    backlog.change(lines('// Rewritten', `${SUM} module.exports.zero = 0;`));
    assert.equal(await challenge(backlog, '2'), PASSES);
  });

  it("works from the claim's commit in a clone", async () => {
    const backlog = await calculator();
    await backlog.work(() => (backlog.change(DOUBLING), backlog.commitAll()));
    const clone = backlog.shareWithClone();
    await assert.rejects(challenge(clone), /No person has approved/);
    await clone.approve(VERIFY);
    assert.equal(await challenge(clone), FAILS);
  });

  it('goes by the commit that brought the completion in a clone, and takes back no doubt there', async () => {
    const backlog = await calculator();
    await backlog.work(COMMENT);
    backlog.commitAll();
    backlog.change(DOUBLING);
    const clone = backlog.shareWithClone();
    await clone.approve(VERIFY);
    assert.equal(await challenge(clone), PASSES);
    assert.match(await challenge(clone), /^could not tell: the task's exact change is known only/);
    assert.deepEqual(await clone.grade('1'), ['reported', 'passes-without-change']);
  });

  it('keeps a script that the command names as the check', async () => {
    const backlog = await calculator({ task: { verify: 'node check.js' } });
    await backlog.work({ ...COMMENT, 'check.js': '' });
    assert.equal(await challenge(backlog), PASSES);
  });

  it('sees a workspace package through a large node_modules', async () => {
    const many = Object.fromEntries(Array.from({ length: 2001 }, (_, n) => [`node_modules/big/${n}.js`, '']));
    const backlog = await calculator({ files: { '.gitignore': 'node_modules\n', 'packages/own/index.js': '', ...many } });
    symlinkSync(path.join(backlog.root, 'packages', 'own'), path.join(backlog.root, 'node_modules', 'own'), 'junction');
    await backlog.work({
      'packages/own/index.js': 'exports.two = 2;',
      'test/own.test.js': "require('big/1'); assert.equal(require('own').two, 2);",
    });
    assert.equal(await challenge(backlog), FAILS);
  });

  it('raises no doubt where an ignored build may still hold the change', async () => {
    const backlog = await calculator({ files: { '.gitignore': 'dist\n' } });
    await backlog.work({
      ...DOUBLING,
      'dist/double.js': DOUBLING['src/double.js'],
      'test/double.test.js': DOUBLING['test/double.test.js'].replace('src', 'dist'),
    });
    assert.match(await challenge(backlog), /^could not tell: the commands need dist,/);
    assert.deepEqual(await backlog.grade('1'), ['verified']);
  });

  it('is made again at completion, if it was made during the work', async () => {
    const backlog = await calculator();
    const { task } = await backlog.work(async () => {
      assert.equal(await challenge(backlog), PASSES);
      backlog.change(DOUBLING);
    });
    assert.deepEqual([task.assurance, task.challenge.result], ['verified', 'fails without the change']);
  });

  it('says why it cannot tell', async () => {
    const [outside, bare, fixed] = [
      await calculator({ git: false }),
      await calculator({ task: { verify: undefined } }),
      await calculator(),
    ];
    assert.match(await challenge(fixed), /was not claimed in git/);
    const verify = `node "${path.join(fixed.root, 'test', 'run.js')}"`;
    await fixed.approve(verify);
    await fixed.ok('edit', { id: '1', verify });
    assert.match(await challenge(fixed), /names the project's folder/);
    assert.match(await challenge(outside), /not in git/);
    assert.match(await challenge(bare), /no verify command/);
  });
});
