import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { binOf } from '../../../scripts/lib/agentClients.mjs';
import { launcherScripts } from '../../../src/setup/launcherScripts';
import { bundled, CLI } from '../../support/processes';
import { scratchFolder } from '../../support/scratch';
import { CLIENT_SET_UPS } from './clients';
import { WIRES } from './wires';

/** Turns a step into a text, or a call of a tool that the agent has offered to the model. */
function resolve(client, step, { tools, results, searches }) {
  if (step.text !== undefined) return step;
  if (step.write && !client.write) step = { shell: `echo '${step.content}' > '${step.write}'` };
  const [name, args] = step.shell
    ? client.shell(step.shell)
    : step.write
      ? client.write(step.write, `${step.content}\n`)
      : [step.mcp, step.args ?? {}];
  const tool = tools.find((each) => (step.mcp ? each.name.endsWith(name) : each.name === name));
  if (tool) return { tool, args };
  // Claude Code may hold MCP tools back until the model has searched for them.
  const [finder, query] = client.search?.(name) ?? [];
  const search = step.mcp && searches <= results.length && tools.find((each) => each.name === finder);
  return search ? { tool: search, args: query } : { text: `NOT OFFERED: ${name}` };
}

/** A script that takes the steps in order, one for each tool result so far. It keeps no state, so agents can share it. */
export const inOrder = (stepsFor) => (turn) => stepsFor(turn)[turn.results.length] ?? { text: 'Finished.' };

/**
 * An installed agent, with an empty home and a model on loopback. `script` maps a turn, `{ prompt, tools, results }`, to one of
 * `{ text }`, `{ mcp, args }`, `{ shell }`, `{ write, content }` and `{ status, headers, error }`.
 */
export async function realAgent(name, script) {
  if (
    Object.values(os.networkInterfaces())
      .flat()
      .some(({ internal }) => !internal)
  )
    throw new Error('Real agents run only where there is nothing but loopback.');
  const client = CLIENT_SET_UPS[name];
  const turns = [];
  const answer = async (request, response) => {
    const send = (status, reply, headers) => {
      const isStream = typeof reply === 'string';
      response.writeHead(status, { 'content-type': isStream ? 'text/event-stream' : 'application/json', ...headers });
      response.end(isStream ? reply : JSON.stringify(reply));
    };
    const wire = request.method === 'POST' && WIRES.find((each) => each.path.test(request.url.split('?')[0]));
    const body = wire && (await json(request).catch(() => undefined));
    if (!body) return send(404, {});
    const turn = { ...wire.read(body), body };
    // A request without tools is an errand of the agent's own, such as finding a title.
    const step = turn.tools.length === 0 ? { text: 'Scripted' } : (turns.push(turn), await script(turn));
    if (step.status) return send(step.status, { type: 'error', error: step.error }, step.headers);
    send(200, wire.write(resolve(client, step, turn), body, request.url));
  };
  // A script that fails must end the session, or the agent would wait for ever.
  const server = createServer((request, response) =>
    answer(request, response).catch((error) => response.writeHead(400).end(JSON.stringify({ error: { message: error.stack } }))),
  );
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');

  const [home, own] = [scratchFolder(), scratchFolder()];
  mkdirSync(path.join(home, 'tmp'));
  const PATH = [binOf(name), own, path.dirname(process.execPath), '/usr/bin', '/bin'].join(path.delimiter);
  const env = {
    HOME: home,
    TMPDIR: path.join(home, 'tmp'),
    PATH,
    ...client.configure(`http://127.0.0.1:${server.address().port}`, home),
  };
  writeFileSync(path.join(own, 'dotbacklog'), launcherScripts(bundled(CLI)).dotbacklog, { mode: 0o755 });
  return {
    turns,
    home,
    env,
    /** Runs a command line in this agent's environment alone. */
    async shell(cwd, line, { input = '', env: more } = {}) {
      const child = spawn('sh', ['-c', line], { cwd, env: { ...env, ...more } });
      const output = { stdout: '', stderr: '' };
      for (const stream of ['stdout', 'stderr']) child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
      child.stdin.on('error', () => undefined).end(input);
      const [code] = await once(child, 'close');
      return { code, ...output };
    },
  };
}
