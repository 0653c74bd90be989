import { timestamp } from '../../basics/dates';
import { someOf } from '../../basics/text';
import { Store } from '../../store/store';
import { realPath } from '../../system/disk/paths';
import { GitError } from '../../system/git/gitError';
import type { TreeChange } from '../../system/git/trees';
import { filesCommittedSince, uncommittedOutside } from '../../system/git/workingTree';
import { currentWork } from '../../tasks/activity/currentWork';
import type { Backlog } from '../../tasks/model/backlog';
import type { Criterion, Task } from '../../tasks/model/task';
import { aboutEvidence, type Doubt } from '../../tasks/proof/doubts';
import { thinnessOf } from '../../tasks/proof/thinEvidence';
import { mayHoldTests, weakenedTests } from '../../tasks/proof/weakenedTests';
import { References } from './badReferences';
import { baseOf, changeOf, mayHaveWritten, startOfWork, type ChangeOfTask } from './taskChange';

// What Dotbacklog can see for itself of an agent's work. Where it cannot tell, it raises no doubt.

const deletedBy = (change: ChangeOfTask | undefined): string[] =>
  change?.changes.flatMap(({ file, change: how }) => (how === 'deleted' ? file : [])) ?? [];

async function doubtsAbout(references: References, { number, text, evidence }: Criterion): Promise<Doubt[]> {
  const thinness = thinnessOf(text, evidence?.text ?? '');
  const doubt = (kind: Doubt['kind'], fault: string): Doubt => ({ kind, message: `${aboutEvidence(number)}${fault}.` });
  return [
    ...(thinness === undefined ? [] : [doubt('thin-evidence', thinness)]),
    ...(await references.faultsIn(evidence?.text ?? '')).map((fault) => doubt('bad-reference', fault)),
  ];
}

/** What would be doubted in the evidence for these criteria. */
export async function doubtsAboutEvidence(
  store: Store,
  backlog: Backlog,
  task: Task,
  criteria: readonly Criterion[],
): Promise<Doubt[]> {
  let change: Promise<ChangeOfTask | undefined> | undefined;
  const references = new References(store, async () =>
    deletedBy(await (change ??= changeOf(store, backlog, task).catch(() => undefined))),
  );
  const doubts: Doubt[] = [];
  for (const criterion of criteria) doubts.push(...(await doubtsAbout(references, criterion)));
  return doubts;
}

function isByAgent(task: Task, { evidence }: Criterion): boolean {
  return (
    evidence !== undefined &&
    !task.activity.some(({ actor, time }) => actor?.kind === 'person' && actor.name === evidence.by && time === evidence.time)
  );
}

/** A parent's work is that of its subtasks, which are judged themselves. */
const isParent = ({ graph }: Backlog, task: Task): boolean => graph.children(task).some(({ state }) => state === 'done');

/** An agent cannot excuse itself by calling the task a spike once it holds it. */
export function needsChange(backlog: Backlog, task: Task): boolean {
  const entries = currentWork(backlog, task);
  const retyped = entries
    .slice(entries.findIndex(({ kind }) => kind === 'claimed'))
    .some(({ kind, actor }) => kind === 'type' && actor?.kind === 'agent');
  return !isParent(backlog, task) && (task.type !== 'spike' || retyped);
}

function hasChangedNothing(store: Store, backlog: Backlog, task: Task, change: ChangeOfTask | undefined): boolean {
  const since = startOfWork(store, backlog, task);
  return !Number.isNaN(since) && !change?.changes.length && !mayHaveWritten(store, since, change?.leftOut);
}

/** The changes that a merge has brought in are other people's. */
async function ownChanges(store: Store, backlog: Backlog, task: Task, { changes, since }: ChangeOfTask): Promise<TreeChange[]> {
  const [layout, base] = [store.git, baseOf(backlog, task)];
  if (!layout || base === undefined || changes.length === 0) return changes;
  const own = new Set([
    ...(await filesCommittedSince(layout, base, timestamp(since))),
    ...(await uncommittedOutside(layout, realPath(store.folder))),
  ]);
  return changes.filter(({ file }) => own.has(file));
}

async function weakenings(store: Store, backlog: Backlog, task: Task, change: ChangeOfTask): Promise<string[]> {
  const inTests = change.changes.filter(({ file }) => mayHoldTests(file));
  if (inTests.length === 0) return [];
  const own = await ownChanges(store, backlog, task, { ...change, changes: inTests });
  const texts = await change.trees.texts(own.flatMap(({ was, is }) => [was, is]));
  return weakenedTests(
    own.map(({ file }, index) => ({ file, before: texts[2 * index] ?? '', after: texts[2 * index + 1] ?? '' })),
  );
}

/** To be called before the verify commands run, since what they write is no part of the work. `tree` is the checkout as it was judged. */
export async function findDoubts(
  store: Store,
  backlog: Backlog,
  task: Task,
): Promise<{ doubts: Doubt[]; tree?: string | undefined }> {
  const doubts = await doubtsAboutEvidence(
    store,
    backlog,
    task,
    task.criteria.filter((criterion) => isByAgent(task, criterion)),
  );
  if (task.criteria.length === 0 && !isParent(backlog, task))
    doubts.push({ kind: 'no-criteria', message: 'The task has no acceptance criteria, so nothing says what was to be shown.' });
  try {
    const change = await changeOf(store, backlog, task);
    if (needsChange(backlog, task) && hasChangedNothing(store, backlog, task, change))
      doubts.push({ kind: 'no-changes', message: 'Nothing outside the backlog has changed since the claim.' });
    const weakened = change ? await weakenings(store, backlog, task, change) : [];
    if (weakened.length > 0) doubts.push({ kind: 'tests-weakened', message: `The change ${someOf(weakened)}.` });
    return { doubts, tree: change?.tree };
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    store.warn(`What ${task.id} changed could not be looked at: ${error.message}.`);
    return { doubts };
  }
}
