import path from 'node:path';
import { cache, installOnce } from './cache.mjs';
import { run } from './run.mjs';

const PACKAGES = {
  claude: '@anthropic-ai/claude-code@2.1.353',
  codex: '@openai/codex@0.177.3',
  copilot: '@github/copilot@1.0.102',
  gemini: '@google/gemini-cli@0.72.0',
  opencode: 'opencode-ai@1.19.5',
};

const homeOf = (name) => path.join(cache, `${name}-${PACKAGES[name].split('@').at(-1)}`);

export const AGENT_CLIENTS = Object.keys(PACKAGES);

/** The folder that has the agent's program. */
export const binOf = (name) => path.join(homeOf(name), 'node_modules', '.bin');

/** Install scripts are off. These two only put the binary for this system in its place. */
const FINISHING = { claude: '@anthropic-ai/claude-code/install.cjs', opencode: 'opencode-ai/postinstall.mjs' };

export function installAgentClients() {
  for (const name of AGENT_CLIENTS)
    installOnce(homeOf(name), {}, (install) => {
      install(homeOf(name), PACKAGES[name]);
      const script = FINISHING[name] && path.join(homeOf(name), 'node_modules', FINISHING[name]);
      if (script)
        run(process.execPath, [script], { cwd: path.dirname(script), env: { PATH: process.env.PATH, HOME: homeOf(name) } });
    });
}
