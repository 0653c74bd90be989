import assert from 'node:assert/strict';
import { claimTask } from '../../../src/operations/claims/claim';
import { checkCriterion } from '../../../src/operations/proof/check';
import { completeTask } from '../../../src/operations/proof/complete';
import { reviewTask } from '../../../src/operations/proof/review';
import { verifyTasks } from '../../../src/operations/proof/verify';
import { reportOf, reportText } from '../../../src/reports/progressReport';
import { calculator, DOUBLING, VERIFY } from '../../support/calculator';
import { DIALECTS, project, Project, taskText } from '../../support/project';

const needs = async (backlog) => (await backlog.ok('brief')).needsPerson.map(({ id, reason }) => `${id} ${reason}`);
const approve = (backlog, id = '1') => reviewTask(backlog.person, id, { verdict: 'approve' });
const reverify = async (backlog) => verifyTasks(backlog.person, await backlog.store.read(), [await backlog.task('1')]);
const BROKEN = { 'src/double.js': 'module.exports = () => 0;\n' };

describe('assurance', () => {
  it('is counted and searched by, and leaves proof as it was', async () => {
    const backlog = await calculator();
    await backlog.work(DOUBLING);
    await backlog.add(
      { title: 'Word', criteria: ['Said'] },
      { title: 'Seen', criteria: ['Said'] },
      { title: 'Forced', criteria: ['Said'] },
    );
    await backlog.work({ 'word.txt': '' }, 'I read word.txt', 'T02');
    await backlog.ok('edit', { id: '3', review: true });
    await backlog.work({ 'seen.txt': '' }, 'I read seen.txt', 'T03');
    await approve(backlog, 'T03');
    await completeTask(backlog.person, 'T04', '', { override: true });
    backlog.write('T05-old.md', taskText('05', 'Old', { status: 'done' }));

    const { tasks } = await backlog.ok('list', { all: true });
    assert.deepEqual(
      tasks.map(({ assurance, proof }) => `${assurance} ${proof}`),
      ['verified proven', 'reported proven', 'reviewed proven', 'overridden overridden', 'unrecorded unproven'],
    );
    const found = async (query) => (await backlog.ok('list', { query })).tasks.map(({ id }) => id);
    assert.deepEqual(
      [await found('assurance:verified,reviewed'), await found('is:proven')],
      [
        ['T01', 'T03'],
        ['T01', 'T02', 'T03'],
      ],
    );
    const counts = { reviewed: 1, verified: 1, reported: 1, overridden: 1, unrecorded: 1 };
    const report = reportOf(await backlog.store.read());
    assert.deepEqual([(await backlog.ok('brief')).assurance, report.assurance, await needs(backlog)], [counts, counts, []]);
    assert.match(reportText(report, 'markdown'), /Done: 1 reviewed, 1 verified, 1 reported, 1 overridden, 1 unrecorded\./);
    assert.doesNotMatch(reportText(report, 'markdown'), /proven|proof/i);
  });

  it('goes with a failing command, and an agent that has mended the code can run it again', async () => {
    const backlog = await calculator({ settings: 'review: true' });
    await backlog.work(DOUBLING);
    await approve(backlog);
    await backlog.refused('refused', 'complete', { id: '1', summary: 'Again' });
    backlog.change(BROKEN);
    await reverify(backlog);
    assert.deepEqual(
      [await backlog.grade('1'), await needs(backlog)],
      [['reported', 'failing'], ['T01 done, but its verify command now fails']],
    );
    assert.equal((await backlog.call('complete', { id: '1', summary: 'Not yet' })).error.code, 'verify_failed');
    backlog.change(DOUBLING);
    await backlog.ok('complete', { id: '1', summary: 'Mended', agent: 'other' });
    assert.deepEqual([await backlog.grade('1'), await needs(backlog)], [['verified'], []]);
  });

  it('is reviewed when a person completes what an agent sent to review, and not for their own work', async () => {
    const backlog = await calculator({ settings: 'review: true' });
    await backlog.work(DOUBLING, 'done');
    await backlog.add('Own');
    for (const id of ['1', '2']) await completeTask(backlog.person, id, '');
    assert.deepEqual([await backlog.grade('1'), await backlog.grade('2')], [['reviewed'], ['reported']]);
  });

  it('in the settings sends anything less than verified to review', async () => {
    const backlog = await calculator({ settings: 'assurance: verified' });
    await backlog.add({ title: 'Word', criteria: ['Said'] }, { title: 'Lazy', criteria: ['Said'], verify: VERIFY });
    assert.equal((await backlog.work(DOUBLING)).task.state, 'done');
    assert.match(
      (await backlog.work({ 'word.txt': '' }, 'I read it out', 'T02')).next,
      /waits for review, because .* no verify command/,
    );
    assert.match((await backlog.work({}, 'I read it out', 'T03')).next, /waits for review, because .* doubted \(no-changes\)/);
    assert.deepEqual(await needs(backlog), ['T02 to review', 'T03 to review, doubted: no-changes']);
  });

  it('in the settings cannot be taken out by the worker', async () => {
    const backlog = await calculator({ settings: 'assurance: verified' });
    const { next } = await backlog.work(() => backlog.write('settings.yml', ''));
    assert.match(next, /removed the setting "assurance: verified"/);
  });

  it('in the settings must be one that work can have', async () => {
    assert.match(
      await project({ 'settings.yml': 'assurance: high' }).refused('bad_settings', 'brief'),
      /one of reported, verified, reviewed/,
    );
  });
});

