import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { withLock } from '../../src/system/disk/lock';
import { newOwner } from '../../src/system/disk/lockOwner';
import { start } from '../support/processes';
import { scratchFolder } from '../support/scratch';
import { until } from '../support/until';

// Each case has to outlast the 30 seconds after which a silent owner is given up, so they run side by side.
describe('the lock', () => {
  async function afterBusyOwner(place) {
    const folder = scratchFolder();
    const { output, ended } = start('test/slow/busyOwner.ts', [folder, place]);
    await until(() => output.stdout.includes('taken'));
    await withLock(folder, async () => assert.equal(readFileSync(path.join(folder, 'finished'), 'utf8'), 'held: true'));
    assert.equal((await ended).code, 0);
  }

  async function afterDeadOwner(owner) {
    const folder = scratchFolder();
    mkdirSync(path.join(folder, 'lock'));
    writeFileSync(path.join(folder, 'lock', owner), 'some other process');
    await withLock(folder, async () => assert.ok(!readdirSync(path.join(folder, 'lock')).includes(owner)));
  }

  it('stays with a live owner that computes, whatever its clock says, and leaves a dead one whose id lives on', () =>
    Promise.all([
      afterBusyOwner('here'),
      afterBusyOwner('elsewhere'),
      afterDeadOwner(newOwner()),
      afterDeadOwner('elsewhere_1_a'),
    ]));
});
