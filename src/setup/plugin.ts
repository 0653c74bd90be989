import { SKILLS } from '../tools/skills';
import { HOOK_EVENTS, HOOK_FORMATS, hookCommand } from './hooks';

const LAUNCH = { command: 'dotbacklog', args: [] };

/** The files of the Claude Code plugin, by their path in its folder. The extension contributes its skills too. */
export function pluginFiles(version: string, description: string): Record<string, string> {
  const { claude } = HOOK_FORMATS;
  const json = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;
  const hooks = HOOK_EVENTS.map((event) => [claude.events[event], [claude.entry(hookCommand(LAUNCH, event, 'claude'))]] as const);
  return {
    '.claude-plugin/plugin.json': json({
      name: 'dotbacklog',
      version,
      description,
      author: { name: 'Dotbacklog' },
      license: 'MIT',
    }),
    '.mcp.json': json({ mcpServers: { dotbacklog: { command: LAUNCH.command, args: ['mcp'] } } }),
    'hooks/hooks.json': json({ hooks: Object.fromEntries(hooks) }),
    ...Object.fromEntries(Object.entries(SKILLS).map(([file, text]) => [`skills/${file}`, text])),
  };
}
