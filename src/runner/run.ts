import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../basics/errors';
import { createQueue } from '../basics/queue';
import { requireApproval } from '../operations/proof/approveCommands';
import { agentNamed } from '../operations/session';
import { asRefusal } from '../store/failures';
import { stateBytes } from '../system/disk/stateFiles';
import { activeHold } from '../tasks/claims/claims';
import { waitingReasons } from '../tasks/claims/readiness';
import type { Task } from '../tasks/model/task';
import { assuranceOf } from '../tasks/proof/assurance';
import { doubtsOf } from '../tasks/proof/doubts';
import { commandsOf } from '../tasks/proof/verifyRuns';
import { describeHolder, obstacleOf } from '../tasks/status/rowFacts';
import { workOn } from './attempts';
import { inPlace } from './inPlace';
import { InWorktrees } from './inWorktrees';
import { Limits, type StopReason } from './limits';
import { nextTask, openTasks, reasonToSkip } from './nextTask';
import { releaseOrphans } from './orphanedClaims';
import { withRunFolder } from './runFolder';
import { hasResult, type Run, type RunRequest, type TaskCheckouts, type Worked } from './types';

export interface RunReport {
  /** `finished` means that no task was left that the run could take. */
  stopped: StopReason | 'finished';
  why: string | undefined;
  attempts: number;
  seconds: number;
  tasks: Worked[];
  /** Open tasks that the run covers, each with what kept it from them. */
  remaining: { id: string; title: string; reason: string | undefined }[];
  logs: string;
}

const secondsSince = (start: number): number => Math.round((performance.now() - start) / 100) / 10;

async function checkoutsFor(run: Run): Promise<TaskCheckouts> {
  if (run.parallel === undefined) return inPlace(run);
  const checkouts = new InWorktrees(run);
  await checkouts.recover();
  return checkouts;
}

/** Keeps every worker busy for as long as there are tasks. A task is only over once its checkout is closed, which is what its dependants wait for. */
async function workThrough(run: Run, limits: Limits, checkouts: TaskCheckouts): Promise<Worked[]> {
  const inTurn = createQueue();
  const worked: Worked[] = [];
  const tried = new Set<string>();
  const busy = new Map<number, { task: Task; over: Promise<void> }>();
  const take = async (worker: number, task: Task): Promise<void> => {
    const start = performance.now();
    const agent = run.parallel === undefined ? run.agent : `${run.agent}-${worker}`;
    const checkout = await inTurn(() => checkouts.open(worker, agent, task));
    const { attempts, ...ending } = await workOn(run, limits, { store: checkout.store, actor: agentNamed(agent) }, task.id);
    const result = {
      id: task.id,
      title: task.title,
      ...(await inTurn(() => checkout.close(ending))),
      agent,
      attempts,
      seconds: secondsSince(start),
    };
    worked.push(result);
    run.tell({ event: 'ended', ...result, remaining: openTasks(run, await inTurn(() => run.store.read())).length });
  };
  const idleWorker = (): number | undefined =>
    Array.from({ length: run.parallel ?? 1 }, (_, index) => index + 1).find((worker) => !busy.has(worker));

  const taskBeside = async (underWay: readonly Task[]): Promise<Task | undefined> => {
    if (limits.stop) return undefined;
    const backlog = await inTurn(() => run.store.read()).catch((error: unknown) => limits.fail(error));
    return backlog && !limits.stop ? nextTask(run, backlog, underWay, tried) : undefined;
  };

  const begin = (worker: number, task: Task): void => {
    tried.add(task.id);
    limits.attempts++;
    const over = take(worker, task).catch((error: unknown) => limits.fail(error));
    busy.set(worker, { task, over: over.finally(() => busy.delete(worker)) });
  };

  for (;;) {
    const worker = idleWorker();
    const underWay = [...busy.values()].map(({ task }) => task);
    const task = worker === undefined ? undefined : await taskBeside(underWay);
    // A task that ended while the backlog was being read may have made another one ready.
    const oneHasEnded = busy.size < underWay.length;
    if (worker !== undefined && task) begin(worker, task);
    else if (underWay.length === 0) return worked;
    else if (!oneHasEnded) await Promise.race([...busy.values()].map(({ over }) => over));
  }
}

async function reportOf(run: Run, limits: Limits, tasks: Worked[], start: number): Promise<RunReport> {
  const backlog = await run.store.read();
  const remaining = openTasks(run, backlog).map((task) => {
    const hold = activeHold(backlog, task);
    const reason = hold
      ? `held by ${describeHolder(backlog, hold)}`
      : (obstacleOf(backlog, task) ?? waitingReasons(backlog, task)[0] ?? reasonToSkip(run, backlog, task));
    return { id: task.id, title: task.title, reason };
  });
  const stop = limits.stop === 'attempts' && remaining.every(({ reason }) => reason) ? undefined : limits.stop;
  const why = stop === 'error' ? messageOf(asRefusal(limits.error, 'go on')) : stop && limits.why;
  return {
    stopped: stop ?? 'finished',
    why,
    attempts: limits.attempts,
    seconds: secondsSince(start),
    tasks: tasks.map((worked) => {
      const task = hasResult(worked) ? backlog.graph.get(worked.id) : undefined;
      return task ? { ...worked, assurance: assuranceOf(backlog, task), doubts: doubtsOf(backlog, task) } : worked;
    }),
    remaining,
    logs: run.folder,
  };
}

/** Works through the backlog with nobody watching. An error before the first task is thrown; a later one is in the report. */
export async function runBacklog(request: RunRequest): Promise<RunReport> {
  const start = performance.now();
  const { store, verifying } = request;
  const backlog = await store.read();
  await requireApproval({ store, verifying, actor: agentNamed(request.agent) }, commandsOf(backlog, openTasks(request, backlog)));
  const limits = new Limits(request);
  try {
    return await withRunFolder(request, async (name, folder) => {
      const run = { ...request, name, folder, signal: limits.signal };
      await releaseOrphans(run);
      const checkouts = await checkoutsFor(run);
      const tasks = await workThrough(run, limits, checkouts);
      await checkouts.tidy?.();
      const report = await reportOf(run, limits, tasks, start);
      writeFileSync(path.join(folder, 'report.json'), stateBytes(report));
      return report;
    });
  } catch (error) {
    throw asRefusal(error, 'run the backlog');
  } finally {
    limits.dispose();
  }
}
