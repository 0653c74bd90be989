import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { startInWorktree } from '../../src/operations/claims/startInWorktree';
import { bundled, CLI, cli } from '../support/processes';
import { Project, project } from '../support/project';
import { scratchFolder } from '../support/scratch';

const onPosix = process.platform === 'win32' ? it.skip : it;

async function committed(...tasks) {
  const backlog = project({}, { frozen: false });
  await backlog.add(...tasks);
  backlog.commitAll();
  return backlog;
}

describe('a failure of git', () => {
  for (const [cause, env] of Object.entries({
    'is not on PATH': { PATH: scratchFolder() },
    'dubious ownership': {
      GIT_TEST_ASSUME_DIFFERENT_OWNER: '1',
      GIT_CONFIG_GLOBAL: path.join(scratchFolder(), 'none'),
      GIT_CONFIG_NOSYSTEM: '1',
    },
  }))
    it(`does not offer work again that a branch has finished, and is told: ${cause}`, async () => {
      const backlog = await committed('One', 'Two');
      backlog.git('switch', '-qc', 'work');
      await backlog.finish('T01');
      backlog.commitAll();
      backlog.git('switch', '-q', 'main');
      const { stdout, stderr } = await cli(backlog.root, 'claim', '--agent', 'a', { env });
      assert.match(stdout, /T02/);
      assert.match(stderr, new RegExp(`could not look for finished work on other branches: .*${cause}`));
      assert.match(await backlog.refused('not_ready', 'claim', { id: 'T01' }), /done in branch work/);
    });

  onPosix('is not hidden by a program of that name in the working folder', async () => {
    const backlog = await committed('One');
    writeFileSync(path.join(backlog.root, 'git'), '#!/bin/sh\n: > planted\n', { mode: 0o755 });
    assert.equal((await cli(backlog.root, 'create', 'Two', { env: { PATH: `.::${process.env.PATH}` } })).code, 0);
    assert.ok(!backlog.has('planted'));
  });
});

describe('the place for worktrees', () => {
  it('can be set, for many projects or within one', async () => {
    const [backlog, place] = [await committed('One', 'Two'), scratchFolder()];
    backlog.git('config', 'dotbacklog.worktrees', place);
    assert.equal(path.resolve((await startInWorktree(backlog.person, {})).store.root, '../..'), place);
    backlog.git('config', 'dotbacklog.worktrees', 'tmp/trees');
    assert.equal((await startInWorktree(backlog.person, {})).store.root, path.join(backlog.root, 'tmp', 'trees', 'T02-two'));
    assert.equal(backlog.git('status', '--porcelain'), '');
  });

  onPosix('is within the project if its parent cannot be written', async () => {
    const parent = scratchFolder();
    const backlog = new Project(path.join(parent, 'project'));
    renameSync((await committed('One')).root, backlog.root);
    cpSync(path.dirname(bundled(CLI)), path.join(parent, 'cli'), { recursive: true });
    // Root may write anywhere.
    const nobody = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    if (nobody.uid) execFileSync('chown', ['-R', '65534:65534', backlog.root]);
    execFileSync('chmod', ['a+rx', path.dirname(parent), path.join(parent, 'cli')]);
    chmodSync(parent, 0o555);
    const options = { ...nobody, cwd: backlog.root, env: { PATH: process.env.PATH, HOME: backlog.root }, encoding: 'utf8' };
    try {
      execFileSync(process.execPath, [path.join(parent, 'cli', 'program.js'), 'start', 'T01'], options);
      assert.ok(backlog.has('.worktrees/T01-one/.backlog/T01-one.md'));
      assert.equal(execFileSync('git', ['status', '--porcelain'], options), '');
    } finally {
      chmodSync(parent, 0o755);
    }
  });
});

describe('one folder under two paths', () => {
  for (const [age, rewrite] of Object.entries({
    'this version': String,
    'version 0.1.0': (text) => text.replace(/,\s*"worktree": ?""/g, ''),
  }))
    it(`is one checkout, for a claim made by ${age}`, async () => {
      const before = await committed({ title: 'One', verify: 'node -e 0' });
      await before.approve('node -e 0');
      await before.ok('claim');
      const ledger = path.join(before.store.stateFolder, 'claims.json');
      writeFileSync(ledger, rewrite(readFileSync(ledger, 'utf8')));
      const after = new Project(path.join(scratchFolder(), 'workspace'));
      renameSync(before.root, after.root);
      assert.equal((await after.ok('brief')).held?.[0]?.heldIn, undefined);
      assert.doesNotMatch((await cli(after.root, 'verify', 'T01')).stderr, /not recorded/);
      assert.match(after.text('T01-one.md'), /ran: passed/);
    });
});

