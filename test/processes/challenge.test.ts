import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { calculator, DOUBLING } from '../support/calculator';
import { cli, CLI, isRunning, start } from '../support/processes';
import { taskText } from '../support/project';
import { scratchFolder } from '../support/scratch';
import { until } from '../support/until';

describe('verify --challenge', () => {
  it('says which it is, exits with 5 for a doubt, and no text says "proven"', async () => {
    const backlog = await calculator();
    await backlog.add({ title: 'Lazy', criteria: ['Said'], verify: 'node test/run.js' });
    await backlog.work(DOUBLING);
    await backlog.work({ 'README.md': 'Soon\n' }, 'Read it out', 'T02');
    const [honest, lazy] = [
      await cli(backlog.root, 'verify', '1', '--challenge'),
      await cli(backlog.root, 'verify', '2', '--challenge'),
    ];
    assert.deepEqual(
      [honest.code, honest.stdout, lazy.code, lazy.stdout],
      [0, 'T01  fails without the change: node test/run.js\n', 5, 'T02  passes without the change\n'],
    );
    backlog.write('T03-old.md', taskText('03', 'Old', { status: 'done' }));
    let text = '';
    for (const line of ['list --all', 'view 1 2 3', 'brief', 'report', 'doctor', 'review'])
      text += (await cli(backlog.root, ...line.split(' '))).stdout;
    assert.match(
      text,
      /T01 +done .* verified\nT02 +done .* reported · 1 doubt\nT03 +done +Old\n[^]*Doubt: passes-without-change[^]*Done: 1 verified, 1 reported, 1 unrecorded/,
    );
    assert.doesNotMatch(text, /proven|proof/i);
  });

  it('leaves nothing behind when it is killed', async () => {
    const [signal, temporary] = [path.join(scratchFolder(), 'pid'), scratchFolder()];
    const hang =
      "require('fs').writeFileSync(process.env.SIGNAL, String(process.pid)); setInterval(() => require('fs').writeFileSync('busy', ''), 5);";
    const backlog = await calculator({ task: { verify: 'node hang.js' }, files: { 'hang.js': hang } });
    await backlog.ok('claim');
    backlog.change(DOUBLING);
    const state = () => [
      backlog.git('status', '--porcelain', '--ignored'),
      backlog.git('worktree', 'list'),
      backlog.git('count-objects'),
      backlog.files(),
    ];
    const before = state();
    const env = { ...process.env, SIGNAL: signal, TMPDIR: temporary, TEMP: temporary, TMP: temporary };
    const { child } = start(CLI, ['verify', '1', '--challenge'], { cwd: backlog.root, env });
    const pid = await until(() => Number(readFileSync(signal, 'utf8')) || false);
    assert.equal(readdirSync(temporary).length, 1);
    child.kill('SIGKILL');
    await until(() => !isRunning(pid) && readdirSync(temporary).length === 0);
    assert.deepEqual(state(), before);
  });
});
