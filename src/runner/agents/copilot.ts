import { rmSync } from 'node:fs';
import path from 'node:path';
import * as z from 'zod';
import { readIfPresent } from '../../system/disk/files';
import { parseState } from '../../system/disk/stateFiles';
import { sumUsage } from '../../tasks/activity/usage';
import { COUNT, eventsLike, SERVER, TOOL_INPUT, type AgentCli } from './agentCli';

const USAGE = z.object({
  modelMetrics: z.record(z.string(), z.object({ usage: z.object({ inputTokens: COUNT, outputTokens: COUNT }) })),
});
const ERROR = z.object({
  type: z.literal('session.error'),
  data: z.object({ message: z.string(), statusCode: z.number().optional() }),
});
const CALL = z.object({
  type: z.literal('tool.execution_start'),
  data: z.object({ toolCallId: z.string(), toolName: z.string(), arguments: TOOL_INPUT }),
});
const DENIED = z.object({ data: z.object({ toolCallId: z.string(), error: z.object({ code: z.literal('denied') }) }) });

const usageFile = (folder: string): string => path.join(folder, 'usage.json');

/** Copilot grants a program whatever its arguments, or for a few a subcommand. To grant a shell would be to grant everything. */
function grantable(command: string): string[] {
  const [program = '', subcommand] = command.split(/\s+/);
  if (/(^|[\\/])(\w*sh|cmd|powershell|env|sudo|xargs|eval|wsl)(\.(exe|com|cmd|bat))?$|[=,]/i.test(program)) return [];
  return [['git', 'gh'].includes(program) && subcommand ? `${program} ${subcommand}` : program];
}

export const copilot: AgentCli = {
  label: 'Copilot CLI',
  package: '@github/copilot',
  login: 'Run "copilot login".',
  reportsCost: false,

  start({ server, mayEdit, grants, folder, seconds }) {
    const servers = JSON.stringify({
      mcpServers: { [SERVER]: { type: 'local', ...server, tools: ['*'], timeout: seconds * 1000 } },
    });
    // Our own command cannot be granted in part, so Copilot has only the tools.
    const programs = [...new Set([...grants.exact, ...grants.prefixes].flatMap(grantable))].filter(
      (program) => program !== 'dotbacklog',
    );
    const rights = mayEdit
      ? ['write', ...programs.map((program) => `shell(${program})`)].map((tool) => `--allow-tool=${tool}`)
      : ['--deny-tool=write', '--deny-tool=shell'];
    rmSync(usageFile(folder), { force: true });
    return {
      args: [
        '--additional-mcp-config',
        servers,
        `--allow-tool=${SERVER}`,
        ...rights,
        '--no-ask-user',
        '--output-format',
        'json',
        '--usage-output-file',
        usageFile(folder),
      ],
    };
  },

  read(events, folder) {
    const error = eventsLike(events, ERROR).at(-1)?.data;
    const denied = new Set(eventsLike(events, DENIED).map(({ data }) => data.toolCallId));
    return {
      usage: sumUsage(
        Object.values(parseState(readIfPresent(usageFile(folder)), USAGE)?.modelMetrics ?? {}).map(({ usage }) => usage),
      ),
      error: error && { message: error.message, status: error.statusCode },
      denied: eventsLike(events, CALL).flatMap(({ data }) =>
        denied.has(data.toolCallId) ? { tool: data.toolName, ...data.arguments } : [],
      ),
    };
  },
};
