import { mkdir, mkdtemp } from 'node:fs/promises';
import path from 'node:path';
import { BacklogError, messageOf } from '../../basics/errors';
import { gist, someOf } from '../../basics/text';
import { Store } from '../../store/store';
import { errorCode } from '../../system/disk/files';
import { holdsPackages, importsFrom, lend } from '../../system/disk/lend';
import { isInside, realPath } from '../../system/disk/paths';
import { mayHaveChanged } from '../../system/disk/walk';
import { GitError } from '../../system/git/gitError';
import type { GitLayout } from '../../system/git/layout';
import { makeScratchCheckout } from '../../system/git/scratchCheckout';
import { submodulesOf } from '../../system/git/submodules';
import type { TreeChange } from '../../system/git/trees';
import { listFilesIn } from '../../system/git/workingTree';
import { withScratchFolder } from '../../system/processes/scratchFolder';
import { lastEntry } from '../../tasks/activity/entries';
import { workedElsewhere } from '../../tasks/claims/checkouts';
import { requireTask, type Backlog } from '../../tasks/model/backlog';
import type { Task } from '../../tasks/model/task';
import { challengeEntry, describeChallenge, latestChallenge, type ChallengeResult } from '../../tasks/proof/challengeResults';
import { doubtsOf } from '../../tasks/proof/doubts';
import { isAboutTests, isPartOfCheck } from '../../tasks/proof/testFiles';
import { verifyCommands } from '../../tasks/proof/verifyRuns';
import type { Session } from '../session';
import { requireLiveTask } from '../values';
import { requireApproval } from './approveCommands';
import { needsChange } from './findDoubts';
import { changeOf, type ChangeOfTask } from './taskChange';
import { keepOutput, runCommands, type FullRun } from './verify';

// Could the check have failed? The verify commands run on scratch checkouts, with the task's change and without it.

const couldNotTell = (cause: string): ChallengeResult => ({ result: 'could not tell', cause });

/** What the checkout has and its tree lacks. Those that `mayHoldChange` were written during the work, as a build's output is. */
async function filesBesideTree(
  store: Store,
  layout: GitLayout,
  { leftOut, since }: ChangeOfTask,
): Promise<Record<'plain' | 'mayHoldChange', string[]>> {
  const all = new Set([...(await listFilesIn(layout, 'ignored')), ...(await submodulesOf(layout)), ...leftOut]);
  const topmost = [...all].filter(
    (file) => !all.has(path.posix.dirname(file)) && !isInside(realPath(store.folder), path.join(layout.top, file)),
  );
  const isSuspect = (file: string): boolean => {
    const place = path.join(layout.top, file);
    return importsFrom(place, layout.top) || (!holdsPackages(file) && mayHaveChanged(place, since));
  };
  const mayHoldChange = topmost.filter(isSuspect);
  return { plain: topmost.filter((file) => !mayHoldChange.includes(file)), mayHoldChange };
}

function reasonNotToTry(
  backlog: Backlog,
  task: Task,
  { changes, exact }: ChangeOfTask,
  work: readonly TreeChange[],
): string | undefined {
  const isDoubted = doubtsOf(backlog, task).some(({ kind }) => kind === 'passes-without-change');
  if (!exact && (isDoubted || changes.length === 0)) return "the task's exact change is known only where the work was done";
  if (work.length > 0) return undefined;
  if (changes.length === 0) return needsChange(backlog, task) ? undefined : 'the task has no change of its own to take back';
  return isAboutTests(task) ? 'the change is only to tests, so there is nothing to take back' : undefined;
}

