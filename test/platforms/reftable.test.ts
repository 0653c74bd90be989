import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { installed } from '../../scripts/lib/platforms.mjs';
import { startInWorktree } from '../../src/operations/claims/startInWorktree';
import { Store } from '../../src/store/store';
import { cli } from '../support/processes';
import { Project, project } from '../support/project';

describe('a repository that keeps its refs in a reftable', () => {
  const { PATH } = process.env;
  before(function () {
    if (installed('git')) process.env.PATH = path.dirname(installed('git')) + path.delimiter + PATH;
    const [version] = /[\d.]+/.exec(execFileSync('git', ['--version'], { encoding: 'utf8' }));
    if (version.localeCompare('2.45', 'en', { numeric: true }) >= 0) return;
    console.log(`      Skipped: git ${version} is too old for reftable.`);
    this.skip();
  });
  after(() => (process.env.PATH = PATH));

  async function repository(...tasks) {
    const backlog = project({}, { frozen: false });
    await backlog.add(...tasks);
    backlog.git('init', '-q', '-b', 'main', '--ref-format=reftable');
    backlog.commitAll();
    return backlog;
  }

  it('records the commit of a claim, and follows the branch', async () => {
    const backlog = await repository('One');
    await backlog.ok('claim');
    assert.match(
      backlog.text('T01-one.md'),
      new RegExp(`claimed: at commit ${backlog.git('rev-parse', '--short=10', 'HEAD').trim()}`),
    );
    backlog.git('switch', '-qc', 'other');
    assert.equal((await backlog.store.read()).here.branch, 'other');
    assert.equal((await new Store(backlog.root, { trusted: () => false }).read()).here.branch, undefined);
  });

  it('starts a task a second time in the worktree that it has', async () => {
    const backlog = await repository('One');
    const first = await startInWorktree(backlog.person, {});
    await new Project(first.store.root).ok('release', { id: 'T01', claim: first.token, outcome: 'paused', reason: 'Later' });
    assert.equal((await startInWorktree(backlog.person, { id: 'T01' })).store.root, first.store.root);
  });

  it('runs in parallel, challenges, and merges back', async () => {
    const backlog = await repository(...['One', 'Two'].map((title) => ({ title, verify: 'node check.js' })));
    backlog.script('check', "fs.readFileSync(process.env.BACKLOG_TASK + '.txt');");
    backlog.script(
      'agent',
      "const [id] = /T\\d+/.exec(fs.readFileSync(0, 'utf8')); fs.writeFileSync(id + '.txt', ''); require('child_process').execSync(`dotbacklog complete ${id} -m Wrote`);",
    );
    backlog.commitAll();
    await backlog.approve('node check.js');
    const { code, stderr } = await cli(backlog.root, 'run', '--parallel', '2', '--challenge', '--', 'node', 'agent.js');
    assert.deepEqual([code, backlog.has('T01.txt'), backlog.has('T02.txt')], [0, true, true], stderr);
    assert.match(backlog.text('T01-one.md'), /challenged: fails without the change/);
  });
});
