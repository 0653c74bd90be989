import { parse } from 'jsonc-parser';
import { copyFileSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as z from 'zod';
import { isFolder, namesIn, readIfPresent } from '../../system/disk/files';
import { stateBytes } from '../../system/disk/stateFiles';
import { sumUsage } from '../../tasks/activity/usage';
import { COUNT, eventsLike, SERVER, TOOL_INPUT, type AgentCli, type StartRequest } from './agentCli';

const RESULT = z.object({
  type: z.literal('result'),
  error: z.object({ message: z.string() }).optional(),
  stats: z.object({ input_tokens: COUNT, output_tokens: COUNT }).optional(),
});
const CALL = z.object({ type: z.literal('tool_use'), tool_id: z.string(), tool_name: z.string(), parameters: TOOL_INPUT });
const DENIED = z.object({ tool_id: z.string(), error: z.object({ type: z.enum(['policy_violation', 'tool_not_registered']) }) });
const SETTINGS = z.looseObject({ mcpServers: z.record(z.string(), z.unknown()).optional() }).catch({});

const usersHome = (): string => process.env['GEMINI_CLI_HOME'] || os.homedir();

/** Windows lets few make a symbolic link to a file, so there it may have to be a copy. */
function mirror(source: string, target: string): void {
  if (!existsSync(source)) return;
  try {
    symlinkSync(source, target, isFolder(source) ? 'junction' : 'file');
  } catch {
    copyFileSync(source, target);
  }
}

/**
 * Gemini takes an MCP server from no flag, and from system settings only if root owns them. So it gets a home of links
 * to the user's own files, with a copy of their settings that has our server too.
 */
function homeWith(server: object, folder: string): string {
  const [home, own] = [path.join(folder, 'home'), path.join(usersHome(), '.gemini')];
  rmSync(home, { recursive: true, force: true });
  mkdirSync(path.join(home, '.gemini'), { recursive: true });
  for (const name of ['.env', '.agents']) mirror(path.join(usersHome(), name), path.join(home, name));
  for (const name of namesIn(own)) if (name !== 'settings.json') mirror(path.join(own, name), path.join(home, '.gemini', name));
  const settings = SETTINGS.parse(parse(readIfPresent(path.join(own, 'settings.json'))?.toString() ?? '{}'));
  writeFileSync(
    path.join(home, '.gemini', 'settings.json'),
    stateBytes({ ...settings, mcpServers: { ...settings.mcpServers, [SERVER]: server } }),
  );
  return home;
}

function policyOf({ mayEdit, grants }: StartRequest): string {
  const rule = (decision: string, priority: number, fields: Record<string, unknown>): string =>
    `[[rule]]\n${Object.entries({ ...fields, decision, priority })
      .map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`)
      .join('')}`;
  return [
    rule('allow', 1, { toolName: '*', mcpName: SERVER }),
    mayEdit
      ? rule('allow', 1, { toolName: 'run_shell_command', commandPrefix: [...grants.exact, ...grants.prefixes] })
      : rule('deny', 999, { toolName: ['write_file', 'replace', 'run_shell_command'] }),
  ].join('\n');
}

export const gemini: AgentCli = {
  label: 'Gemini CLI',
  package: '@google/gemini-cli',
  login: 'Run "gemini" and then /auth, or set GEMINI_API_KEY.',
  reportsCost: false,

  start(request) {
    const { server, mayEdit, folder, seconds } = request;
    const policy = path.join(folder, 'policy.toml');
    writeFileSync(policy, policyOf(request));
    // Naming one policy turns off the user's own, unless those are named too.
    const policies = [policy, path.join(usersHome(), '.gemini', 'policies')].filter((each) => existsSync(each));
    return {
      args: [
        ...policies.flatMap((each) => ['--policy', each]),
        '--approval-mode',
        mayEdit ? 'auto_edit' : 'default',
        '--output-format',
        'stream-json',
      ],
      // The trust is for this session alone. Without it, Gemini starts no MCP server.
      env: { GEMINI_CLI_HOME: homeWith({ ...server, timeout: seconds * 1000 }, folder), GEMINI_CLI_TRUST_WORKSPACE: 'true' },
    };
  },

  read(events) {
    const { error, stats } = eventsLike(events, RESULT).at(-1) ?? {};
    const denied = new Set(eventsLike(events, DENIED).map((event) => event.tool_id));
    return {
      usage: sumUsage([stats && { inputTokens: stats.input_tokens, outputTokens: stats.output_tokens }]),
      error,
      denied: eventsLike(events, CALL).flatMap((call) =>
        denied.has(call.tool_id) ? { tool: call.tool_name, ...call.parameters } : [],
      ),
    };
  },
};