async function tryBothWays(
  session: Session,
  backlog: Backlog,
  task: Task,
  layout: GitLayout,
  scratch: string,
): Promise<ChallengeResult> {
  const { store } = session;
  const commands = verifyCommands(backlog, task);
  const change = await changeOf(store, backlog, task, path.join(scratch, 'objects'));
  if (!change) return couldNotTell('the task was not claimed in git, so its change is not known');
  const { trees, after } = change;
  const work = change.changes.filter(({ file }) => !isPartOfCheck(file, commands));
  const reason = reasonNotToTry(backlog, task, change, work);
  if (reason !== undefined) return couldNotTell(reason);

  // Where later work has rewritten the same lines, the code is taken as it was when the task ended.
  const takenBack = await trees.takeBack(change.tree, after, work);
  const [withChange, withoutChange] =
    takenBack === undefined ? [after, await trees.restore(after, work)] : [change.tree, takenBack];
  const { plain, mayHoldChange } = await filesBesideTree(store, layout, change);
  const needed = new Set([...(await submodulesOf(layout)), ...change.leftOut]);
  const firstFailure = async (tree: string, beside: readonly string[]): Promise<FullRun | undefined> => {
    const top = path.join(await mkdtemp(path.join(scratch, 'try-')), path.basename(layout.top) || 'project');
    await makeScratchCheckout(layout, trees, tree, top);
    for (const file of beside) await lend(file, layout.top, top, { needed: holdsPackages(file) || needed.has(file) });
    const cwd = path.join(top, path.relative(layout.top, realPath(store.root)));
    await mkdir(cwd, { recursive: true });
    const failure = (await runCommands(session, commands, { id: task.id, cwd })).find(({ result }) => result !== 'passed');
    if (failure?.result === 'cancelled') throw new BacklogError('refused', `The challenge of ${task.id} was cancelled.`);
    return failure;
  };

  let beside = plain;
  let broken = await firstFailure(withChange, beside);
  if (broken && mayHoldChange.length > 0) broken = await firstFailure(withChange, (beside = [...plain, ...mayHoldChange]));
  if (broken) {
    await keepOutput(session, task.id, broken);
    return couldNotTell(`"${gist(broken.command, 80)}" ${broken.result} in a scratch checkout even with the change`);
  }
  const failure = await firstFailure(withoutChange, beside);
  if (failure?.result === 'timed out') return couldNotTell(`"${gist(failure.command, 80)}" timed out without the change`);
  if (failure) return { result: 'fails without the change', cause: gist(failure.command, 200) };
  if (beside === plain) return { result: 'passes without the change' };
  return couldNotTell(`the commands need ${someOf(mayHoldChange)}, which git does not have, and which may still hold the change`);
}

/** Records nothing. It throws only if the commands may not run, or if it is cancelled. */
export async function runChallenge(session: Session, backlog: Backlog, task: Task): Promise<ChallengeResult> {
  const { store } = session;
  const commands = verifyCommands(backlog, task);
  await requireApproval(session, commands);
  const layout = store.git;
  if (commands.length === 0) return couldNotTell('the task has no verify command');
  if (!layout) return couldNotTell('the project is not in git');
  if (commands.some((command) => [layout.top, store.root].some((folder) => namesFolder(command, folder))))
    return couldNotTell("a command names the project's folder, so it would not run on a copy");
  try {
    return await withScratchFolder((scratch) => tryBothWays(session, backlog, task, layout, scratch));
  } catch (error) {
    if (error instanceof BacklogError || (!(error instanceof GitError) && errorCode(error) === undefined)) throw error;
    // The result is shared, and the paths of this machine are not.
    store.warn(`The challenge of ${task.id} could not be set up: ${messageOf(error)}.`);
    return couldNotTell(
      error instanceof GitError
        ? 'git could not make a scratch checkout'
        : `a scratch checkout could not be made (${errorCode(error)})`,
    );
  }
}

function namesFolder(command: string, folder: string): boolean {
  const [text = '', name = ''] = [command, folder].map((each) => each.replaceAll('\\', '/'));
  return text
    .split(name)
    .slice(1)
    .some((rest) => !/^[\w.-]/.test(rest));
}

/** Challenges a task, and records the result in it. */
export async function challengeTask(
  session: Session,
  id: string,
  { record = true } = {},
): Promise<{ task: Task; challenge: ChallengeResult }> {
  const { store, actor } = session;
  const backlog = await store.read();
  const task = requireLiveTask(backlog, id);
  const elsewhere = workedElsewhere(backlog, task);
  if (elsewhere !== undefined) throw new BacklogError('refused', elsewhere);
  const challenge = await runChallenge(session, backlog, task);
  if (!record) return { task, challenge };
  return store.write(actor, (transaction) => {
    const now = requireTask(transaction.backlog, task.id);
    if (lastEntry(now, 'claimed', 'completed')?.time !== lastEntry(task, 'claimed', 'completed')?.time)
      throw new BacklogError('conflict', `${task.id} was worked on while it was being challenged. Challenge it again.`);
    const isNews = describeChallenge(latestChallenge(now) ?? { result: 'could not tell' }) !== describeChallenge(challenge);
    return { task: transaction.update(now, { activity: isNews ? [challengeEntry(challenge)] : [] }), challenge };
  });
}
