import path from 'node:path';
import { plural, shorten, someOf } from '../../basics/text';
import { unclosedIn } from '../../format/body/unclosed';
import { decode } from '../../format/encoding';
import { FormatError } from '../../format/formatError';
import { lineOfField } from '../../format/positions';
import type { Store } from '../../store/store';
import type { FilePreview } from '../../store/writing/preview';
import type { Transaction } from '../../store/writing/transaction';
import { readIfPresent } from '../../system/disk/files';
import { activeHold, holdOn } from '../../tasks/claims/claims';
import type { Backlog } from '../../tasks/model/backlog';
import { otherCopyOf } from '../../tasks/model/copies';
import type { Task } from '../../tasks/model/task';
import { type Finding, findingsOf, flawsOf } from '../../tasks/status/findings';
import { giveUp } from '../claims/release';
import { requireHousekeeper, type Session } from '../session';
import { diagnoseConflict, diagnoseCopies } from './conflicts';
import type { Current, Diagnosis, Repair } from './diagnosis';
import { keeperOf, referrersOf } from './duplicateIds';
import { diagnoseFullFile } from './fullFiles';

const bytesOf = (store: Store, file: string): Buffer | undefined => readIfPresent(path.join(store.folder, file));

async function duplicateRepair(store: Store, backlog: Backlog, task: Task): Promise<Repair> {
  const { certain, unclear } = await referrersOf(store, backlog, task);
  const ids = (tasks: Task[]): string => someOf(tasks.map(({ id }) => id));
  return {
    description: [
      'Give it a new id',
      certain.length > 0 && `, and mend the reference in ${ids(certain)}`,
      unclear.length > 0 && `. Check ${ids(unclear)} afterwards: it is not clear which of the two is meant there`,
    ]
      .filter(Boolean)
      .join(''),
    apply(transaction, current) {
      const twin = current(task.file);
      if (!twin || transaction.backlog.graph.withId(twin.id).length < 2) return;
      transaction.renumber(
        twin,
        certain.flatMap(({ file }) => current(file) ?? []),
      );
    },
  };
}

/** Takes the first fix, which for these findings is to remove the reference. */
function removalRepair({ file, kind, message, fixes }: Finding): Repair {
  return {
    description: fixes?.()[0]?.title ?? '',
    apply(transaction, current) {
      const task = current(file);
      const fix =
        task &&
        flawsOf(transaction.backlog, task)
          .find((flaw) => flaw.kind === kind && (kind === 'cycle' || flaw.message === message))
          ?.fixes?.()[0];
      if (task && fix) transaction.update(task, { fields: fix.fields });
    },
  };
}

function lapseRepair({ file }: Finding): Repair {
  return {
    description: 'Release it, back to do',
    apply(transaction, current) {
      const task = current(file);
      if (task && holdOn(transaction.backlog, task)?.lapsed) giveUp(transaction, task, 'paused', '');
    },
  };
}

function repairFor(store: Store, backlog: Backlog, finding: Finding): Promise<Repair | undefined> | Repair | undefined {
  const task =
    finding.kind === 'duplicate-id' && backlog.graph.withId(finding.id ?? '').find(({ file }) => file === finding.file);
  if (task) return duplicateRepair(store, backlog, task);
  const held =
    finding.kind === 'lapsed-claim' || finding.kind === 'future-claim' ? backlog.graph.inFile(finding.file) : undefined;
  if (held) return activeHold(backlog, held) ? undefined : lapseRepair(finding);
  return ['dangling-reference', 'cycle', 'too-deep'].includes(finding.kind) ? removalRepair(finding) : undefined;
}

function unclosedWarnings(store: Store, { file, id }: Task): Diagnosis[] {
  try {
    return unclosedIn(decode(bytesOf(store, file) ?? Buffer.alloc(0)).text).map(({ line, opening }) => ({
      kind: 'unclosed',
      severity: 'warning',
      file,
      id,
      line,
      message: `${shorten(opening, 60)} is never closed`,
      repair: undefined,
    }));
  } catch (error) {
    // The file has changed since the backlog was read.
    if (error instanceof FormatError) return [];
    throw error;
  }
}

/** Every finding, with its line, and a repair where one can be made without guessing at what somebody meant. */
export async function diagnose(store: Store): Promise<Diagnosis[]> {
  const backlog = await store.read();
  const diagnoses: Diagnosis[] = [];
  for (const finding of findingsOf(backlog)) {
    // Of the tasks that share an id, the one that keeps it needs nothing done.
    if (finding.kind === 'duplicate-id' && keeperOf(backlog.graph.withId(finding.id ?? ''))?.file === finding.file) continue;
    const bytes = finding.field && bytesOf(store, finding.file);
    const line =
      bytes && finding.field && store.dialect ? lineOfField(store.dialect, decode(bytes).text, finding.field) : finding.line;
    const task = finding.kind === 'two-copies' ? backlog.graph.inFile(finding.file) : undefined;
    const copy = task && otherCopyOf(backlog.graph, task);
    // Two live copies each have the finding.
    if (copy && diagnoses.some(({ kind, file }) => kind === 'two-copies' && file === copy.file)) continue;
    if (copy) diagnoses.push(await diagnoseCopies(store, finding, copy));
    else if (finding.kind === 'conflict') diagnoses.push(await diagnoseConflict(store, finding));
    else if (finding.kind === 'full') diagnoses.push(diagnoseFullFile(store, finding));
    else diagnoses.push({ ...finding, line, repair: await repairFor(store, backlog, finding) });
  }
  return [...diagnoses, ...backlog.graph.tasks.flatMap((task) => (task.archived ? [] : unclosedWarnings(store, task)))];
}

function repairAll(transaction: Transaction, { actor }: Session, diagnoses: readonly Diagnosis[]): void {
  requireHousekeeper({ actor }, 'make repairs');
  const current: Current = (file) =>
    transaction.backlog.graph.tasks.find((task) => (transaction.origins.get(task.file) ?? task.file) === file);
  // Ids first: until they are distinct, other references cannot be judged.
  const ordered = diagnoses.toSorted((a, b) => Number(b.kind === 'duplicate-id') - Number(a.kind === 'duplicate-id'));
  for (const { repair } of ordered) repair?.apply(transaction, current);
  transaction.undoable = true;
  transaction.label = `Make ${plural(diagnoses.filter(({ repair }) => repair).length, 'repair')}`;
}

export function previewRepairs(session: Session, diagnoses: readonly Diagnosis[]): Promise<FilePreview[]> {
  return session.store.preview(session.actor, (transaction) => repairAll(transaction, session, diagnoses));
}

/** All of them or none, as one change that undo takes back. */
export function makeRepairs(session: Session, diagnoses: readonly Diagnosis[]): Promise<void> {
  return session.store.write(session.actor, (transaction) => repairAll(transaction, session, diagnoses));
}
