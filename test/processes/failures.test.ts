import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { bundled, CLI } from '../support/processes';
import { project, taskText } from '../support/project';
import { scratchFolder } from '../support/scratch';
import { killLoop } from './killLoop';

describe('a writer that is killed', () => {
  it('at 20 random moments leaves whole files and whole batches, every acknowledged write, and nothing in the way', () =>
    killLoop(20));
});

describe('a disk that refuses', () => {
  /** Runs a script in a mount namespace of its own, on a copy of a backlog in a file system of 256 KB. */
  function onSmallDisk(test, script) {
    const disk = scratchFolder();
    const { folder } = project({ 'T01-a.md': taskText('01', 'Precious') });
    const run = (text) =>
      spawnSync('unshare', [process.getuid?.() === 0 ? '-m' : '-rm', 'sh', '-c', text], {
        encoding: 'utf8',
        env: { ...process.env, DISK: disk, ORIGINAL: folder, NODE: process.execPath, CLI: bundled(CLI) },
      });
    const mount = 'mount -t tmpfs -o size=256k tmpfs "$DISK"';
    if (run(mount).status !== 0) {
      console.log('      This system does not allow a private mount: skipping');
      test.skip();
    }
    const check = 'echo "exit $?"; diff -r -x .state "$ORIGINAL" .backlog && echo unchanged; dotbacklog list';
    return run(
      `${mount} && cd "$DISK" && cp -r "$ORIGINAL" . && dotbacklog() { "$NODE" "$CLI" "$@"; } && ${script.replace('CHECK', check)}`,
    );
  }

  it('when full gives a clear error, leaves the old file, and works again once there is room', function () {
    const { stdout, stderr } = onSmallDisk(
      this,
      'cat /dev/zero > filler 2>/dev/null; dotbacklog edit 1 --title Lost; CHECK; rm filler; dotbacklog edit 1 --title Saved',
    );
    assert.match(stderr, /^Could not write the backlog: the disk is full/);
    assert.match(stdout, /^exit 1\nunchanged\n.*\nT01 .*Precious\nEdited T01 Saved\n$/);
  });

  it('in the middle of a batch leaves none of it', function () {
    const batch = JSON.stringify({ tasks: Array.from({ length: 100 }, () => ({ title: 'x' })) });
    const { stdout } = onSmallDisk(this, `dotbacklog call create '${batch}'; CHECK`);
    assert.match(stdout, /"code":"io".*the disk is full.*\nexit 1\nunchanged\n/);
  });

  it('when read-only gives a clear error, and can still be read', function () {
    const { stdout, stderr } = onSmallDisk(this, 'mount -o remount,ro "$DISK"; dotbacklog claim; CHECK');
    assert.match(stderr, /^Could not write the backlog: the file system is read-only/);
    assert.match(stdout, /^exit 1\nunchanged\n.*\nT01 +todo/);
  });
});
