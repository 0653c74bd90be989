import type { Box } from '../format/body/checklist';
import { flagDependants } from '../operations/editing/consequences';
import { settleClaim } from '../operations/editing/statusChange';
import type { Transaction } from '../store/writing/transaction';
import type { Entry, Task } from '../tasks/model/task';
import { evidenceEntry } from '../tasks/proof/evidence';
import type { Shared, FieldMapping } from './fieldMapping';

function withCriteria(transaction: Transaction, mapping: FieldMapping, task: Task, boxes: readonly Box[]): Task {
  const key = mapping.keys.criteria;
  const wanted = new Map(boxes.map((box) => [key(box), box]));
  const own = task.criteria.filter(({ standard }) => !standard);
  const remove = own.filter((each) => !wanted.has(key(each))).map(({ number }) => number);
  const add = [...wanted].flatMap(([name, { text }]) => (own.some((each) => key(each) === name) ? [] : text));
  let edited = remove.length + add.length > 0 ? transaction.update(task, { criteria: { remove, add } }) : task;
  for (const criterion of edited.criteria.filter(({ standard }) => !standard)) {
    const checked = wanted.get(key(criterion))?.checked ?? criterion.checked;
    // Evidence that was taken back must not count again if the box is ticked later.
    const evidence = criterion.evidence ? [evidenceEntry(criterion, false, '')] : [];
    if (checked !== criterion.checked)
      edited = transaction.update(edited, { criteria: { marks: new Map([[criterion.number, checked]]) }, evidence });
  }
  return edited;
}

/**
 * Writes what has come from the tracker. These few fields are all that a tracker can ever set. A task that it closes
 * has not met the gate, and so is done with no record of how.
 */
export function applyPull(
  transaction: Transaction,
  mapping: FieldMapping,
  task: Task,
  values: Partial<Shared>,
  comments: readonly Entry[],
): Task {
  const { title = task.title, status = task.status, assignee = task.assignee, labels = task.labels } = values;
  const priority = mapping.priorityHere(task, values.priority);
  const ticked = values.criteria ? withCriteria(transaction, mapping, task, values.criteria) : task;
  const edited = transaction.update(ticked, {
    fields: { title, status, assignee: [...new Set(assignee)], labels: [...new Set(labels)], priority },
    texts: { description: values.description ?? task.description },
    activity: comments,
  });
  const after = settleClaim(transaction, task, edited);
  flagDependants(transaction, [{ before: task, after }]);
  return transaction.current(after);
}
