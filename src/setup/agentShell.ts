/** Variables that coding agents set for the commands that they run, with the name that each agent has over MCP. */
const NAMES = {
  CODEX_THREAD_ID: 'codex-mcp-client',
  CODEX_CI: 'codex-mcp-client',
  GEMINI_CLI: 'gemini-cli-mcp-client',
  COPILOT_CLI: 'copilot-cli',
  OPENCODE: 'opencode',
  CLAUDECODE: 'claude-code',
  COPILOT_AGENT: 'copilot',
};

export const AGENT_VARIABLES = [...Object.keys(NAMES), 'AI_AGENT', 'AGENT'];

const isSet = (value: string | undefined): value is string => !/^(0|false|)$/i.test(value?.trim() ?? '');

/** Several agents set AI_AGENT, to a name of their own that may end in a version. */
function nameIn(value: string): string {
  if (/copilot/i.test(value)) return 'copilot';
  if (/^claude/i.test(value)) return 'claude-code';
  return /^(?!true$)[a-z][a-z-]{0,40}/i.exec(value.trim())?.[0] ?? 'agent';
}

/** VS Code's Copilot harness runs Copilot CLI, but is `copilot` to the extension's tools, and one claim has to serve all of them. */
export const isEditorsAgent = (env = process.env): boolean => /copilot.vscode/i.test(env['AI_AGENT'] ?? '');

/** The agent whose shell this is, if it is one's. */
export function shellAgent(env = process.env): string | undefined {
  const named = Object.entries(NAMES).find(([variable]) => isSet(env[variable]))?.[1];
  if (named !== undefined) return named === NAMES.COPILOT_CLI && isEditorsAgent(env) ? 'copilot' : named;
  if (isSet(env['AI_AGENT'])) return nameIn(env['AI_AGENT']);
  // Build servers use this name too, but not with this value.
  return env['AGENT'] === '1' ? 'opencode' : undefined;
}
