import { parse } from 'jsonc-parser';
import * as z from 'zod';
import { sumUsage } from '../../tasks/activity/usage';
import { COUNT, eventsLike, SERVER, TOOL_INPUT, type AgentCli } from './agentCli';

const STEP = z.object({
  type: z.literal('step_finish'),
  part: z.object({
    cost: COUNT,
    tokens: z.object({
      input: COUNT,
      output: COUNT,
      reasoning: COUNT,
      cache: z.object({ read: COUNT, write: COUNT }).catch({ read: 0, write: 0 }),
    }),
  }),
});
const ERROR = z.object({
  type: z.literal('error'),
  error: z.object({
    name: z.string().catch(''),
    data: z.object({
      message: z.string().catch(''),
      statusCode: z.number().optional(),
      responseHeaders: z.record(z.string(), z.string()).optional(),
    }),
  }),
});
const DENIED = z.object({
  part: z.object({
    tool: z.string(),
    state: z.object({ input: TOOL_INPUT, error: z.string().regex(/specified a rule|rejected permission/) }),
  }),
});
const CONFIG = z.looseObject({ mcp: z.record(z.string(), z.unknown()).optional() }).catch({});

export const opencode: AgentCli = {
  label: 'opencode',
  package: 'opencode-ai',
  login: 'Run "opencode auth login".',
  reportsCost: true,

  start({ server, mayEdit, grants, seconds }) {
    const commands = [...grants.exact, ...grants.prefixes.map((prefix) => `${prefix} *`)];
    const given = CONFIG.parse(parse(process.env['OPENCODE_CONFIG_CONTENT'] ?? '{}'));
    const config = {
      ...given,
      mcp: {
        ...given.mcp,
        [SERVER]: { type: 'local', command: [server.command, ...server.args], enabled: true, timeout: seconds * 1000 },
      },
      // It allows everything unless told otherwise. The last rule that matches counts.
      permission: {
        edit: mayEdit ? 'allow' : 'deny',
        bash: mayEdit ? { '*': 'deny', ...Object.fromEntries(commands.map((command) => [command, 'allow'])) } : 'deny',
        webfetch: 'deny',
        external_directory: 'deny',
      },
    };
    return { args: ['run', '--format', 'json'], env: { OPENCODE_CONFIG_CONTENT: JSON.stringify(config) } };
  },

  read(events) {
    const error = eventsLike(events, ERROR).at(-1)?.error;
    const retryAfter = Number(error?.data.responseHeaders?.['retry-after']);
    return {
      usage: sumUsage(
        eventsLike(events, STEP).map(({ part: { tokens, cost } }) => ({
          inputTokens: tokens.input + tokens.cache.read + tokens.cache.write,
          outputTokens: tokens.output + tokens.reasoning,
          costUsd: cost,
        })),
      ),
      error: error && {
        message: error.name === 'APIError' ? error.data.message : `${error.name}: ${error.data.message}`,
        status: error.data.statusCode,
        resetsAt: retryAfter > 0 ? Date.now() + retryAfter * 1000 : undefined,
      },
      denied: eventsLike(events, DENIED).map(({ part }) => ({ tool: part.tool, command: part.state.input.command })),
    };
  },
};
