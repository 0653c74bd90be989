import { type IdStyle, normalizeId } from '../../tasks/model/ids';
import { inOrderOfStates, matchStatus, type Settings } from '../../tasks/model/settings';
import { isParked, stateMeant } from '../../tasks/model/synonyms';
import { type State, STATES } from '../../tasks/model/task';
import { decode } from '../encoding';
import { FormatError } from '../formatError';
import { toLf } from '../splices';
import { Mapping } from '../yaml/keys';
import { readYaml } from '../yaml/read';
import { baseName } from './dialect';

export const ROOT_CONFIG = 'backlog.config.yml';
export const CONFIGS = ['config.yml', 'config.yaml'];

/** The name of a task file of Backlog.md, as its prefix and first number. */
export const TASK_NAME = /^([a-z]+)-(\d+)[\d.]* - .*\.md$/i;

export interface Config {
  projectName: string | undefined;
  directory: string | undefined;
  prefix: string | undefined;
  padding: number | undefined;
  statuses: string[];
  defaultStatus: string | undefined;
  priorities: string[];
  types: string[];
  definitionOfDone: string[];
  usesGit: boolean;
}

/** Backlog.md reads its config a line at a time, so the file need not be valid YAML, and one bad line spoils only itself. */
export function parseConfig(bytes: Uint8Array | undefined): Config {
  const chunks = toLf(bytes ? decode(bytes).text : '').split(/\n(?=[A-Za-z_]+:)/);
  const read = <Value>(key: string, value: (data: Mapping, key: string) => Value): Value => {
    const chunk = chunks.find((each) => each.startsWith(`${key}:`)) ?? '';
    try {
      return value(readYaml(chunk, { start: 0, end: chunk.length }), key);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      return value(new Mapping({ [key]: /:[ \t]*["']?(.*?)["']?$/m.exec(chunk)?.[1] }), key);
    }
  };
  const scalar = (key: string): string | undefined => read(key, (data) => data.scalar(key));
  const list = (key: string): string[] => read(key, (data) => data.list(key, /[,[\]]/));
  return {
    projectName: scalar('project_name'),
    directory: scalar('backlog_directory'),
    prefix: /^[a-z]+$/i.exec(scalar('task_prefix') ?? '')?.[0],
    padding: Math.min(Number(scalar('zero_padded_ids')), 20) || undefined,
    statuses: list('statuses'),
    defaultStatus: scalar('default_status'),
    priorities: list('priorities'),
    types: list('types'),
    definitionOfDone: list('definition_of_done'),
    usesGit: scalar('filesystem_only') !== 'true',
  };
}

/** Where the config is silent or missing, as when it is git-ignored, the file names tell. */
function idStyleOf(config: Config, files: readonly string[]): IdStyle {
  const guess = config.projectName === undefined;
  const names = (guess ? files : [])
    .filter((file) => !file.includes('drafts/'))
    .flatMap((file) => (/^(tasks|completed)\//.test(file) ? [TASK_NAME.exec(baseName(file)) ?? []] : []));
  const uses = new Map<string, number>();
  for (const [, prefix] of names) if (prefix) uses.set(prefix.toLowerCase(), (uses.get(prefix.toLowerCase()) ?? 0) + 1);
  const prefix = config.prefix ?? [...uses].sort(([, a], [, b]) => b - a)[0]?.[0] ?? 'task';
  const padding = config.padding ?? names.find(([, , number]) => /^0\d/.test(number ?? ''))?.[2]?.length;
  const style: IdStyle = { prefix: `${prefix.toUpperCase()}-`, padding: padding ? [padding, 2] : [1, 1] };
  const [first, later] = style.padding.map((digits) => `(\\d{${digits}}|[1-9]\\d{${digits},})`);
  const isUsual = new RegExp(`/[a-z]+-${first}(\\.${later})* - [^/]*$`, 'i');
  const spelled = files
    .filter((file) => !isUsual.test(file))
    .flatMap((file) =>
      /^(tasks|completed|drafts)\//.test(file)
        ? (/^[a-z]+-\d+(\.\d+)*(?= - )/i.exec(baseName(file))?.[0].toUpperCase() ?? [])
        : [],
    );
  return {
    ...style,
    exceptions: Object.fromEntries(
      spelled.map((id) => [normalizeId(style, id), id] as const).filter(([usual, id]) => usual !== id),
    ),
  };
}

export function ownStatuses({ statuses }: Config): string[] {
  return statuses.length > 0 ? statuses : ['To Do', 'In Progress', 'Done'];
}

/**
 * A status goes by our settings, or else by its name. Only failing both does it go by its place: up to the default one is to do,
 * and from the done one on is done. If none is called done, the last that comes into question is.
 */
function statusesOf(config: Config, ours: Settings['statuses']): Pick<Settings, 'statuses' | 'guessedStatuses'> {
  const names = ownStatuses(config);
  const initial = matchStatus(names, config.defaultStatus ?? '') ?? names[0] ?? '';
  const known = names.map((name) => ours.get(matchStatus(ours.keys(), name) ?? '') ?? stateMeant(name));
  const lastUnderWay = known.findLastIndex((state) => state === 'todo' || state === 'in-progress' || state === 'review');
  const done = known.includes('done')
    ? known.indexOf('done')
    : known.findLastIndex((state, index) => !state && index > Math.max(lastUnderWay, names.indexOf(initial)));
  const byPlace = (index: number): State =>
    index <= names.indexOf(initial) ? 'todo' : done !== -1 && index >= done ? 'done' : 'in-progress';
  const guessedStatuses = names.filter((_, index) => !known[index]);
  // A state's first status is the one that is written.
  const preference = (name: string): number => (name === initial ? 0 : guessedStatuses.includes(name) ? 2 : 1);
  const theirs = names
    .map((name, index) => [name, known[index] ?? byPlace(index)] as const)
    .sort(([a], [b]) => preference(a) - preference(b));
  const covered = (name: string, state: State): boolean =>
    matchStatus(names, name) !== undefined ||
    (STATES.includes(name as State) && theirs.some(([other, each]) => each === state && !isParked(other)));
  const added = [...ours].filter(([name, state]) => !covered(name, state));
  const all = [...theirs, ...added].sort(([a], [b]) => Number(isParked(a)) - Number(isParked(b)));
  return { statuses: inOrderOfStates(all), guessedStatuses };
}

export function settingsWith(config: Config, settings: Settings, files: readonly string[]): Settings {
  const types = config.types.length > 0 ? config.types : ['bug', 'feature', 'enhancement', 'task', 'chore', 'docs', 'spike'];
  return {
    ...settings,
    ids: idStyleOf(config, files),
    ...statusesOf(config, settings.statuses),
    priorities: config.priorities.length > 0 ? config.priorities : settings.priorities,
    types: [...new Set([...types.map((type) => type.toLowerCase()), ...settings.types])],
    definitionOfDone: [...new Set([...config.definitionOfDone, ...settings.definitionOfDone])],
  };
}
