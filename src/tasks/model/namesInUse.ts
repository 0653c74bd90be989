import type { Backlog } from './backlog';
import { nameKey } from './task';

/** The labels or assignees that the backlog uses, commonest first, each in the spelling first met. */
export function namesInUse({ graph }: Backlog, field: 'labels' | 'assignee', extra: readonly string[] = []): string[] {
  const uses = new Map(extra.map((name) => [nameKey(name), { name, count: Infinity }]));
  const spellings = new Map<string, number>();
  for (const task of graph.tasks) for (const name of task[field]) spellings.set(name, (spellings.get(name) ?? 0) + 1);
  for (const [name, count] of spellings) {
    const use = uses.get(nameKey(name)) ?? { name, count: 0 };
    uses.set(nameKey(name), { ...use, count: use.count + count });
  }
  return [...uses.values()].sort((a, b) => b.count - a.count || a.name.localeCompare(b.name)).map(({ name }) => name);
}
