import assert from 'node:assert/strict';
import { calculator, DOUBLING } from '../support/calculator';
import { cli } from '../support/processes';
import { project } from '../support/project';
import { scratchFolder } from '../support/scratch';

/** The reply, once it is known that the hook has not failed or complained. */
async function hook(cwd, words, input = {}) {
  const { code, stdout, stderr } = await cli(cwd, 'hook', ...words.split(' '), {
    input: typeof input === 'string' ? input : JSON.stringify(input),
  });
  assert.deepEqual([code, stderr], [0, '']);
  return stdout && JSON.parse(stdout);
}

describe('a hook', () => {
  it("gives the brief in each client's own shape, for the folder that the client names", async () => {
    const { root } = await calculator();
    const elsewhere = scratchFolder();
    const briefs = [
      (await hook(elsewhere, 'SessionStart', { cwd: root, source: 'compact' })).hookSpecificOutput.additionalContext,
      (await hook(root, 'start --client claude', { sessionId: 'a' })).additionalContext,
      (await hook(elsewhere, 'start --client cursor', { workspace_roots: [root] })).additional_context,
    ];
    for (const brief of briefs) assert.match(brief, /Ready next\s+T01 +Double a number/);
  });

  it("refuses a stop once for each checkpoint, and only over the agent's own changed work", async () => {
    const backlog = await calculator();
    const stop = async (input, client = 'codex') => (await hook(backlog.root, `stop --client ${client}`, input)).decision;
    backlog.change({ 'earlier.txt': '' });
    await backlog.ok('claim', { agent: 'codex-mcp-client' });
    assert.equal(await stop(), undefined);
    backlog.change(DOUBLING);
    assert.deepEqual(
      [await stop({}, 'gemini'), await stop({ stop_hook_active: true }), await stop(), await stop()],
      [undefined, undefined, 'block', undefined],
    );
    await backlog.ok('log', { agent: 'codex-mcp-client', kind: 'checkpoint', text: 'Written' });
    assert.equal(await stop(), undefined);
    backlog.change({ 'src/double.js': '' });
    backlog.commitAll();
    assert.equal(await stop(), 'block');
  });

  it('takes a snapshot before compaction', async () => {
    const backlog = await calculator();
    await backlog.ok('claim', { agent: 'claude-code' });
    backlog.change(DOUBLING);
    assert.equal(await hook(backlog.root, 'PreCompact'), '');
    assert.deepEqual((await backlog.ok('view', { id: '1' })).task.snapshot.files, Object.keys(DOUBLING));
  });

  it('is silent outside a backlog, in a broken one, and over anything that it does not understand', async () => {
    const broken = project({ 'settings.yml': 'claimMinutes: never' }).root;
    const replies = [
      await hook(scratchFolder(), 'start'),
      await hook(broken, 'start'),
      await hook(project().root, 'stop --new x', '[not json'),
      await hook(project().root, 'Other'),
    ];
    assert.deepEqual(replies, ['', '', '', '']);
  });
});
