import { parse } from 'jsonc-parser';
import { FormatError, lineAt } from '../format/formatError';
import type { EditStep } from '../format/splices';
import { pruneAt, removeAt, setAt, setIfAbsent, valueAt } from './jsonEdits';
import type { Launch } from './launch';
import { markedBlock, withoutBlock } from './markedBlock';
import { RUN_VARIABLES, type Piece } from './piece';

const NAME = 'dotbacklog';

/** The user's arguments, with ours in place of those that name the program. */
function repointed(typed: readonly unknown[], args: readonly string[]): unknown[] {
  const program = typed
    .slice(0, typed.indexOf('mcp'))
    .findLastIndex((each) => /(dotbacklog(\.cmd|@.*)?|cli\.js)$/.test(String(each)) || each === args[args.indexOf('mcp') - 1]);
  return [...args.slice(0, args.indexOf('mcp')), ...typed.slice(program + 1)];
}

/** An entry that is already there keeps everything but its program. One that has an address is the user's own choice. */
function repoint(place: readonly string[], { command, args }: Launch): EditStep[] {
  const typedIn = (text: string): unknown[] | undefined => {
    const typed = valueAt(text, [...place, 'args']);
    return Array.isArray(typed) && typed.includes('mcp') && valueAt(text, [...place, 'command']) !== undefined
      ? typed
      : undefined;
  };
  return [
    (text) => (typedIn(text) ? setAt([...place, 'command'], command)(text) : []),
    (text) => {
      const typed = typedIn(text);
      return typed ? setAt([...place, 'args'], repointed(typed, args))(text) : [];
    },
  ];
}

/** `more` are keys that this client needs in the entry. */
export function jsonEntry(file: string, launch: Launch, more: Record<string, unknown> = {}): Piece {
  const place = ['mcpServers', NAME];
  const addIfOurs =
    ([key, value]: [string, unknown]): EditStep =>
    (text) =>
      valueAt(text, [...place, 'command']) === undefined ? [] : setIfAbsent([...place, key], value)(text);
  return {
    file,
    add: [
      setIfAbsent(place, { command: launch.command, args: launch.args }),
      ...repoint(place, launch),
      ...Object.entries(more).map(addIfOurs),
    ],
    remove: [removeAt(place), ...pruneAt(['mcpServers'])],
  };
}

export function opencodeEntry(file: string, { command, args }: Launch): Piece {
  const place = ['mcp', NAME];
  const keepFlags: EditStep = (text) => {
    const typed = valueAt(text, [...place, 'command']);
    return Array.isArray(typed) && typed.includes('mcp')
      ? setAt([...place, 'command'], [command, ...repointed(typed, args)])(text)
      : [];
  };
  return {
    file,
    // opencode would add the schema itself at its next start, and so change the file.
    add: [
      setIfAbsent(['$schema'], 'https://opencode.ai/config.json'),
      setIfAbsent(place, { type: 'local', command: [command, ...args] }),
      keepFlags,
    ],
    remove: [removeAt(place), ...pruneAt(['mcp'])],
  };
}

const [BEGIN, END] = [`# ${NAME}:begin`, `# ${NAME}:end`];
const list = (items: readonly unknown[]): string => `[${items.map((each) => JSON.stringify(each)).join(', ')}]`;

/** Without these, Codex does not wait for the server, cancels the tools that write, and passes on no variable of a run. */
const CODEX_KEYS = { required: 'true', default_tools_approval_mode: '"approve"', env_vars: list(RUN_VARIABLES) };

function withCodexKeys(table: string): string {
  const [own = ''] = table.split(/\n(?=\s*\[)/);
  const missing = Object.entries(CODEX_KEYS).filter(([key]) => !new RegExp(`^\\s*${key}\\s*=`, 'm').test(own));
  return table.replace(/^args = .*$/m, (line) => [line, ...missing.map(([key, value]) => `${key} = ${value}`)].join('\n'));
}

function addTable({ command, args }: Launch): EditStep {
  const table = `[mcp_servers.${NAME}]\ncommand = ${JSON.stringify(command)}\nargs = ${list(args)}`;
  return (text) => {
    if (text.includes(BEGIN)) {
      const old = text.slice(text.indexOf(BEGIN) + BEGIN.length, Math.max(text.indexOf(END), 0)).trim();
      const typed: unknown = parse(/^args = (\[.*\])$/m.exec(old)?.[1] ?? '', []);
      const updated =
        Array.isArray(typed) && typed.includes('mcp')
          ? old
              .replace(/^command = .*$/m, () => `command = ${JSON.stringify(command)}`)
              .replace(/^args = .*$/m, () => `args = ${list(repointed(typed, args))}`)
          : old;
      return markedBlock(BEGIN, END, withCodexKeys(updated || table))(text);
    }
    // A second definition would make the whole file invalid.
    if (/^[ \t]*(\[[ \t]*)?(mcp_servers\.)?"?dotbacklog"?[ \t]*[\].=]/m.test(text)) return [];
    const inline = /^[ \t]*mcp_servers[ \t]*=/m.exec(text);
    if (inline) throw new FormatError('"mcp_servers" is an inline table, which cannot be added to.', lineAt(text, inline.index));
    return markedBlock(BEGIN, END, withCodexKeys(table))(text);
  };
}

export function tomlEntry(file: string, launch: Launch): Piece {
  return { file, add: [addTable(launch)], remove: [withoutBlock(BEGIN, END)] };
}
