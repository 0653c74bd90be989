import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  parse,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { sameValue } from '../basics/compare';
import { FormatError, lineAt } from '../format/formatError';
import { type EditStep, insertAt, type Splice } from '../format/splices';
import type { Launch } from './launch';
import { markedBlock } from './markedBlock';

const NAME = 'dotbacklog';

/** Adds a property after the last one, laid out as the file is, without touching any other character. */
function addProperty(text: string, object: Node, key: string, value: unknown): Splice[] {
  const unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const outer = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', object.offset) + 1))?.[0] ?? '';
  const property = `\n"${key}": ${JSON.stringify(value, undefined, unit)}`.replaceAll('\n', `\n${outer}${unit}`);
  const last = object.children?.at(-1);
  const close = object.offset + object.length - 1;
  if (!last)
    return [
      insertAt(
        text.slice(0, close).trimEnd().length,
        property + (text.slice(object.offset, close).includes('\n') ? '' : `\n${outer}`),
      ),
    ];
  const end = last.offset + last.length;
  // A comment on the last property's line stays with that property.
  const [trailer = '', comma] = /^(,)?(?:[ \t]*\/\/.*)?/.exec(text.slice(end, close)) ?? [];
  return [insertAt(end, comma ? '' : ','), insertAt(end + trailer.length, property)];
}

/** The user's arguments, with ours in place of those that name the program. */
function repointed(typed: readonly unknown[], args: readonly string[]): unknown[] {
  const program = typed
    .slice(0, typed.indexOf('mcp'))
    .findLastIndex((each) => /(dotbacklog(\.cmd|@.*)?|cli\.js)$/.test(String(each)));
  return [...args.slice(0, args.indexOf('mcp')), ...typed.slice(program + 1)];
}

/** An entry that is already there keeps everything but its program. One that has an address is the user's own choice. */
function jsonEntry({ command, args }: Launch): EditStep {
  const entry = { command, args };
  return (text) => {
    if (text.trim() === '')
      return [insertAt(text.length, `${JSON.stringify({ mcpServers: { [NAME]: entry } }, undefined, 2)}\n`)];
    const errors: ParseError[] = [];
    const root = parseTree(text, errors, { allowTrailingComma: true });
    const [error] = errors;
    if (error) throw new FormatError(`Invalid JSON: ${printParseErrorCode(error.error)}.`, lineAt(text, error.offset));
    const [servers, own] = [['mcpServers'], ['mcpServers', NAME]].map((location) => root && findNodeAtLocation(root, location));
    const wrong = [root, servers, own].find((node) => node && node.type !== 'object');
    if (!root || wrong) throw new FormatError('Expected an object here.', lineAt(text, wrong?.offset ?? 0));
    if (!servers) return addProperty(text, root, 'mcpServers', { [NAME]: entry });
    if (!own) return addProperty(text, servers, NAME, entry);

    const [oldCommand, oldArgs] = ['command', 'args'].map((key) => findNodeAtLocation(own, [key]));
    const typed: unknown = oldArgs && getNodeValue(oldArgs);
    if (!oldCommand || !oldArgs || !Array.isArray(typed) || !typed.includes('mcp')) return [];
    const wanted = repointed(typed, args);
    const replace = (node: Node, value: unknown): Splice[] =>
      sameValue(getNodeValue(node), value)
        ? []
        : [{ start: node.offset, end: node.offset + node.length, text: JSON.stringify(value) }];
    return [...replace(oldCommand, command), ...replace(oldArgs, wanted)];
  };
}

function tomlEntry({ command, args }: Launch): EditStep {
  const [begin, end] = [`# ${NAME}:begin`, `# ${NAME}:end`];
  const list = (items: readonly unknown[]): string => `[${items.map((each) => JSON.stringify(each)).join(', ')}]`;
  const table = `[mcp_servers.${NAME}]\ncommand = ${JSON.stringify(command)}\nargs = ${list(args)}`;
  return (text) => {
    if (text.includes(begin)) {
      const old = text.slice(text.indexOf(begin) + begin.length, Math.max(text.indexOf(end), 0)).trim();
      const typed: unknown = parse(/^args = (\[.*\])$/m.exec(old)?.[1] ?? '', []);
      const updated =
        Array.isArray(typed) && typed.includes('mcp')
          ? old
              .replace(/^command = .*$/m, () => `command = ${JSON.stringify(command)}`)
              .replace(/^args = .*$/m, () => `args = ${list(repointed(typed, args))}`)
          : old;
      return markedBlock(begin, end, updated || table)(text);
    }
    // A second definition would make the whole file invalid.
    if (/^[ \t]*(\[[ \t]*)?(mcp_servers\.)?"?dotbacklog"?[ \t]*[\].=]/m.test(text)) return [];
    const inline = /^[ \t]*mcp_servers[ \t]*=/m.exec(text);
    if (inline) throw new FormatError('"mcp_servers" is an inline table, which cannot be added to.', lineAt(text, inline.index));
    return markedBlock(begin, end, table)(text);
  };
}

export function serverEntry(file: string, launch: Launch): EditStep {
  return file.endsWith('.toml') ? tomlEntry(launch) : jsonEntry(launch);
}
