import { verifyTasks } from '../operations/proof/verify';
import { agentNamed, nameTasks } from '../operations/session';
import type { Store } from '../store/store';
import { addTag } from '../system/git/branches';
import { isFinished, type Task } from '../tasks/model/task';
import { timeboxOf, type Timebox } from '../tasks/planning/timeboxes';
import { unapprovedCommands } from '../tasks/proof/approvedCommands';
import { failingRun, hasFailed, verifyCommands } from '../tasks/proof/verifyRuns';
import { hasResult, type RunRequest, type TaskCheckouts, type Worked } from './types';

// What a run does once its agents have ended.

export interface Broken extends Pick<Task, 'id' | 'title'> {
  command: string;
}

async function verifyAgain({ agent, verifying, signal }: RunRequest, store: Store, ids: readonly string[]): Promise<Broken[]> {
  const session = { store, actor: agentNamed(agent), verifying: { allowedBy: verifying.allowedBy, signal } };
  const backlog = await store.read();
  const tasks = ids.flatMap((id) => backlog.graph.get(id) ?? []);
  const broken: Broken[] = [];
  for (const { task, runs } of await verifyTasks(session, backlog, tasks, { record: false })) {
    // A command that tasks share has run once for all, without any task's id. It may need that.
    const [own] = runs.some(hasFailed) ? await verifyTasks(session, backlog, [task]) : [];
    const failure = own?.runs.find(hasFailed);
    if (failure) broken.push({ id: task.id, title: task.title, command: failure.command });
  }
  return broken;
}

/** Runs the verify commands of the work that the run finished, on the code as later tasks have left it. Only failures are recorded. */
export async function findBroken(request: RunRequest, checkouts: TaskCheckouts, worked: readonly Worked[]): Promise<Broken[]> {
  const { store, verifying, signal, tell } = request;
  const backlog = await store.read();
  const tasks = worked
    .flatMap((each) => (hasResult(each) && backlog.graph.get(each.id)) || [])
    .filter(
      (task) =>
        verifyCommands(backlog, task).length > 0 && (verifying.allowedBy || unapprovedCommands(backlog, task).length === 0),
    );
  if (tasks.length === 0 || signal.aborted) return [];
  tell({ event: 'notice', text: `Verifying ${nameTasks(tasks)} again.` });
  return checkouts.withAllWork('backlog: Record what no longer verifies', (there) =>
    verifyAgain(
      request,
      there,
      tasks.map(({ id }) => id),
    ),
  );
}

/** Tags, locally, each milestone whose last open task the run has finished, unless some of its work fails now. */
export async function tagMilestones({ store, tell }: RunRequest, worked: readonly Worked[]): Promise<string[]> {
  const backlog = await store.read();
  const milestoneOf = (task: Task | undefined): Timebox | undefined => task && timeboxOf(backlog, task, 'milestone');
  const touched = worked.flatMap(({ id, result }) => (result === 'done' && milestoneOf(backlog.graph.get(id))) || []);
  const tags: string[] = [];
  for (const { id, title } of new Map(touched.map((each) => [each.id, each])).values()) {
    const tasks = backlog.graph.tasks.filter((task) => !task.archived && task.state !== 'draft' && milestoneOf(task)?.id === id);
    if (!tasks.every((task) => isFinished(task) && !failingRun(backlog, task))) continue;
    const tag =
      title
        .replace(/[^\p{L}\p{N}._]+/gu, '-')
        .replace(/\.{2,}/g, '.')
        .replace(/^[-.]+|[-.]+$/g, '') || id;
    const refusal = await addTag(store.requireGit(), tag, `Milestone ${title}`);
    if (refusal === undefined) tags.push(tag);
    else tell({ event: 'notice', text: `${title} is complete, but was not tagged: ${refusal}.` });
  }
  return tags;
}
