import assert from 'node:assert/strict';
import { shellAgent } from '../../src/setup/agentShell';
import { revokeApprovals } from '../../src/operations/proof/approveCommands';
import { calculator, DOUBLING, VERIFY } from '../support/calculator';
import { cli } from '../support/processes';
import { Project, taskText } from '../support/project';
import { runnable } from '../support/runs';

const CLAUDE = { CLAUDECODE: '1' };

/** Runs command lines in an agent's shell. Their words are split at spaces. */
const shellOf =
  (backlog, env = CLAUDE) =>
  async (line, ...more) =>
    JSON.parse((await cli(backlog.root, '--json', ...line.split(' '), ...more, { env })).stdout);

describe("an agent's shell", () => {
  it('is known by its variables, under the name that the agent has over MCP', () => {
    for (const [env, name] of [
      [{ CLAUDECODE: '1', AI_AGENT: 'claude-code_2_agent' }, 'claude-code'],
      [{ CODEX_THREAD_ID: '01a' }, 'codex-mcp-client'],
      [{ CODEX_CI: '1' }, 'codex-mcp-client'],
      [{ GEMINI_CLI: '1' }, 'gemini-cli-mcp-client'],
      [{ COPILOT_CLI: '1' }, 'copilot-cli'],
      [{ OPENCODE: '1', AGENT: '1' }, 'opencode'],
      [{ COPILOT_AGENT: '1' }, 'copilot'],
      [{ AI_AGENT: 'github_copilot_vscode_agent' }, 'copilot'],
      [{ AI_AGENT: 'goose@1.2' }, 'goose'],
      [{ AI_AGENT: '1' }, 'agent'],
      [{ CLAUDECODE: '0', GEMINI_CLI: '', AGENT: 'build-7' }, undefined],
    ])
      assert.equal(shellAgent(env), name, JSON.stringify(env));
  });

  it('shares a claim with the tools, meets the gate, and is refused what only a person may do', async () => {
    const backlog = await calculator({ settings: 'review: true' });
    const shell = shellOf(backlog);
    await backlog.ok('create', { tasks: [{ title: 'Idea' }], propose: true });
    await backlog.ok('claim', { id: '1', agent: 'claude-code' });
    const refusals = [await shell('complete 1 -m Done --override'), await shell('edit 1 -s done --override')];
    backlog.change(DOUBLING);
    assert.equal((await shell('complete 1 -m Doubled -e', '1=2 gave 4')).task.state, 'review');
    for (const line of ['review 1 approve --override', 'accept 2', 'trust --yes --command ls', 'delete 2', 'undo'])
      refusals.push(await shell(line));
    assert.deepEqual(
      refusals.map(({ error }) => error?.code),
      ['gate', 'gate', 'refused', 'refused', 'refused', 'refused', 'refused'],
    );
    assert.doesNotMatch(JSON.stringify(refusals), /--override|--person/);
  });

  it('cannot approve what it did under its short name', async () => {
    const backlog = await calculator({ settings: 'agentsMayReview: true' });
    const shell = shellOf(backlog);
    await shell('claim 1 --agent claude');
    await shell('complete 1 -m Doubled -e 1=done --agent claude');
    assert.match((await shell('review 1 approve')).error.message, /your own/);
  });

  it('does housekeeping under its name, which a person can undo', async () => {
    const backlog = new Project();
    const shell = shellOf(backlog);
    backlog.change({ 'TODO.md': '- [ ] Shed\n  - [ ] Sand\n- [ ] Mow\n' });
    for (const line of ['init', 'setup claude', 'import TODO.md', 'claim T01.01', 'release T01.01 -m Later', 'archive T01.01'])
      assert.equal((await shell(line)).ok, true, line);
    assert.deepEqual(
      new Set((await backlog.task('T01.01')).activity.map(({ actor }) => `${actor.name} ${actor.kind}`)),
      new Set(['claude-code agent']),
    );
    assert.deepEqual((await backlog.ok('view', { id: 'T01' })).task.goalposts, ['archived the open subtask T01.01']);
    backlog.write('T09-dangling.md', taskText('09', 'Dangling', { extra: 'dependencies: [T77]' }));
    assert.equal((await shell('doctor --fix')).repaired.length, 1);
    assert.equal((await shellOf(backlog, {})('undo')).undone, 'Make 1 repair');
    assert.equal((await shell('archive T02 --agent bot')).error.code, 'refused');
  });

  it('can allow a command, and that is a doubt, which the same flag of a person is not', async () => {
    for (const [env, grade] of [
      [CLAUDE, ['reported', 'unapproved-command']],
      [{ BACKLOG_AGENT: 'script' }, ['verified']],
    ]) {
      const backlog = await calculator();
      await revokeApprovals(backlog.person, [VERIFY]);
      await shellOf(backlog, env)('claim 1');
      backlog.change(DOUBLING);
      await shellOf(backlog, env)('complete 1 -m Doubled -e 1=4 --allow-verify');
      assert.deepEqual(await backlog.grade('1'), grade);
    }
  });

  it('starts a run, whose --allow-verify is a doubt only then', async () => {
    for (const [env, doubts] of [
      [CLAUDE, ['unapproved-command']],
      [{}, []],
    ]) {
      const backlog = await runnable(['succeed']);
      await revokeApprovals(backlog.person, backlog.store.approvals.commands);
      const { tasks } = await backlog.run(['--allow-verify'], env);
      assert.deepEqual([tasks[0].result, tasks[0].doubts.map(({ kind }) => kind)], ['done', doubts]);
    }
  });

  it('takes --person, records it, and never counts it as a review', async () => {
    const backlog = await calculator();
    const shell = shellOf(backlog);
    await backlog.work({});
    assert.deepEqual((await shell('review 1 approve --person')).task.assurance, 'reported');
    assert.deepEqual(
      (await backlog.task('1')).activity.slice(-2).map(({ kind, actor }) => [kind, actor.name]),
      [
        ['approved', 'Ada Lovelace'],
        ['as-person', 'Ada Lovelace'],
      ],
    );
    assert.deepEqual((await shell('brief')).needsPerson, []);

    await backlog.add({ title: 'Lazy', criteria: ['Said'], verify: VERIFY });
    await shell('claim 2');
    await shell('complete 2 -e 1=Listened --person');
    assert.deepEqual(await backlog.grade('2'), ['reported', 'no-changes']);

    await shell('trust --person --yes --command', 'node --test *');
    assert.deepEqual((await shell('trust --list --command', 'node --test *', '--command', 'node --test a.js')).commands, [
      { command: 'node --test *', approved: true, prefix: true, personFlag: true },
      { command: 'node --test a.js', approved: true },
    ]);
  });
});
