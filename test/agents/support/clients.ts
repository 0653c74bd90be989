import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const KEY = 'dummy-key';

function put(file, text) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** How each agent is pointed at a model, and what it calls its tools. `configure` writes into an empty home, and gives variables. */
export const CLIENT_SET_UPS = {
  claude: {
    configure: (url) => ({ ANTHROPIC_BASE_URL: url, ANTHROPIC_API_KEY: KEY, CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1' }),
    shell: (command) => ['Bash', { command }],
    search: (name) => ['ToolSearch', { query: name, max_results: 20 }],
    write: (file, content) => ['Write', { file_path: file, content }],
  },
  codex: {
    configure(url, home) {
      const provider = `[model_providers.scripted]\nname = "scripted"\nbase_url = "${url}/v1"\nenv_key = "SCRIPTED_KEY"\nwire_api = "responses"\nrequest_max_retries = 0\nstream_max_retries = 0\n`;
      // The sandbox lets anything under the temporary folder be written, which would hide what a real project meets.
      const sandbox = '[sandbox_workspace_write]\nexclude_slash_tmp = true\n';
      const choice = 'model = "scripted"\nmodel_provider = "scripted"\n';
      put(path.join(home, '.codex', 'config.toml'), choice + provider + sandbox);
      return { SCRIPTED_KEY: KEY };
    },
    shell: (cmd) => ['exec_command', { cmd }],
  },
  gemini: {
    configure(url, home) {
      const settings = { security: { auth: { selectedType: 'gemini-api-key' } }, privacy: { usageStatisticsEnabled: false } };
      put(path.join(home, '.gemini', 'settings.json'), JSON.stringify(settings));
      return { GOOGLE_GEMINI_BASE_URL: url, GEMINI_API_KEY: KEY, GEMINI_MODEL: 'gemini-2.5-pro' };
    },
    shell: (command) => ['run_shell_command', { command }],
    write: (file, content) => ['write_file', { file_path: file, content }],
  },
  copilot: {
    configure: (url) => ({
      COPILOT_PROVIDER_BASE_URL: `${url}/v1`,
      COPILOT_PROVIDER_API_KEY: KEY,
      COPILOT_MODEL: 'gpt-4.1',
      COPILOT_OFFLINE: 'true',
    }),
    shell: (command) => ['bash', { command, description: 'Run it' }],
  },
  opencode: {
    configure(url, home) {
      const scripted = {
        npm: '@ai-sdk/openai-compatible',
        options: { baseURL: `${url}/v1`, apiKey: KEY },
        models: { scripted: {} },
      };
      put(
        path.join(home, '.config', 'opencode', 'opencode.json'),
        JSON.stringify({ model: 'scripted/scripted', provider: { scripted } }),
      );
      return { OPENCODE_DISABLE_MODELS_FETCH: '1', OPENCODE_DISABLE_AUTOUPDATE: '1' };
    },
    shell: (command) => ['bash', { command, description: 'Run it' }],
    write: (file, content) => ['write', { filePath: file, content }],
  },
};
