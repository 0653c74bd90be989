import assert from 'node:assert/strict';
import { existsSync, symlinkSync, renameSync } from 'node:fs';
import path from 'node:path';
import { CLI, cli, start } from '../support/processes';
import { Project, project } from '../support/project';
import { scratchFolder } from '../support/scratch';
import { until } from '../support/until';
import { grownUntidy } from '../support/untidy';

const MEGABYTE = Buffer.alloc(2 ** 20, 'x');

describe('input that never ends', () => {
  for (const [args, limit] of [
    [['create', 'A', '-d', '-'], 2],
    [['call', 'create', '-'], 8],
  ])
    it(`is refused at its limit by ${args.join(' ')}`, async () => {
      const { child, ended } = start(CLI, args, { cwd: project().root });
      child.stdin.on('error', () => undefined).write(Buffer.concat(Array(limit + 1).fill(MEGABYTE)));
      const { code, stdout, stderr } = await ended;
      assert.match(`${code} ${stdout}${stderr}`, new RegExp(`^3 .*Standard input is too long: it can hold at most ${limit} MB`));
    });

  it('is refused from a device', async function () {
    if (!existsSync('/dev/zero')) this.skip();
    assert.match((await cli(project().root, 'create', 'A', '--description-file', '/dev/zero')).stderr, /at most 2 MB/);
  });
});

describe('an MCP line that is too long', () => {
  it('is answered, wherever its id stands, and the server goes on', async () => {
    const { child, output, ended } = start(CLI, ['mcp'], { cwd: project().root });
    const send = (message) => child.stdin.write(`${JSON.stringify(message)}\n`);
    const long = { method: 'tools/call', params: { name: 'backlog_log', arguments: { id: 'T01', text: 'x'.repeat(12 << 20) } } };
    send({
      jsonrpc: '2.0',
      id: 1,
      method: 'initialize',
      params: { protocolVersion: '2025-03-26', capabilities: {}, clientInfo: { name: 'c', version: '1' } },
    });
    send({ jsonrpc: '2.0', id: 2, ...long });
    send({ ...long, jsonrpc: '2.0', id: 'three' });
    send({ jsonrpc: '2.0', id: 4, method: 'tools/call', params: { name: 'backlog_list', arguments: {} } });
    await until(() => output.stdout.includes('"id":4'));
    child.stdin.end();
    assert.equal((await ended).code, 0);
    const replies = Object.fromEntries(
      output.stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
        .map((reply) => [reply.id, reply]),
    );
    for (const id of [2, 'three']) assert.match(replies[id].error.message, /at most 8 MB/);
    assert.match(replies[4].result.content[0].text, /"ok":true/);
  });
});

describe('files that cannot be read', () => {
  it('are one line on the command line', async () => {
    const { stdout, stderr } = await cli(project(grownUntidy(500)).root, 'list');
    assert.equal(stderr, '5 files cannot be read. `dotbacklog doctor` lists them.\n');
    assert.match(stdout, /TASK-EPIC-7.1.2 +To Do +Stake the trees/);
  });
});

describe('a backlog that is not committed in the repository', () => {
  const ARRANGEMENTS = {
    ignored: (backlog) => backlog.change({ '.gitignore': '.backlog\n' }),
    'linked from another repository'(backlog) {
      const other = new Project(scratchFolder());
      renameSync(backlog.folder, path.join(other.root, 'tasks'));
      other.commitAll();
      symlinkSync(path.join(other.root, 'tasks'), path.join(backlog.root, '.backlog'), 'junction');
    },
  };
  for (const [name, arrange] of Object.entries(ARRANGEMENTS))
    it(`is named as the reason that no worktree is made: ${name}`, async () => {
      const backlog = project();
      await backlog.add('A');
      arrange(backlog);
      backlog.commitAll();
      for (const args of [
        ['start', 'T01', '--agent', 'a'],
        ['run', '--parallel', '2', '--', 'node', '-e', '0'],
      ])
        assert.match((await cli(backlog.root, ...args)).stderr, /not committed in this repository.*--folder /);
      const agent = [
        '--',
        'node',
        '-e',
        "require('fs').writeFileSync('a.txt', ''); require('child_process').execSync('dotbacklog complete T01 -m Wrote')",
      ];
      if (name !== 'ignored') assert.match((await cli(backlog.root, 'run', '--commit', ...agent)).stderr, /in one of its own/);
      assert.equal((await cli(backlog.root, 'run', ...agent)).code, 0);
      assert.deepEqual(await backlog.grade('T01'), ['reported', 'no-criteria']);
    });
});