describe('approvals', () => {
  it('survive a chmod, and not a copy', async () => {
    const backlog = await committed('One');
    await backlog.approve('npm test');
    for (const mode of [0o600, 0o644]) chmodSync(path.join(backlog.store.stateFolder, 'approvals.seal'), mode);
    assert.deepEqual(backlog.store.approvals.commands, ['npm test']);
    const copy = new Project(scratchFolder());
    cpSync(backlog.root, copy.root, { recursive: true, preserveTimestamps: true });
    assert.deepEqual(copy.store.approvals.commands, []);
  });
});

describe('submodules', () => {
  function addSubmodule(outer, inner, folder) {
    outer.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', inner.root, folder);
    outer.commitAll();
    const added = new Project(path.join(outer.root, folder));
    for (const [key, value] of Object.entries({ name: 'Ada', email: 'ada@example.com' }))
      added.git('config', `user.${key}`, value);
    return added;
  }

  /** T01 changes the submodule, and every task copies what it finds there. */
  async function withLibrary(change) {
    const library = new Project();
    library.change({ 'version.txt': '1', '.gitignore': 'out\n' });
    library.commitAll();
    const backlog = await committed({ title: 'One', alias: 'one' }, { title: 'Two', dependencies: ['one'] }, 'Three');
    backlog.script(
      'agent',
      `const { execSync } = require('child_process');
      const [id] = /T\\d+/.exec(fs.readFileSync(0, 'utf8'));
      fs.copyFileSync('lib/version.txt', id + '.txt');
      if (id === 'T01') { ${change} }
      execSync('dotbacklog complete ' + id + ' -m Copied');`,
    );
    const lib = addSubmodule(backlog, library, 'lib');
    const run = (...flags) => cli(backlog.root, 'run', '--parallel', '2', ...flags, '--', 'node', 'agent.js');
    return { backlog, library, lib, run };
  }
  const EDIT = "fs.writeFileSync('lib/version.txt', '2');";

  for (const [how, change] of Object.entries({
    commits: `${EDIT} execSync('git commit -qam Two', { cwd: 'lib' });`,
    'only edits': EDIT,
  }))
    it(`are in the worktrees of a run, keep what a task ${how} in them, and are cleared away`, async () => {
      const { backlog, lib, run } = await withLibrary(change);
      backlog.git('config', 'submodule.recurse', 'true');
      const { code, stderr } = await run('--prepare', 'git submodule update --init');
      assert.match(`${code} ${stderr}`, /^0 [^]*"git submodule update" for lib/);
      lib.git('gc', '-q', '--prune=now');
      backlog.git('submodule', 'update', '-q', '--no-fetch');
      const text = (file) => readFileSync(path.join(backlog.root, file), 'utf8');
      assert.deepEqual([text('T01.txt'), text('T02.txt'), text('lib/version.txt')], ['1', '2', '2']);
      assert.deepEqual([backlog.git('status', '--porcelain'), existsSync(`${backlog.root}.worktrees`)], ['', false], stderr);
    });

  it('keep their worktree if they have ignored files', async () => {
    const { backlog, run } = await withLibrary("fs.writeFileSync('lib/out', '');");
    const [, kept] = /Kept (.*) for the next run/.exec((await run()).stderr);
    assert.ok(existsSync(path.join(kept, 'lib', 'out')));
    assert.equal((await backlog.task('T02')).state, 'done');
  });

  it('stay empty if the user has not fetched their commit', async () => {
    const { backlog, library } = await withLibrary('');
    library.commitAll();
    backlog.git('update-index', '--cacheinfo', `160000,${library.git('rev-parse', 'HEAD').trim()},lib`);
    backlog.git('commit', '-qm', 'Newer');
    assert.deepEqual(readdirSync(path.join((await startInWorktree(backlog.person, {})).store.root, 'lib')), []);
  });

  it('keep the superproject clean when a task is started in one', async () => {
    const outer = new Project(path.join(scratchFolder(), 'outer'));
    mkdirSync(outer.root);
    outer.commitAll();
    const inner = addSubmodule(outer, await committed('One', 'Two'), 'parts/inner');
    const { store, token } = await startInWorktree(inner.person, {});
    assert.equal(store.root, path.join(`${outer.root}.worktrees`, 'inner', 'T01-one'));
    assert.equal(outer.git('status', '--porcelain'), '');
    await new Project(store.root).ok('complete', { id: 'T01', claim: token, summary: 'Done' });
    assert.match(await inner.refused('not_ready', 'claim', { id: 'T01' }), /done in worktree/);
  });
});
