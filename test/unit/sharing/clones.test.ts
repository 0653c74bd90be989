import assert from 'node:assert/strict';
import { renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { claimTask } from '../../../src/operations/claims/claim';
import { Store } from '../../../src/store/store';
import { project } from '../../support/project';

describe('clones that share claims through a remote', () => {
  let here;
  let there;
  beforeEach(async () => {
    here = project({ 'settings.yml': 'claims:\n  remote: origin\n' });
    await here.add({ title: 'A', alias: 'a', criteria: ['x'] }, { title: 'B', dependencies: ['a'] }, 'C');
    there = here.shareWithClone();
  });
  const pass = (minutes) => [here, there].forEach((clone) => clone.pass(minutes));

  it("see each other's claims and releases, on a ref that holds no path and moves no branch", async () => {
    const branches = here.git('ls-remote', '--heads', 'origin');
    await here.ok('claim', { agent: 'a' });
    assert.deepEqual(
      (await there.ok('brief')).held.map(({ holder, heldIn }) => [holder, heldIn]),
      [['a', 'another clone (main)']],
    );
    assert.match(await there.refused('held', 'claim', { id: '1' }), /held by a in another clone/);
    const shared = here.git('--git-dir', here.remote, 'show', 'refs/dotbacklog/backlog/claims:claims.json');
    assert.deepEqual([Object.keys(JSON.parse(shared).claims), shared.includes(path.basename(here.root))], [['T01'], false]);
    await here.ok('release', { id: '1', agent: 'a', outcome: 'paused', reason: 'r' });
    await there.ok('claim', { id: '1' });
    assert.equal(here.git('ls-remote', '--heads', 'origin'), branches);
    assert.doesNotMatch(here.git('for-each-ref'), /scratch/);
  });

  it('take names in any script, and a remote that an included config defines', async () => {
    here.git('remote', 'remove', 'origin');
    here.git('config', '--file', '.git/more', 'remote.origin.url', here.remote);
    here.git('config', 'include.path', 'more');
    await here.ok('claim', { agent: 'Jörg 太郎' });
    assert.match(await there.refused('held', 'claim', { id: '1' }), /held by Jörg 太郎 in another clone/);
  });

  it('renew a claim, let it lapse, and then refuse its first holder', async () => {
    const { claim } = await here.ok('claim', { agent: 'a' });
    pass(100);
    await here.ok('check', { id: '1', agent: 'a', criterion: 1, evidence: 'e' });
    pass(100);
    await there.refused('held', 'claim', { id: '1' });
    pass(20);
    await there.ok('claim', { id: '1' });
    assert.match(await here.refused('not_holder', 'complete', { id: '1', agent: 'a', claim, summary: 's' }), /copilot holds T01/);
  });

  it('do not offer what the other has finished until it is pulled', async () => {
    await here.finish('1');
    assert.equal((await there.ok('claim')).task.id, 'T03');
    assert.match(await there.refused('not_ready', 'claim', { id: '1' }), /done in another clone \(main\)/);
    here.commitAll();
    here.git('push', '-q');
    there.git('pull', '-q', '--no-rebase');
    assert.equal((await there.ok('claim')).task.id, 'T02');
  });

  it('refuse a claim while the remote is unreachable, and go on with what needs none', async () => {
    await here.ok('claim');
    renameSync(here.remote, `${here.remote}-away`);
    pass(60);
    assert.match(
      await here.refused('unreachable', 'claim', { id: '3', agent: 'b' }),
      /remote "origin", which cannot be used right now \(.+\)\. Nothing was changed/,
    );
    assert.match((await here.ok('check', { id: '1', criterion: 1, evidence: 'e' })).warnings[0], /not renewed/);
    await here.refused('unreachable', 'complete', { id: '1', summary: 's' });
    assert.match((await here.ok('list', { agent: 'b' })).warnings.join(), /may be out of date/);
    renameSync(`${here.remote}-away`, here.remote);
    await here.ok('complete', { id: '1', summary: 's' });
  });

  it('keep the claims that one had before it joined', async () => {
    here.write('settings.yml', '');
    await here.ok('claim', { id: '1' });
    here.git('checkout', '--', '.backlog/settings.yml');
    await there.ok('claim', { id: '3', agent: 'b' });
    await here.ok('brief');
    await there.refused('held', 'claim', { id: '1', agent: 'b' });
  });

  it("do not take one's new task for the other's of the same id, and learn of a revert", async () => {
    await here.add('Mine');
    there.pass(1);
    // An id that is issued while the remote cannot be reached is not reserved.
    there.git('remote', 'rename', 'origin', 'away');
    await there.add('Theirs');
    there.git('remote', 'rename', 'away', 'origin');
    await here.finish('4');
    await here.finish('3');
    here.git('checkout', '--', '.backlog/T03-c.md');
    await here.ok('claim', { id: '1' });
    for (const id of ['3', '4']) await there.ok('claim', { id });
  });

  it('pass on why the remote declined', async () => {
    writeFileSync(path.join(here.remote, 'hooks', 'pre-receive'), '#!/bin/sh\nexit 1\n', { mode: 0o755 });
    assert.match(await here.refused('unreachable', 'claim'), /pre-receive hook declined/);
  });

  it('take the claim back from the remote if the task file cannot be written', async () => {
    const hook = `#!/bin/sh\n[ -e once ] && exit 0\ntouch once\necho "Typed meanwhile" >> "${path.join(here.folder, 'T01-a.md').replaceAll('\\', '/')}"\n`;
    writeFileSync(path.join(here.remote, 'hooks', 'post-receive'), hook, { mode: 0o755 });
    await here.ok('claim', { id: '1' });
    assert.match(here.text('T01-a.md'), /status: in-progress[^]*Typed meanwhile/);
  });

  it('use only a remote that the clone has, and only in a trusted workspace', async () => {
    await assert.rejects(
      claimTask({ ...here.person, store: new Store(here.root, { trusted: () => false }) }, {}),
      /until you trust/,
    );
    here.write('settings.yml', 'claims.remote: upstream');
    assert.match(await here.refused('unreachable', 'claim'), /no remote of that name/);
    for (const remote of ['--upload-pack=x', '"ext::sh -c x"']) {
      here.write('settings.yml', `claims: {remote: ${remote}}`);
      await here.refused('bad_settings', 'claim');
    }
  });
});

describe('auto-commit', () => {
  async function repository(settings = 'autoCommit: true') {
    const backlog = project({ 'settings.yml': settings, '../staged.txt': 'a', '../edited.txt': 'a' });
    await backlog.add('Old');
    backlog.commitAll();
    backlog.write('../staged.txt', 'b');
    backlog.git('add', 'staged.txt');
    backlog.write('../staged.txt', 'c');
    backlog.write('../edited.txt', 'b');
    backlog.write('notes.txt', 'Not ours');
    return backlog;
  }
  const OTHERS = ' M edited.txt\nMM staged.txt\n?? .backlog/notes.txt\n';

  it('is off by default', async () => {
    const backlog = await repository('');
    await backlog.add('New');
    assert.equal(backlog.git('rev-list', '--count', 'HEAD'), '1\n');
  });

  it('commits our files only, and leaves the index as it was', async () => {
    const backlog = await repository();
    writeFileSync(path.join(backlog.root, '.git/hooks/pre-commit'), '#!/bin/sh\ngit add -A\n', { mode: 0o755 });
    const last = () =>
      backlog.git('-c', 'core.quotepath=false', 'show', '--no-renames', '--name-status', '--format=%s').trim().split(/\n+/);
    await backlog.add('$(touch x) --force [é]');
    assert.deepEqual(last(), ['backlog: Create T02', 'A\t.backlog/T02-touch_x_force_é.md']);
    await backlog.store.write(backlog.person.actor, (transaction) =>
      transaction.update(transaction.backlog.graph.get('T01'), { archived: true }),
    );
    assert.deepEqual(last().slice(1), ['D\t.backlog/T01-old.md', 'A\t.backlog/archived/T01-old.md']);
    assert.deepEqual([backlog.git('status', '--porcelain'), backlog.git('show', ':staged.txt')], [OTHERS, 'b']);
  });

  it('keeps the change, and warns, when git cannot commit', async () => {
    const backlog = await repository();
    writeFileSync(path.join(backlog.root, '.git/hooks/prepare-commit-msg'), '#!/bin/sh\necho "error: no" >&2\nexit 1\n', {
      mode: 0o755,
    });
    assert.deepEqual((await backlog.ok('create', { tasks: [{ title: 'New' }] })).warnings, [
      'The change is saved, but was not committed: no',
    ]);
    assert.equal(backlog.git('status', '--porcelain').replace('?? .backlog/T02-new.md\n', ''), OTHERS);
    writeFileSync(path.join(backlog.root, '.git/MERGE_HEAD'), backlog.git('rev-parse', 'HEAD'));
    assert.match((await backlog.ok('claim')).warnings[0], /merge, rebase or bisect is under way/);
  });
});
