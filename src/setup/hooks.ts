import { shellWord } from '../basics/text';
import type { EditStep } from '../format/splices';
import { matchStatus } from '../tasks/model/settings';
import { addToList, pruneAt, removeFromList, setAt, setIfAbsent, valueAt, type JsonPlace } from './jsonEdits';
import { shellWordsOf, type Launch } from './launch';
import type { Piece } from './piece';

// Where each client looks for hooks, and how it wants to be answered.

export const HOOK_EVENTS = ['start', 'compact', 'stop'] as const;
export type HookEvent = (typeof HOOK_EVENTS)[number];

export interface HookFormat {
  file: string;
  events: Record<HookEvent, string>;
  /** The names that the client works under. */
  agents: string[];
  /** Whether the file states a version. */
  versioned?: boolean;
  entry(command: string): unknown;
  context(text: string): unknown;
  refuseStop(reason: string): unknown;
}

const SECONDS = 30;
const specific = (additionalContext: string): object => ({
  hookSpecificOutput: { hookEventName: 'SessionStart', additionalContext },
});

const claude: HookFormat = {
  file: '.claude/settings.json',
  events: { start: 'SessionStart', compact: 'PreCompact', stop: 'Stop' },
  agents: ['claude-code', 'claude'],
  entry: (command) => ({ hooks: [{ type: 'command', command, timeout: SECONDS }] }),
  context: specific,
  refuseStop: (reason) => ({ decision: 'block', reason }),
};

export const HOOK_FORMATS = {
  claude,
  codex: { ...claude, file: '.codex/hooks.json', agents: ['codex-mcp-client', 'codex'] },
  gemini: {
    ...claude,
    file: '.gemini/settings.json',
    events: { start: 'SessionStart', compact: 'PreCompress', stop: 'AfterAgent' },
    agents: ['gemini-cli-mcp-client', 'gemini'],
    entry: (command) => ({ hooks: [{ type: 'command', command, timeout: SECONDS * 1000 }] }),
  },
  // VS Code's Local harness reads the same file, and looks for the answer one level down.
  copilot: {
    file: '.github/hooks/dotbacklog.json',
    events: { start: 'sessionStart', compact: 'preCompact', stop: 'agentStop' },
    agents: ['copilot-cli', 'copilot'],
    versioned: true,
    entry: (command) => ({ type: 'command', bash: command, powershell: `& ${command}`, timeoutSec: SECONDS }),
    context: (text) => ({ additionalContext: text, ...specific(text) }),
    refuseStop: (reason) => ({
      decision: 'block',
      reason,
      hookSpecificOutput: { hookEventName: 'Stop', decision: 'block', reason },
    }),
  },
  cursor: {
    file: '.cursor/hooks.json',
    events: { start: 'sessionStart', compact: 'preCompact', stop: 'stop' },
    agents: ['cursor-vscode', 'cursor'],
    versioned: true,
    entry: (command) => ({ command, timeout: SECONDS }),
    context: (text) => ({ additional_context: text }),
    refuseStop: (reason) => ({ followup_message: reason }),
  },
} satisfies Record<string, HookFormat>;

export type HookClient = keyof typeof HOOK_FORMATS;

/** By our name for it, or by any client's. */
export function hookEventMeant(typed: string): HookEvent | undefined {
  const namesOf = (event: HookEvent): string[] => [event, ...Object.values(HOOK_FORMATS).map(({ events }) => events[event])];
  return HOOK_EVENTS.find((event) => matchStatus(namesOf(event), typed) !== undefined);
}

export function hookCommand(launch: Launch, event: HookEvent, client: HookClient, flags: readonly string[] = []): string {
  return [...shellWordsOf(launch), 'hook', event, '--client', client, ...flags]
    .map((word) => shellWord(process.platform === 'win32' ? word.replaceAll('\\', '/') : word))
    .join(' ');
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** The texts in a value that have the mark, each with the way to it. */
function textsWith(mark: string, value: unknown, place: JsonPlace): { place: JsonPlace; text: string }[] {
  if (typeof value === 'string') return value.includes(mark) ? [{ place, text: value }] : [];
  const children = Array.isArray(value) ? [...value.entries()] : isObject(value) ? Object.entries(value) : [];
  return children.flatMap(([key, child]) => textsWith(mark, child, [...place, key]));
}

/** The user may have put a hook of their own into our group, or tuned ours. So only our command is ever changed, or its hook removed. */
function hookSteps(list: JsonPlace, entry: unknown, mark: string): Record<'add' | 'remove', EditStep[]> {
  const isOurs = (item: unknown): boolean => textsWith(mark, item, []).length > 0;
  const commandsIn = (text: string): JsonPlace[] => textsWith(mark, valueAt(text, list), list).map(({ place }) => place);
  const wanted = textsWith(mark, entry, []);
  const add: EditStep = (text) => {
    const places = commandsIn(text);
    if (places.length === 0) return addToList(list, entry)(text);
    return places.flatMap((place) =>
      wanted.filter((each) => each.place.at(-1) === place.at(-1)).flatMap((each) => setAt(place, each.text)(text)),
    );
  };
  const remove: EditStep = (text) => {
    const group = commandsIn(text)[0]?.slice(0, -2) ?? list;
    const hooks = valueAt(text, group);
    return removeFromList(Array.isArray(hooks) && hooks.length > 1 ? group : list, isOurs)(text);
  };
  return { add: [add], remove: [remove, ...pruneAt(list)] };
}

export function hooksPiece(client: HookClient, launch: Launch, flags: readonly string[]): Piece {
  const format: HookFormat = HOOK_FORMATS[client];
  const steps = HOOK_EVENTS.map((event) =>
    hookSteps(
      ['hooks', format.events[event]],
      format.entry(hookCommand(launch, event, client, flags)),
      ` hook ${event} --client ${client}`,
    ),
  );
  return {
    file: format.file,
    add: [...(format.versioned ? [setIfAbsent(['version'], 1)] : []), ...steps.flatMap(({ add }) => add)],
    remove: steps.flatMap(({ remove }) => remove),
  };
}
