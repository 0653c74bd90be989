import { isPattern, selectTasks } from '../tasks/model/idPatterns';
import type { Task } from '../tasks/model/task';
import type { Reply } from '../tools/dispatch';
import type { Addressing, Call, Json } from '../tools/tool';
import type { Context, Said } from './context';

// The shape of a JSON reply depends on what was typed, never on how many tasks a pattern happened to match.

export function soleId(ids: readonly string[]): string | undefined {
  return ids.length === 1 && !ids.some(isPattern) ? ids[0] : undefined;
}

export function oneOrMany(ids: readonly string[], shapes: Json[]): Json {
  return soleId(ids) === undefined ? { tasks: shapes } : { task: shapes[0] };
}

/** Runs an operation on each task in turn, subtasks before their parents, and goes on after a refusal. */
export async function forEachTask(
  cli: Context,
  ids: readonly string[],
  addressing: Addressing,
  run: (call: Call, id: string) => Promise<Said>,
): Promise<void> {
  const attempt = (id: string): ReturnType<Context['attempt']> =>
    cli.attempt({ addressing: { ...addressing, id } }, (call) => run(call, id));
  const sole = soleId(ids);
  if (sole !== undefined) return cli.respond({ addressing: { ...addressing, id: sole } }, (call) => run(call, sole));

  const backlog = await cli.store.read();
  const depth = (task: Task): number => backlog.graph.ancestors(task).length;
  const results: (Reply & { id: string })[] = [];
  for (const { id } of selectTasks(backlog, ids).sort((a, b) => depth(b) - depth(a))) {
    const { reply, text } = await attempt(id);
    results.push({ id, ...reply });
    if (!cli.globals.json) cli.print(reply, text);
  }
  if (cli.globals.json) cli.print({ ...(results.find(({ ok }) => !ok) ?? { ok: true }), id: undefined, results } as Reply);
}
