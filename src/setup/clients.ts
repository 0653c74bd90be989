import type { EditStep } from '../format/splices';
import { SKILLS } from '../tools/skills';
import { WORKFLOW } from '../tools/workflow';
import { HOOK_FORMATS, hooksPiece, type HookClient } from './hooks';
import type { Launch } from './launch';
import { markedBlock, withoutBlock } from './markedBlock';
import { RUN_VARIABLES, type Piece } from './piece';
import { jsonEntry, opencodeEntry, tomlEntry } from './serverEntry';

export interface Client {
  label: string;
  /** Paths from the project folder. */
  instructions: string;
  skills: string;
  config: string | undefined;
  /** Default: an entry under `mcpServers`. */
  entry?: (file: string, server: Launch) => Piece;
  /** What the client will ask before it uses the set-up. */
  trust?: string;
}

const SHARED_SKILLS = '.agents/skills';

export const CLIENTS = {
  claude: {
    label: 'Claude Code',
    instructions: 'CLAUDE.md',
    skills: '.claude/skills',
    config: '.mcp.json',
    trust: 'will ask you to trust the folder, and to approve the dotbacklog server',
  },
  codex: {
    label: 'Codex',
    instructions: 'AGENTS.md',
    skills: SHARED_SKILLS,
    config: '.codex/config.toml',
    entry: tomlEntry,
    trust: 'ignores all this until you trust the project, and the hooks until you trust each of them, under /hooks',
  },
  cursor: {
    label: 'Cursor',
    instructions: 'AGENTS.md',
    skills: SHARED_SKILLS,
    config: '.cursor/mcp.json',
    // It does not start its servers in the project folder.
    entry: (file, { command, args }) =>
      jsonEntry(file, { command, args: args.toSpliced(args.indexOf('mcp') + 1, 0, '-C', '${workspaceFolder}') }),
    trust: 'will ask you to enable the dotbacklog server',
  },
  gemini: {
    label: 'Gemini CLI',
    instructions: 'GEMINI.md',
    skills: SHARED_SKILLS,
    config: '.gemini/settings.json',
    // Where GITHUB_SHA is set, it passes on no other variable.
    entry: (file, server) =>
      jsonEntry(file, server, { env: Object.fromEntries(RUN_VARIABLES.map((name) => [name, `\${${name}:-}`])) }),
    trust: 'will ask you to trust the folder, and warns of hooks that are new or changed',
  },
  copilot: {
    label: 'GitHub Copilot',
    instructions: '.github/copilot-instructions.md',
    skills: SHARED_SKILLS,
    config: '.mcp.json',
    trust: 'will ask you to trust the folder. In a script, its command line needs --trust-folder',
  },
  opencode: {
    label: 'opencode',
    instructions: 'AGENTS.md',
    skills: SHARED_SKILLS,
    config: 'opencode.json',
    entry: opencodeEntry,
  },
  agents: { label: 'Any other agent', instructions: 'AGENTS.md', skills: SHARED_SKILLS, config: undefined },
} satisfies Record<string, Client>;

export type ClientName = keyof typeof CLIENTS;
export const CLIENT_NAMES = Object.keys(CLIENTS) as ClientName[];

const [BEGIN, END] = ['<!-- dotbacklog:begin -->', '<!-- dotbacklog:end -->'];
const INSTRUCTIONS = `## Backlog\n\n${WORKFLOW}\n\nWithout those tools, use the commands of the same names, always with your own name: \`dotbacklog claim --agent NAME\`.`;

const wholeText =
  (text: string): EditStep =>
  (old) =>
    old === text ? [] : [{ start: 0, end: old.length, text }];
const hasHooks = (name: string): name is HookClient => Object.hasOwn(HOOK_FORMATS, name);

/** All that set-up gives a client. `flags` go to each command of ours. */
export function piecesOf(name: ClientName, launch: Launch, flags: readonly string[] = []): Piece[] {
  const client: Client = CLIENTS[name];
  const server = { command: launch.command, args: [...launch.args, 'mcp', ...flags] };
  return [
    { file: client.instructions, add: [markedBlock(BEGIN, END, INSTRUCTIONS)], remove: [withoutBlock(BEGIN, END)] },
    ...(client.config === undefined ? [] : [(client.entry ?? jsonEntry)(client.config, server)]),
    ...(hasHooks(name) ? [hooksPiece(name, launch, flags)] : []),
    ...Object.entries(SKILLS).map(([file, text]) => ({
      file: `${client.skills}/${file}`,
      add: [wholeText(text)],
      remove: [wholeText('')],
    })),
  ];
}
