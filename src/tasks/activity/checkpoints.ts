import type { Backlog, Snapshot, TreeState } from '../model/backlog';
import type { Entry, Task } from '../model/task';
import { thisRound } from './entries';
import { splitLabelled, unguarded } from './labelledLines';

export interface Progressed {
  /** What was done. */
  text: string;
  next?: string | undefined;
  stage?: string | undefined;
  /** Outputs and running jobs. */
  refs: string[];
  tree?: TreeState | undefined;
}

export interface Checkpoint extends Progressed, Pick<Entry, 'time' | 'actor' | 'kind'> {}

const FILES_KEPT = 12;

export function treeState(place: Pick<TreeState, 'branch' | 'commit'>, files: readonly string[]): TreeState {
  return { ...place, files: files.slice(0, FILES_KEPT), moreFiles: Math.max(0, files.length - FILES_KEPT) || undefined };
}

/** `a.ts, b.ts (+3 more)` */
export function listFiles({ files, moreFiles }: TreeState): string {
  return (
    files.map((file) => (/[,"\p{Cc}]|^\s|\s$|\(\+/u.test(file) ? JSON.stringify(file) : file)).join(', ') +
    (moreFiles ? ` (+${moreFiles} more)` : '')
  );
}

function readFiles(list = ''): Pick<TreeState, 'files' | 'moreFiles'> {
  const [tail = '', more] = / \(\+(\d+) more\)$/.exec(list) ?? [];
  const names =
    list.slice(0, list.length - tail.length).match(/"(?:[^"\\\p{Cc}]|\\["\\bfnrt]|\\u[\da-f]{4})*"|[^,\s][^,]*/gu) ?? [];
  const unquote = (name: string): string => {
    try {
      return name.startsWith('"') ? (JSON.parse(name) as string) : name;
    } catch {
      return name;
    }
  };
  return { files: names.map(unquote), moreFiles: more === undefined ? undefined : Number(more) };
}

/** What was done, then a labelled line for each other part. */
export function checkpointText({ text, next, stage, refs, tree }: Progressed): string {
  const lines: [string, string | undefined][] = [
    ['Next', next],
    ['Stage', stage],
    ...refs.map((ref): [string, string] => ['Ref', ref]),
    ['Branch', tree?.branch],
    ['Commit', tree?.commit],
    ['Changed', tree && listFiles(tree)],
  ];
  return [text, ...lines.flatMap(([label, value]) => (value ? `${label}: ${value}` : []))].join('\n');
}

export function readCheckpoint({ time, actor, kind, text: whole }: Entry): Checkpoint {
  // The reason for a stop is text throughout.
  const { head, parts } = kind === 'checkpoint' ? splitLabelled(whole) : { head: whole, parts: [] };
  const all = (label: string): string[] => parts.flatMap(([each, value]) => (each === label ? value : []));
  const [branch, commit, changed] = ['Branch', 'Commit', 'Changed'].map((label) => all(label).at(-1));
  return {
    ...{ time, actor, kind, text: kind === 'checkpoint' ? unguarded(head) : head },
    next: all('Next').join(' ') || undefined,
    stage: all('Stage').at(-1),
    refs: all('Ref'),
    tree: (branch ?? commit ?? changed) === undefined ? undefined : { branch, commit, ...readFiles(changed) },
  };
}

/** What was done and what comes next, as one text. */
export function checkpointSummary({ text, next }: Progressed): string {
  return checkpointText({ text, next, refs: [] });
}

const STOPS = ['paused', 'failed', 'blocked'];

/** Where the work last stood: the latest checkpoint, or without one the reason with which it was given up. A stage lasts until the next. */
export function lastCheckpoint(task: Task): Checkpoint | undefined {
  const round = thisRound(task).filter(({ text }) => text !== '');
  const checkpoints = round.filter(({ kind }) => kind === 'checkpoint');
  const entry = checkpoints.at(-1) ?? round.findLast(({ kind }) => STOPS.includes(kind));
  const staged = checkpoints.findLast((each) => readCheckpoint(each).stage !== undefined);
  return entry && { ...readCheckpoint(entry), stage: staged && readCheckpoint(staged).stage };
}

/** `train (2 of 4)` */
export function describeStage(task: Task, stage = lastCheckpoint(task)?.stage): string | undefined {
  const index = task.stages.indexOf(stage ?? '');
  return index === -1 ? stage : `${stage} (${index + 1} of ${task.stages.length})`;
}

/** The times that work was given up or sent back, oldest first. */
export function setbacks(task: Task): Entry[] {
  return thisRound(task).filter(
    ({ kind, text }) => (text !== '' && [...STOPS, 'rejected'].includes(kind)) || (kind === 'claimed' && text.includes('lapsed')),
  );
}

/** The snapshot, if it is later than anything that the holder has said. */
export function snapshotOf({ snapshots }: Backlog, task: Task): Snapshot | undefined {
  const snapshot = snapshots.get(task.id);
  const said = task.activity.findLast(({ kind }) => ['checkpoint', 'completed', 'repeated'].includes(kind));
  // Times have whole seconds. A checkpoint removes the snapshots before it, so one of the same second came after.
  const isLater = (time: string): boolean =>
    said && said.kind !== 'checkpoint' ? time > said.time : time >= (said?.time ?? task.createdAt ?? '');
  return snapshot && isLater(snapshot.time) ? snapshot : undefined;
}
