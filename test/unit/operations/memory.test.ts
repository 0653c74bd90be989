import fc from 'fast-check';
import assert from 'node:assert/strict';
import { utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { setMission } from '../../../src/operations/activity/notes';
import { takeSnapshots } from '../../../src/operations/activity/snapshots';
import { handOver } from '../../../src/reports/handOver';
import { reportOf, reportText } from '../../../src/reports/progressReport';
import { checkpointText, readCheckpoint, treeState } from '../../../src/tasks/activity/checkpoints';
import { DIALECTS, project, taskText } from '../../support/project';
import { seeded } from '../../support/seeded';

describe('memory', () => {
  for (const [dialect, empty] of Object.entries(DIALECTS)) {
    it(`gives a stranger the mission, the decisions and what came before, in ${dialect}`, async () => {
      const backlog = empty();
      await setMission(backlog.person, { goal: 'A dry shed.', constraints: ['No lead paint'] });
      const [, roof, walls] = await backlog.add(
        { title: 'Shed', description: 'Ready by winter.', alias: 's' },
        { title: 'Roof', parent: 's', alias: 'r' },
        {
          title: 'Paint the walls',
          parent: 's',
          dependencies: ['r'],
          criteria: ['Two coats'],
          stages: ['sand', 'prime', 'paint'],
        },
      );
      await backlog.finish(roof);
      const { id: note } = await backlog.ok('log', { kind: 'decision', text: 'Green paint. It hides moss.' });
      await backlog.ok('claim', { id: walls });
      await backlog.ok('log', { kind: 'checkpoint', text: 'Sanded.', next: 'Prime north', stage: 'prime', refs: ['job 12'] });
      await backlog.ok('release', { id: walls, outcome: 'failed', reason: 'It rained' });

      const brief = await backlog.ok('brief', { agent: 'other' });
      assert.deepEqual(
        [brief.mission, brief.ready[0].stage],
        [{ goal: 'A dry shed.', constraints: ['No lead paint'] }, 'prime (2 of 3)'],
      );
      const { task } = await backlog.ok('claim', { agent: 'other' });
      assert.deepEqual(
        [
          task.parentGoal,
          task.dependsOn[0].outcome,
          task.checkpoint.next,
          task.checkpoint.refs,
          task.attempts[0].text,
          task.decisions[0].id,
        ],
        ['Ready by winter.', 'Finished', 'Prime north', ['job 12'], 'It rained', note],
      );
      assert.match((await backlog.ok('view', { id: note })).note.text, /It hides moss/);
      assert.equal((await backlog.ok('list', { query: 'moss' })).notes[0].id, note);
      const prompt = await handOver(backlog.store, await backlog.store.read(), await backlog.task(walls));
      for (const part of [
        'A dry shed',
        'No lead paint',
        'Ready by winter',
        'Two coats',
        'Prime north',
        'It rained',
        'It hides moss',
      ])
        assert.ok(prompt.includes(part), part);
    });
  }

  it('says whether git has moved since the checkpoint, and keeps snapshots out of the project', async () => {
    const backlog = project({}, { frozen: false });
    await backlog.add('A');
    backlog.commitAll();
    await backlog.ok('claim');
    writeFileSync(path.join(backlog.root, 'a, b.txt'), '');
    await backlog.ok('log', { kind: 'checkpoint', text: 'Began' });
    const { checkpoint } = (await backlog.ok('view', { id: '1' })).task;
    assert.deepEqual(
      [checkpoint.branch, checkpoint.commit, checkpoint.files],
      ['main', backlog.git('rev-parse', 'HEAD').slice(0, 10), ['a, b.txt']],
    );
    const mine = async () => (await backlog.ok('brief')).mine[0];
    backlog.git('add', '.backlog');
    backlog.git('commit', '-qm', 'Only the backlog');
    assert.equal((await mine()).gitMoved, false);
    backlog.commitAll();
    assert.match((await mine()).git, /1 new commit/);

    const vigil = { minutes: 10, seen: new Map() };
    const look = async () => takeSnapshots(backlog.person, await backlog.store.read(), vigil);
    backlog.now = Date.now() + 11 * 60_000;
    assert.deepEqual(await look(), []);
    const later = new Date(Date.now() + 60_000);
    writeFileSync(path.join(backlog.root, 'c.txt'), '');
    utimesSync(path.join(backlog.root, 'c.txt'), later, later);
    assert.deepEqual([await look(), await look()], [['T01'], []]);
    assert.match((await mine()).snapshot, /changed c.txt$/);
    assert.equal(backlog.git('status', '--porcelain'), '?? c.txt\n');
  });

  it('keeps the brief under 4,000 characters, and says what it folded', async () => {
    const long = 'Very long words "quoted" '.repeat(18);
    const statuses = ['todo', 'blocked', 'review', 'in-progress', 'done'];
    const files = Array.from({ length: 600 }, (_, n) => [
      `T${n + 1}-x.md`,
      taskText(n + 1, long, {
        status: statuses[n % 5],
        extra: `assignee: [${n % 2 ? 'copilot' : 'x'.repeat(60)}]\nupdated_at: 2026-02-28`,
        body: `## Activity\n\n- 2026-02-28T00:00:00Z | copilot (agent) | checkpoint: ${long.repeat(4)}\n    Next: ${long}\n`,
      }),
    ]);
    const backlog = project({
      ...Object.fromEntries(files),
      'mission.md': `## Goal\n${long.repeat(20)}\n## Constraints\n${`- ${long}\n`.repeat(40)}`,
      'T999-bad.md': '---\n[',
    });
    const brief = await backlog.ok('brief', { since: '7d' });
    assert.ok(JSON.stringify(brief).length < 4000);
    assert.equal(brief.mine.length + brief.folded.mine, 60);
    assert.match(brief.mine[0].checkpoint, /Next: Very long/);
    assert.deepEqual(
      [brief.counts.changed, brief.ready.length > 0, brief.summary.startsWith('120 of 600 tasks done')],
      [600, true, true],
    );
  });

  it('counts time while somebody works, and reports it in each format', async () => {
    const backlog = project();
    await backlog.add('A | *b*');
    await backlog.ok('claim');
    backlog.pass(25);
    await backlog.ok('release', { id: '1', outcome: 'paused', reason: 'Lunch' });
    backlog.pass(600);
    const { claim } = await backlog.ok('claim');
    backlog.pass(15);
    await backlog.ok('complete', { id: '1', claim, summary: 'Done it' });
    assert.equal((await backlog.ok('view', { id: '1' })).task.minutesSpent, 40);
    const report = reportOf(await backlog.store.read());
    assert.deepEqual(parse(reportText(report, 'yaml')), JSON.parse(reportText(report, 'json')));
    assert.ok(reportText(report, 'markdown').includes('A \\| \\*b\\*'));
    assert.match(reportText(report, 'markdown'), /40 min/);
  });

  it('reads any checkpoint back as it was written', () => {
    const word = fc.stringMatching(/^[a-z][a-z ,:.]{0,10}[a-z]$/);
    const files = fc.array(fc.string({ unit: 'binary', minLength: 1, maxLength: 8 }), { maxLength: 15 });
    fc.assert(
      fc.property(word, word, fc.array(word, { maxLength: 3 }), files, (text, next, refs, changed) => {
        const tree = treeState({ branch: 'a/b', commit: '0123456789' }, changed);
        const read = readCheckpoint({ kind: 'checkpoint', text: checkpointText({ text, next, refs, tree }) });
        assert.deepEqual([read.text, read.next, read.refs, read.tree], [text, next, refs, tree]);
      }),
      seeded(300),
    );
  });
});
