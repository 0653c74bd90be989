import type { NewEntry } from '../model/patch';
import type { Actor, Criterion, Entry, Task } from '../model/task';

/**
 * An evidence entry quotes its criterion on its first line, and is matched by that text rather than by number.
 * So it follows the criterion through renumbering, and stops counting when anyone rewords it.
 */
export function evidenceEntry(criterion: Pick<Criterion, 'number' | 'text'>, met: boolean, evidence: string): NewEntry {
  return { kind: met ? 'met' : 'unmet', text: `#${criterion.number} ${criterion.text}\n${evidence}`.trimEnd() };
}

/** The latest entry about a criterion decides. An unchecked criterion has no evidence. */
export function attachEvidence(
  boxes: readonly Pick<Criterion, 'text' | 'checked' | 'standard'>[],
  entries: readonly Entry[],
): Criterion[] {
  const latest = new Map<string, { entry: Entry; text: string }>();
  const repeated = new Set<string>();
  if (entries.length > 0) {
    const seen = new Set<string>();
    for (const { text } of boxes) (seen.has(text) ? repeated : seen).add(text);
  }
  // Criteria with the same words are told apart by their numbers.
  const keyOf = (number: number | string, text: string): string => (repeated.has(text) ? `${number}\n${text}` : text);
  for (const entry of entries) {
    const parts = (entry.kind === 'met' || entry.kind === 'unmet') && /^#(\d+) ([^\n]*)\n?(.*)$/s.exec(entry.text);
    if (parts) latest.set(keyOf(parts[1] ?? '', parts[2] ?? ''), { entry, text: parts[3] ?? '' });
  }

  return boxes.map(({ text, checked, standard }, index) => {
    const found = checked ? latest.get(keyOf(index + 1, text)) : undefined;
    const counts = found?.entry.kind === 'met' && found.text !== '';
    const evidence = counts ? { text: found.text, time: found.entry.time, by: found.entry.actor?.name } : undefined;
    return standard ? { number: index + 1, text, checked, evidence, standard } : { number: index + 1, text, checked, evidence };
  });
}

/** An agent must show evidence for a criterion; a person's tick is enough. */
export function unmetCriteria(task: Task, kind: Actor['kind']): Criterion[] {
  return task.criteria.filter(({ checked, evidence }) => !checked || (kind === 'agent' && !evidence));
}
