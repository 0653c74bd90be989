import { sharedScope } from '../claims/fileOverlap';
import type { Backlog } from '../model/backlog';
import type { Note } from '../model/documents';
import { isFinished, type Task } from '../model/task';
import { linksOf } from '../planning/dependencyNetwork';
import { summaryOf } from './currentWork';
import { causeOfStatus } from './entries';
import { notesFor } from './notes';

/** What a stranger has to know of the rest of the backlog, to start on a task. */
export interface TaskContext {
  /** The nearest task above that says what it is for. */
  goal: Task | undefined;
  /** Its own, then those of its ancestors. */
  dependencies: Task[];
  related: { task: Task; why: string }[];
  notes: Note[];
}

const RELATED = 5;
const NOTES = 5;
/** Comparing scopes is not cheap, and the latest tasks are the likeliest to matter. */
const SCOPES_COMPARED = 300;

/** What a finished task came to, in the words of whoever finished it. */
export function outcomeOf(task: Task): string | undefined {
  if (task.state === 'cancelled') return causeOfStatus(task, 'cancelled')?.text || undefined;
  if (task.state !== 'done' && task.state !== 'review') return undefined;
  const summary = task.sections.find(({ heading }) => /^final summary$/i.test(heading))?.text;
  return summaryOf(task) || summary || task.notes || undefined;
}

export function taskContextOf(backlog: Backlog, task: Task): TaskContext {
  const { graph } = backlog;
  const ancestors = graph.ancestors(task);
  const ids = new Set([task, ...ancestors].flatMap((each) => each.dependencies));
  const dependencies = [...ids].flatMap((id) => graph.get(id) ?? []);
  const known = new Set([task, ...ancestors, ...dependencies, ...graph.children(task), ...graph.dependants(task)]);
  const isNews = (other: Task): boolean => !known.has(other) && !other.archived && other.state !== 'cancelled';

  const reasons = new Map(
    linksOf(backlog, task).flatMap(({ id, link }) =>
      graph
        .withId(id)
        .slice(0, 1)
        .map((other): [Task, string] => [other, link]),
    ),
  );
  const scoped = task.files.length === 0 ? [] : graph.tasks.filter((other) => other.files.length > 0 && isNews(other));
  for (const other of scoped.slice(-SCOPES_COMPARED).reverse()) {
    const scope = sharedScope(task, other);
    if (scope !== undefined && !reasons.has(other) && reasons.set(other, `also touches ${scope}`).size >= RELATED) break;
  }
  const siblings = (ancestors[0] ? graph.children(ancestors[0]) : []).filter((other) => isNews(other) && !reasons.has(other));
  const begun = (other: Task): number => Number(isFinished(other) || other.state !== 'todo');
  for (const other of siblings.toSorted((a, b) => begun(b) - begun(a))) reasons.set(other, 'same parent');
  const related = [...reasons].slice(0, RELATED).map(([other, why]) => ({ task: other, why }));

  return {
    goal: ancestors.find(({ description }) => description !== ''),
    dependencies,
    related,
    notes: notesFor(backlog, task, [
      ...ancestors,
      ...dependencies,
      ...graph.children(task),
      ...related.map((each) => each.task),
    ]).slice(0, NOTES),
  };
}
