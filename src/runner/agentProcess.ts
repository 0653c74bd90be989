import { appendFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Claimed } from '../operations/claims/claim';
import { keepAlive } from '../operations/claims/renew';
import type { Session } from '../operations/session';
import { handOver } from '../reports/handOver';
import { type ProcessResult, runProgram } from '../system/processes/supervise';
import { safeId } from '../tasks/model/ids';
import { wasTakenOver } from './attemptResult';
import { identityVariables } from './identity';
import { binOf } from './runFolder';
import type { Run } from './types';

const LOOK_MS = 2000;
const WORTH_TELLING = ['checkpoint', 'checked', 'ran', 'decision'];

/** Passes on what the agent records, and says if the task is taken from it. Returns the function that stops this. */
function follow(run: Run, session: Session, { task: { id, activity } }: Claimed, onTaken: () => void): () => void {
  let seen = activity.length;
  let following = true;
  const look = async (): Promise<void> => {
    const backlog = await session.store.read();
    const task = backlog.graph.get(id);
    if (!task || !following) return;
    for (const { kind, text } of task.activity.slice(seen))
      if (WORTH_TELLING.includes(kind)) run.tell({ event: 'activity', id, kind, text });
    seen = task.activity.length;
    if (wasTakenOver(backlog, task, session)) onTaken();
  };
  const timer = setInterval(() => void look().catch(() => undefined), LOOK_MS);
  return () => {
    following = false;
    clearInterval(timer);
  };
}

/** Runs a fresh agent on a task that has been claimed for it, until it ends or has to be ended. */
export async function runAgent(
  run: Run,
  session: Session,
  claimed: Claimed,
  attempt: number,
  refusal: string | undefined,
): Promise<ProcessResult> {
  const { store, actor } = session;
  const {
    task: { id, title },
    token,
  } = claimed;
  const [program = '', ...args] = run.command;
  const input = await handOver(store, claimed.backlog, claimed.task, { agent: actor.name, token, refusal });
  const files = path.join(run.folder, `${safeId(id)}-${attempt}`);
  const log = `${files}.log`;
  writeFileSync(`${files}.md`, input);
  writeFileSync(log, '');
  const searchPath = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const taken = new AbortController();
  const stops = [keepAlive(session, id), follow(run, session, claimed, () => taken.abort())];
  run.tell({ event: 'started', id, title, agent: actor.name, attempt, log });
  try {
    return await runProgram(program, args, {
      cwd: store.root,
      input,
      timeoutMs: run.taskMinutes * 60_000,
      signal: AbortSignal.any([run.signal, taken.signal]),
      env: {
        ...identityVariables({ agent: actor.name, token, id, folder: store.folder, attempt }),
        [searchPath]: [binOf(run.folder), process.env[searchPath]].filter(Boolean).join(path.delimiter),
      },
      onOutput(text) {
        run.tell({ event: 'output', id, text });
        try {
          appendFileSync(log, text);
        } catch {
          // The work matters more than its log.
        }
      },
    });
  } finally {
    for (const stop of stops) stop();
  }
}
