import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../basics/errors';
import { requireApproval } from '../operations/proof/approveCommands';
import { agentNamed } from '../operations/session';
import { asRefusal } from '../store/failures';
import { stateBytes } from '../system/disk/stateFiles';
import type { Usage } from '../tasks/activity/usage';
import { activeHold } from '../tasks/claims/claims';
import { waitingReasons } from '../tasks/claims/readiness';
import type { Backlog } from '../tasks/model/backlog';
import { assuranceOf } from '../tasks/proof/assurance';
import { doubtsOf } from '../tasks/proof/doubts';
import { commandsOf } from '../tasks/proof/verifyRuns';
import { describeHolder, obstacleOf } from '../tasks/status/rowFacts';
import { AGENT_CLIS } from './agents/agentClis';
import { findBroken, tagMilestones, type Broken } from './endOfRun';
import { inPlace } from './inPlace';
import { InWorktrees } from './inWorktrees';
import { Limits, type StopReason } from './limits';
import { openTasks, programFor, reasonToSkip } from './nextTask';
import { releaseOrphans } from './orphanedClaims';
import { withRunFolder } from './runFolder';
import { hasResult, type Run, type RunRequest, type TaskCheckouts, type Worked } from './types';
import { secondsSince, workThrough } from './workThrough';

export interface RunReport {
  /** `finished` means that no task was left that the run could take. */
  stopped: StopReason | 'finished';
  why: string | undefined;
  attempts: number;
  seconds: number;
  tasks: Worked[];
  /** Open tasks that the run covers, each with what kept it from them. */
  remaining: { id: string; title: string; reason: string | undefined }[];
  /** Finished tasks whose verify commands fail on the code as the run left it. */
  broken: Broken[];
  tags: string[] | undefined;
  usage: Usage | undefined;
  logs: string;
}

function warnOfOptionsWithoutEffect(run: Run, backlog: Backlog): void {
  const programs = [run.program, ...openTasks(run, backlog).map((task) => programFor(run, backlog, task))];
  const names = new Set([
    ...programs.flatMap((program) => ('name' in program ? program.name : [])),
    ...(run.reviewer ? [run.reviewer] : []),
  ]);
  if (run.allowed.length > 0 && programs.some((program) => 'name' in program && program.name === 'codex'))
    run.tell({ event: 'notice', text: 'Codex runs any command, but only in its sandbox, which --allow does not widen.' });
  for (const { label, reportsCost } of [...names].map((name) => AGENT_CLIS[name]))
    if (!reportsCost && run.limits.cost !== Infinity)
      run.tell({ event: 'notice', text: `${label} reports no cost, so --max-cost does not count its work. --max-tokens does.` });
}

async function checkoutsFor(run: Run): Promise<TaskCheckouts> {
  if (run.parallel === undefined) return inPlace(run);
  const checkouts = new InWorktrees(run);
  await checkouts.recover();
  return checkouts;
}

async function reportOf(run: Run, limits: Limits, tasks: Worked[], start: number): Promise<Omit<RunReport, 'broken' | 'tags'>> {
  const backlog = await run.store.read();
  const remaining = openTasks(run, backlog).map((task) => {
    const hold = activeHold(backlog, task);
    const reason = hold
      ? `held by ${describeHolder(backlog, hold)}`
      : (obstacleOf(backlog, task) ?? waitingReasons(backlog, task)[0] ?? reasonToSkip(run, backlog, task));
    return { id: task.id, title: task.title, reason };
  });
  const stop =
    ['attempts', 'cost', 'tokens'].includes(limits.stop ?? '') && remaining.every(({ reason }) => reason)
      ? undefined
      : limits.stop;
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
    usage: limits.usage,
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
      const told = new Set<string>();
      const tellOnce: Run['tellOnce'] = (key, event) => {
        if (!told.has(key)) request.tell(event);
        told.add(key);
      };
      const run = { ...request, name, folder, tellOnce, programsThatWorked: new Set<string>(), signal: limits.signal };
      warnOfOptionsWithoutEffect(run, backlog);
      await releaseOrphans(run);
      const checkouts = await checkoutsFor(run);
      const tasks = await workThrough(run, limits, checkouts);
      const broken = await findBroken(request, checkouts, tasks).catch((error: unknown): Broken[] => {
        limits.fail(error);
        return [];
      });
      await checkouts.tidy?.();
      const tags = request.tag && !request.signal.aborted ? await tagMilestones(request, tasks) : undefined;
      const report = { ...(await reportOf(run, limits, tasks, start)), broken, tags };
      writeFileSync(path.join(folder, 'report.json'), stateBytes(report));
      return report;
    });
  } catch (error) {
    throw asRefusal(error, 'run the backlog');
  } finally {
    limits.dispose();
  }
}
