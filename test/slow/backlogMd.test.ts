// Against the real Backlog.md command line.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, rmdirSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { installBacklogMd } from '../../scripts/lib/backlogMd.mjs';
import { archiveTasks } from '../../src/operations/editing/archive';
import { editTasks } from '../../src/operations/editing/edit';
import { BACKLOG_MD_PROJECTS, corpusCopy } from '../support/corpus';
import { callInProcess, cli } from '../support/processes';
import { Project, project } from '../support/project';

const CONFIG =
  'project_name: "x"\nstatuses: ["To Do", "In Progress", "Done"]\ndefinition_of_done: ["Tests pass"]\nremote_operations: false\ncheck_active_branches: false\n';
const AWKWARD = '## Implementation Notes\n<!-- AC:END -->\n---\n### Acceptance Criteria\n- [ ] #1 x\n<!-- SECTION:PLAN:BEGIN -->';

describe('beside Backlog.md', () => {
  let program;
  before(() => (program = installBacklogMd()));
  const theirs = async ({ root }, ...args) => (await promisify(execFile)(program, args, { cwd: root, maxBuffer: 1e8 })).stdout;
  const view = async (backlog, id) => JSON.parse(await theirs(backlog, 'task', 'view', id, '--json')).task;
  const fresh = (files = {}) => project({ 'settings.yml': undefined, 'config.yml': CONFIG, ...files }, { frozen: false });

  it('it reads our milestones and decisions, keeps our planning fields, and we read its milestones', async () => {
    const backlog = fresh();
    const [a, b] = await backlog.add({ title: 'A', points: 3 }, 'B');
    await backlog.ok('plan', {
      action: 'create_milestone',
      title: 'Beta: part 1',
      goal: 'Usable',
      end: '2027-01-31',
      tasks: [a],
    });
    await backlog.ok('plan', { action: 'create_sprint', tasks: [a] });
    await backlog.ok('log', { kind: 'decision', text: 'Use tabs.' });
    assert.match(await theirs(backlog, 'milestone', 'list', '--plain'), /m-1: Beta: part 1.*0\/1/);
    assert.match(await theirs(backlog, 'search', 'tabs', '--plain'), /decision-1 - Use tabs/);
    await theirs(backlog, 'milestone', 'add', 'Final', '--due-date', '2027-06-30');
    await theirs(backlog, 'task', 'edit', b, '--milestone', 'Final');
    await theirs(backlog, 'task', 'edit', a, '--title', 'Renamed');
    const { points, sprint, milestone } = await backlog.task(a);
    assert.deepEqual([points, sprint, milestone], [3, 's-1', 'm-1']);
    assert.deepEqual(
      (await backlog.ok('plan', { action: 'list' })).milestones.map(({ title, due, total }) => [title, due, total]),
      [
        ['Beta: part 1', '2027-01-31', 1],
        ['Final', '2027-06-30', 1],
      ],
    );
  });

  for (const name of BACKLOG_MD_PROJECTS) {
    it(`our list agrees with its list on ${name}`, async function () {
      const backlog = new Project(corpusCopy(this, name));
      const { tasks, problems } = JSON.parse((await cli(backlog.root, 'list', '--all', '--json')).stdout);
      const { graph } = await backlog.store.read();
      const listed = JSON.parse(await theirs(backlog, 'task', 'list', '--json')).tasks;
      const byId = (rows) => rows.sort(([a], [b]) => a.localeCompare(b));
      const own = (id) => graph.get(id).criteria.filter(({ standard }) => !standard);
      assert.deepEqual(problems, []);
      assert.notEqual(listed.length, 0);
      assert.deepEqual(
        byId(
          tasks
            .filter((task) => /^[^/]+\/tasks\//.test(task.path))
            .map((task) => [
              task.id,
              task.title,
              task.status,
              task.priority,
              task.labels ?? [],
              task.assignee ?? [],
              task.parent,
            ]),
        ),
        byId(
          listed.map((task) => [
            task.id,
            task.title,
            task.status,
            task.priority ?? undefined,
            task.labels,
            task.assignees,
            task.parentTaskId ?? undefined,
          ]),
        ),
      );
      // We also count nested boxes and plain bullets, which it passes over.
      for (const { id, acceptanceCriteriaCount } of listed) assert.ok(own(id).length >= acceptanceCriteriaCount, id);
    });
  }

  it('it reads what we create, claim and complete', async () => {
    const backlog = fresh();
    await backlog.add(
      {
        title: 'Fix: "a" #1',
        alias: 'a',
        description: 'Why\n\n## Context\nBecause',
        criteria: ['One'],
        labels: ['x, y'],
        priority: 'high',
        type: 'bug',
      },
      { title: 'Sub', parent: 'a', description: AWKWARD, criteria: [AWKWARD], files: ['src/**'] },
      { title: 'Later', dependencies: ['a'] },
    );
    await backlog.ok('edit', { id: '1', due: '2027-01-31T09:00Z', plan: 'Plan', appendNotes: 'Notes', status: 'blocked' });
    await backlog.ok('log', { id: '1', kind: 'note', text: 'Hello' });
    const first = await view(backlog, '1');
    assert.deepEqual(
      [
        first.id,
        first.title,
        first.status,
        first.description,
        first.labels,
        first.priority,
        first.type,
        first.dueDate,
        first.implementationPlan,
        first.implementationNotes,
      ],
      ['TASK-1', 'Fix: "a" #1', 'To Do', 'Why\n\n## Context\nBecause', ['x, y'], 'high', 'bug', '2027-01-31', 'Plan', 'Notes'],
    );
    assert.deepEqual(
      [first.definitionOfDone[0].text, first.comments.map(({ author, body }) => [author, body])],
      ['Tests pass', [['copilot (agent)', 'Hello']]],
    );
    assert.deepEqual((await view(backlog, '2')).dependencies, ['TASK-1']);

    const { claim } = await backlog.ok('claim');
    const claimed = await view(backlog, '1.1');
    assert.deepEqual([claimed.status, claimed.assignees, claimed.parentTaskId], ['In Progress', ['copilot'], 'TASK-1']);
    await backlog.ok('log', { kind: 'note', text: AWKWARD });
    await backlog.ok('check', { id: '1.1', criterion: 1, evidence: AWKWARD });
    assert.match(await backlog.refused('gate', 'complete', { id: '1.1', summary: 's', claim }), /#2 "Tests pass"/);
    await backlog.ok('check', { id: '1.1', criterion: 2, evidence: 'They do' });
    await backlog.ok('complete', { id: '1.1', summary: 'All done', claim });
    const done = await view(backlog, '1.1');
    assert.deepEqual(
      [
        done.status,
        done.finalSummary,
        done.implementationNotes,
        done.implementationPlan,
        [...done.acceptanceCriteria, ...done.definitionOfDone].map(({ checked }) => checked),
      ],
      ['Done', 'All done', null, null, [true, true]],
    );

    await archiveTasks(backlog.person, ['2']);
    assert.deepEqual(
      JSON.parse(await theirs(backlog, 'task', 'list', '--json'))
        .tasks.map(({ id }) => id)
        .sort(),
      ['TASK-1', 'TASK-1.1'],
    );
  });

  const OLD =
    '---\nid: task-1\ntitle: Old\nstatus: To Do\n---\n\n## Description\n\nText\n\n## Acceptance Criteria\n- [ ] One\n\n## Implementation Notes\n\nNotes\n';
  for (const [name, files] of Object.entries({
    'a task of ours': {},
    'an old task without markers': { 'tasks/task-1 - Old.md': OLD },
  })) {
    it(`its edits leave our evidence, activity and extra fields intact in ${name}`, async () => {
      const backlog = fresh(files);
      if (name === 'a task of ours') await backlog.add({ title: 'New', criteria: ['One'] });
      await backlog.ok('edit', { id: '1', verify: 'make check', files: ['src/**'], start: '2020-01-01' });
      await backlog.ok('claim');
      await backlog.ok('check', { id: '1', criterion: 1, evidence: AWKWARD });
      await backlog.ok('release', { id: '1', outcome: 'blocked', reason: AWKWARD });
      const ours = async () => {
        const { status, verify, files: scope, start, criteria, activity } = await backlog.task('1');
        return [status, verify, scope, start, criteria[0].evidence, activity.filter(({ kind }) => kind !== 'note')];
      };
      const before = await ours();
      for (const edit of [
        '--notes N',
        '-d D',
        '--plan P',
        '--ac Two',
        '--dod More',
        '--comment C',
        '--final-summary F',
        '--append-notes M',
        '-t T --add-label l',
      ]) {
        await theirs(backlog, 'task', 'edit', '1', ...edit.split(' '));
        assert.deepEqual(await ours(), before, edit);
      }
      const task = await backlog.task('1');
      assert.deepEqual(
        [task.title, task.description, task.plan, task.notes, task.activity.at(-1).text],
        ['T', 'D', 'P', 'N\n\nM', 'C'],
      );
      await theirs(backlog, 'task', 'edit', '1', '-s', 'In Progress');
      assert.equal((await backlog.task('1')).state, 'in-progress');
    });
  }

  it('a draft of its making gets a task id when we accept it', async () => {
    const backlog = fresh();
    mkdirSync(path.join(backlog.folder, 'drafts'));
    await theirs(backlog, 'draft', 'create', 'Idea');
    await backlog.add({ title: 'After', dependencies: ['draft-1'] });
    await editTasks(backlog.person, ['DRAFT-1'], { status: 'todo' });
    assert.deepEqual([(await view(backlog, '2')).title, (await view(backlog, '1')).dependencies], ['Idea', ['TASK-2']]);
    assert.deepEqual(Object.keys(backlog.files()), ['config.yml', 'tasks/task-1 - After.md', 'tasks/task-2 - Idea.md']);
  });

  it('we wait for its lock on a task', async () => {
    const backlog = fresh();
    await backlog.add('A');
    const lock = path.join(backlog.folder, '.locks', 'task-task-1');
    mkdirSync(lock);
    const edit = backlog.ok('edit', { id: '1', title: 'B' });
    await assert.rejects(theirs(backlog, 'task', 'edit', '1', '-t', 'C'), /being modified by another process/);
    assert.match(backlog.text('tasks/task-1 - A.md'), /title: A/);
    rmdirSync(lock);
    assert.equal((await edit).task.title, 'B');
  });

  for (const inGit of [false, true]) {
    it(`simultaneous edits and creates by both lose nothing acknowledged, ${inGit ? 'in' : 'without'} git`, async () => {
      const backlog = fresh();
      await backlog.add('Shared');
      if (inGit) backlog.commitAll();
      const acknowledged = { labels: [], titles: ['Shared'] };
      let running = true;
      const theirWork = [0, 1].map(async (worker) => {
        for (let round = 0; round < 5; round++) {
          const name = `theirs-${worker}-${round}`;
          // It does not wait for a lock, and says so.
          await theirs(backlog, 'task', 'edit', '1', '--add-label', name).then(
            () => acknowledged.labels.push(name),
            ({ stderr }) => assert.match(stderr, /another process/),
          );
          await theirs(backlog, 'task', 'create', name).then(() => acknowledged.titles.push(name));
        }
      });
      const ourWork = (async () => {
        for (let round = 0; running; round++) {
          const name = `ours-${round}`;
          for (const [tool, input, list] of [
            ['edit', { id: '1', addLabels: [name] }, 'labels'],
            ['create', { tasks: [{ title: name }] }, 'titles'],
          ]) {
            const reply = await callInProcess(backlog.root, tool, input);
            assert.ok(reply.ok, JSON.stringify(reply));
            acknowledged[list].push(name);
          }
        }
      })();
      await Promise.all([Promise.all(theirWork).finally(() => (running = false)), ourWork]);

      const { graph } = await backlog.store.read();
      assert.deepEqual(graph.get('TASK-1').labels.toSorted(), acknowledged.labels.sort());
      assert.deepEqual(graph.tasks.map(({ title }) => title).sort(), acknowledged.titles.sort());
      assert.equal(new Set(graph.tasks.map(({ id }) => id)).size, graph.tasks.length);
      assert.ok(acknowledged.labels.some((label) => label.startsWith('theirs')));
    });
  }

  it('our sections outlast its moving the criteria of an old task and replacing the description', async () => {
    const backlog = fresh({ 'tasks/task-1 - Old.md': OLD.replace(/\n## Implementation Notes.*/s, '') });
    await backlog.ok('edit', { id: '1', status: 'blocked', verify: 'false' });
    const before = await backlog.task('1');
    await theirs(backlog, 'task', 'edit', '1', '--check-ac', '1');
    await theirs(backlog, 'task', 'edit', '1', '-d', 'New');
    const { description, status, verify, activity } = await backlog.task('1');
    assert.deepEqual([description, status, verify, activity], ['New', 'blocked', ['false'], before.activity]);
  });
});