describe('doubts', () => {
  it('are under Needs you, the same in a clone, until one approval', async () => {
    const backlog = await calculator();
    await backlog.work({}, 'done');
    const grade = ['reported', 'thin-evidence', 'no-changes'];
    assert.deepEqual(
      [await backlog.shareWithClone().grade('1'), await needs(backlog)],
      [grade, ['T01 done, but doubted: thin-evidence, no-changes']],
    );
    await approve(backlog);
    assert.deepEqual([await backlog.grade('1'), await needs(backlog)], [['reviewed'], []]);
  });

  it('are settled by an agent only if agents may review, and it never held the task', async () => {
    const backlog = await calculator();
    await backlog.work({});
    await backlog.refused('refused', 'review', { id: '1', verdict: 'approve', agent: 'other' });
    backlog.write('settings.yml', 'agentsMayReview: true');
    assert.match(await backlog.refused('refused', 'review', { id: '1', verdict: 'approve' }), /your own/);
    assert.equal((await backlog.ok('review', { id: '1', verdict: 'approve', agent: 'other' })).task.assurance, 'reviewed');
  });

  it('stand until the last sign-off', async () => {
    const backlog = await calculator({ settings: 'signOffs: [qa, security]' });
    await backlog.work({});
    await reviewTask(backlog.person, '1', { verdict: 'approve', role: 'qa' });
    assert.deepEqual(await backlog.grade('1'), [undefined, 'no-changes']);
  });

  it('are warned of by the check, and are gone once the evidence is mended', async () => {
    const backlog = await calculator();
    await backlog.ok('claim');
    backlog.change(DOUBLING);
    const warningsFor = async (evidence) => (await backlog.ok('check', { id: '1', criterion: 1, evidence })).warnings;
    assert.match((await warningsFor('ok'))[0], /^thin-evidence: The evidence for #1 only says "ok"\. Check it again/);
    assert.match(
      (await warningsFor('src/double.js:40'))[0],
      /^bad-reference: .* cites src\/double\.js:40, which has only 2 lines\./,
    );
    assert.equal(await warningsFor('src/double.js:2'), undefined);
    assert.equal((await backlog.ok('complete', { id: '1', summary: 'Doubled' })).task.assurance, 'verified');
  });

  it('about evidence, and no others, go when the worker completes the task again with better', async () => {
    const backlog = await calculator();
    await backlog.work({}, 'src/add.js:30');
    const again = (evidence, agent) => ({ id: '1', agent, summary: 'Added double()', evidence: [{ criterion: 1, evidence }] });
    await backlog.refused('refused', 'complete', again('src/add.js:1', 'other'));
    await backlog.ok('complete', again('done'));
    assert.deepEqual(await backlog.grade('1'), ['reported', 'no-changes', 'thin-evidence']);
    await backlog.ok('complete', again('src/add.js:1'));
    assert.deepEqual(
      [await backlog.grade('1'), (await backlog.task('1')).criteria[0].evidence.text],
      [['reported', 'no-changes'], 'src/add.js:1'],
    );
  });

  it("are not raised over a person's evidence or work", async () => {
    const backlog = await calculator();
    await checkCriterion(backlog.person, { id: '1', criterion: 1, evidence: 'ok' });
    await backlog.ok('claim');
    backlog.change(DOUBLING);
    await backlog.ok('complete', { id: '1', summary: 'Doubled' });
    await backlog.add({ title: 'Own', verify: VERIFY });
    await claimTask(backlog.person, { id: '2' });
    await completeTask(backlog.person, '2', '');
    assert.deepEqual([await backlog.grade('1'), await backlog.grade('2')], [['verified'], ['verified']]);
  });

  for (const [name, make] of Object.entries(DIALECTS))
    it(`are kept in a ${name} file`, async () => {
      const backlog = make();
      const [id] = await backlog.add('A');
      await backlog.finish(id);
      assert.deepEqual(await new Project(backlog.root).grade(id), ['reported', 'no-criteria']);
    });
});
