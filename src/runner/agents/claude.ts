import * as z from 'zod';
import { sumUsage, type Usage } from '../../tasks/activity/usage';
import { COUNT, eventsLike, SERVER, TOOL_INPUT, type AgentCli } from './agentCli';

const TOOLS = z.object({ subtype: z.literal('init'), tools: z.array(z.string()) });
const LIMIT = z.object({ rate_limit_info: z.object({ status: z.literal('rejected'), resetsAt: z.number() }) });
const TOKENS = z.object({
  input_tokens: COUNT,
  output_tokens: COUNT,
  cache_creation_input_tokens: COUNT,
  cache_read_input_tokens: COUNT,
});
const MESSAGE = z.object({ type: z.literal('assistant'), message: z.object({ id: z.string(), usage: TOKENS }) });
const RESULT = z.object({
  type: z.literal('result'),
  is_error: z.boolean().catch(false),
  api_error_status: z.number().optional().catch(undefined),
  result: z.string().catch(''),
  total_cost_usd: COUNT,
  usage: TOKENS,
  permission_denials: z.array(z.object({ tool_name: z.string(), tool_input: TOOL_INPUT })).catch([]),
});

const usageFrom = (tokens: z.infer<typeof TOKENS>, costUsd?: number): Usage => ({
  inputTokens: tokens.input_tokens + tokens.cache_creation_input_tokens + tokens.cache_read_input_tokens,
  outputTokens: tokens.output_tokens,
  costUsd,
});

export const claude: AgentCli = {
  label: 'Claude Code',
  package: '@anthropic-ai/claude-code',
  login: 'Run "claude" and then /login, or set ANTHROPIC_API_KEY.',
  reportsCost: true,

  start({ server, mayEdit, grants, seconds }) {
    // Without alwaysLoad, the model has to search for our tools before it can call them.
    const servers = JSON.stringify({ mcpServers: { [SERVER]: { ...server, alwaysLoad: true } } });
    const commands = [...grants.exact, ...grants.prefixes.map((prefix) => `${prefix} *`)].map((command) => `Bash(${command})`);
    const rights = mayEdit
      ? ['--allowedTools', `mcp__${SERVER}`, ...commands, '--permission-mode', 'acceptEdits']
      : ['--allowedTools', `mcp__${SERVER}`, '--tools', 'Read,Grep,Glob', '--permission-mode', 'dontAsk'];
    return {
      args: ['-p', '--mcp-config', servers, ...rights, '--output-format', 'stream-json', '--verbose'],
      env: process.env['MCP_TOOL_TIMEOUT'] ? undefined : { MCP_TOOL_TIMEOUT: String(seconds * 1000) },
    };
  },

  read(events) {
    const result = eventsLike(events, RESULT).at(-1);
    const resetsAt = eventsLike(events, LIMIT).at(-1)?.rate_limit_info.resetsAt;
    // An agent that was stopped has no result. Each of its messages comes in several events.
    const messages = new Map(eventsLike(events, MESSAGE).map(({ message }) => [message.id, usageFrom(message.usage)]));
    // A rule that denies a whole tool takes it away, so that it is never asked for.
    const offered = eventsLike(events, TOOLS)[0]?.tools;
    const ours = `mcp__${SERVER}__backlog_`;
    const needed = [offered?.some((name) => name.startsWith(ours)) ? `${ours}complete` : `${ours}*`, 'Write', 'Edit'];
    const withheld = needed.filter((name) => offered && !offered.includes(name));
    return {
      usage: sumUsage(result ? [usageFrom(result.usage, result.total_cost_usd)] : [...messages.values()]),
      error: result?.is_error
        ? { message: result.result, status: result.api_error_status, resetsAt: resetsAt && resetsAt * 1000 }
        : undefined,
      denied: [
        ...withheld.map((tool) => ({ tool })),
        ...(result?.permission_denials ?? []).map(({ tool_name: tool, tool_input: input }) => ({ tool, ...input })),
      ],
    };
  },
};
