import { BacklogError } from '../basics/errors';
import { createQueue } from '../basics/queue';
import { stopWork } from '../operations/claims/stopWork';
import { agentNamed } from '../operations/session';
import type { Task } from '../tasks/model/task';
import { workOn } from './attempts';
import { IdleFailures } from './idleFailures';
import { Limits } from './limits';
import { agentFor, nextTask, openTasks } from './nextTask';
import type { Run, TaskCheckouts, Worked } from './types';

export const secondsSince = (start: number): number => Math.round((performance.now() - start) / 100) / 10;

/** Keeps every worker busy for as long as there are tasks. A task is only over once its checkout is closed, which is what its dependants wait for. */
export async function workThrough(run: Run, limits: Limits, checkouts: TaskCheckouts): Promise<Worked[]> {
  const inTurn = createQueue();
  const worked: Worked[] = [];
  const tried = new Set<string>();
  const busy = new Map<number, { task: Task; over: Promise<void> }>();
  const idle = new IdleFailures();
  const report = async (result: Worked): Promise<void> => {
    worked.push(result);
    run.tell({ event: 'ended', ...result, remaining: openTasks(run, await inTurn(() => run.store.read())).length });
  };
  const blockSetAside = async (worker: number): Promise<void> => {
    for (const { task, result } of idle.takeAll()) {
      const { id, agent, reason = '' } = result;
      const checkout = await inTurn(() => checkouts.open(worker, agent, task));
      const backlog = await checkout.store.read();
      const isFree = backlog.graph.get(id)?.state === 'todo' && !backlog.claims.has(id);
      if (isFree) await stopWork({ store: checkout.store, actor: agentNamed(agent) }, id, 'blocked', reason);
      await report({ ...result, ...(await inTurn(() => checkout.close({ result: isFree ? 'blocked' : 'left', reason }))) });
    }
  };
  const take = async (worker: number, task: Task): Promise<void> => {
    const start = performance.now();
    const name = agentFor(run, await inTurn(() => run.store.read()), task);
    const agent = run.parallel === undefined ? name : `${name}-${worker}`;
    const checkout = await inTurn(() => checkouts.open(worker, agent, task));
    const {
      result: kind,
      reason,
      alive,
      idleEnd,
      ...spent
    } = await workOn(run, limits, { store: checkout.store, actor: agentNamed(agent) }, task.id);
    const ending = await inTurn(() => checkout.close({ result: kind, reason }));
    const result = { id: task.id, title: task.title, ...ending, agent, ...spent, seconds: secondsSince(start) };
    idle.hasWorked ||= alive;
    if (idleEnd) return idle.setAside({ task, result, end: idleEnd });
    await report(result);
    if (alive) await blockSetAside(worker);
  };
  const finish = async (): Promise<Worked[]> => {
    if (idle.blamesAgent) limits.fail(new BacklogError('invalid', idle.explanation));
    if (!limits.stop) await blockSetAside(1);
    for (const { result } of idle.takeAll()) await report(result);
    return worked;
  };
  const idleWorker = (): number | undefined =>
    Array.from({ length: run.parallel ?? 1 }, (_, index) => index + 1).find((worker) => !busy.has(worker));

  const taskBeside = async (underWay: readonly Task[]): Promise<Task | undefined> => {
    if (limits.stop || idle.isEnough) return undefined;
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
    else if (underWay.length === 0) return finish();
    else if (!oneHasEnded) await Promise.race([...busy.values()].map(({ over }) => over));
  }
}
