import * as z from 'zod';
import { sumUsage } from '../../tasks/activity/usage';
import { COUNT, eventsLike, SERVER, type AgentCli } from './agentCli';

const COMPLETED = z.object({ type: z.literal('turn.completed'), usage: z.object({ input_tokens: COUNT, output_tokens: COUNT }) });
const FAILED = z.object({ type: z.literal('turn.failed'), error: z.object({ message: z.string() }) });
const REFUSED = z.object({
  type: z.literal('item.completed'),
  item: z.union([
    z.object({
      type: z.literal('mcp_tool_call'),
      tool: z.string(),
      error: z.object({ message: z.string().regex(/cancel|approv|reject/i) }),
    }),
    z.object({ type: z.literal('command_execution'), command: z.string(), status: z.literal('declined') }),
    z.object({
      type: z.literal('command_execution'),
      command: z.string(),
      aggregated_output: z.string().regex(/Read-only file system/),
    }),
  ]),
});

export const codex: AgentCli = {
  label: 'Codex',
  package: '@openai/codex',
  login: 'Run "codex login".',
  reportsCost: false,

  // Codex has no list of commands. It runs any, in a sandbox that can write to the project alone and has no network.
  start({ server, mayEdit, seconds }) {
    const entry = [
      `command=${JSON.stringify(server.command)}`,
      `args=${JSON.stringify(server.args)}`,
      'required=true',
      'default_tools_approval_mode="approve"',
      // The verify commands run under the server, and may need any of the user's variables. Codex passes on only those named.
      `env_vars=${JSON.stringify(Object.keys(process.env))}`,
      `tool_timeout_sec=${seconds}`,
    ];
    return {
      args: [
        ...['exec', '--json', '--skip-git-repo-check', '--sandbox', mayEdit ? 'workspace-write' : 'read-only'],
        ...['-c', `mcp_servers.${SERVER}={${entry.join(',')}}`],
        // A login shell would reset PATH, and lose the tools that the verify commands need.
        ...['-c', 'allow_login_shell=false'],
      ],
      lastArgs: ['-'],
    };
  },

  read(events) {
    const message = eventsLike(events, FAILED).at(-1)?.error.message;
    return {
      usage: sumUsage(
        eventsLike(events, COMPLETED).map(({ usage }) => ({
          inputTokens: usage.input_tokens,
          outputTokens: usage.output_tokens,
        })),
      ),
      error: message === undefined ? undefined : { message },
      denied: eventsLike(events, REFUSED).map(({ item }) =>
        'tool' in item ? { tool: item.tool } : { tool: 'shell', command: item.command },
      ),
    };
  },
};
