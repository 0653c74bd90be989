import { parse } from 'jsonc-parser';
import * as z from 'zod';
import { sumUsage } from '../../tasks/activity/usage';
import { COUNT, eventsLike, SERVER, TOOL_INPUT, type AgentCli, type StartRequest } from './agentCli';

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
const SECTION = z.record(z.string(), z.unknown()).catch({});

/** It allows everything unless told otherwise. The last rule that matches counts, so the user's own denials come last. */
function configWith(given: Record<string, unknown>, { server, mayEdit, grants, seconds }: StartRequest): string {
  const commands = [...grants.exact, ...grants.prefixes.map((prefix) => `${prefix} *`)];
  const own = SECTION.parse(given['permission']);
  const rulesFor = (tool: string, ours: Record<string, string>): unknown => {
    const denials = Object.entries(SECTION.parse(own[tool])).filter(([pattern, rule]) => rule === 'deny' && pattern !== '*');
    return mayEdit && own[tool] !== 'deny' ? { ...ours, ...Object.fromEntries(denials) } : 'deny';
  };
  return JSON.stringify({
    ...given,
    mcp: {
      ...SECTION.parse(given['mcp']),
      [SERVER]: { type: 'local', command: [server.command, ...server.args], enabled: true, timeout: seconds * 1000 },
    },
    permission: {
      ...own,
      edit: rulesFor('edit', { '*': 'allow' }),
      bash: rulesFor('bash', { '*': 'deny', ...Object.fromEntries(commands.map((command) => [command, 'allow'])) }),
      webfetch: 'deny',
      external_directory: 'deny',
    },
  });
}

export const opencode: AgentCli = {
  label: 'opencode',
  package: 'opencode-ai',
  login: 'Run "opencode auth login".',
  reportsCost: true,

  start(request) {
    const given = SECTION.parse(parse(process.env['OPENCODE_CONFIG_CONTENT'] ?? '{}'));
    return {
      args: ['run', '--format', 'json'],
      env: { OPENCODE_CONFIG_CONTENT: configWith(given, request) },
      printedEnv: { OPENCODE_CONFIG_CONTENT: configWith({}, request) },
    };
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
      denied: eventsLike(events, DENIED).map(({ part }) => ({ tool: part.tool, ...part.state.input })),
    };
  },
};
