import { afterWording, wordingOf } from '../../basics/wording';
import type { NewEntry } from '../model/patch';
import type { Actor, Criterion, Entry, Task } from '../model/task';

/**
 * An evidence entry quotes its criterion on its first line, and is matched by that text rather than by number.
 * So it follows the criterion through renumbering, and stops counting when anyone rewords it.
 */
export function evidenceEntry(criterion: Pick<Criterion, 'number' | 'text'>, met: boolean, evidence: string): NewEntry {
  return { kind: met ? 'met' : 'unmet', text: `#${criterion.number} ${criterion.text}\n${evidence}`.trimEnd() };
}

/**
 * The criterion that an entry quotes, by its wording, and the evidence after it. A formatter may have run the two together.
 * Then it is the longest of the wordings that criteria have, or had when they were ticked.
 */
function quotedIn(
  text: string,
  numbered: string | undefined,
  known: () => readonly string[],
): [wording: string, evidence: string] | undefined {
  const [, first = '', rest = ''] = /^([^\n]*)\n?(.*)$/s.exec(text) ?? [];
  if (rest !== '' && first === numbered) return [wordingOf(first), rest];
  const whole = wordingOf(text);
  for (const wording of known().filter((each) => whole.startsWith(each))) {
    const evidence = afterWording(text, wording);
    if (evidence !== undefined) return [wording, evidence];
  }
  return undefined;
}

const NUMBERED = /^\\?#(\d+)\s+(.*)$/s;

/** The latest entry about a criterion decides. An unchecked criterion has no evidence. */
export function attachEvidence(
  boxes: readonly Pick<Criterion, 'text' | 'checked' | 'standard'>[],
  entries: readonly Entry[],
  activity: readonly Entry[],
): Criterion[] {
  const latest = new Map<string, { entry: Entry; text: string }>();
  const wordings = entries.length === 0 ? [] : boxes.map(({ text }) => wordingOf(text));
  const [seen, repeated] = [new Set<string>(), new Set<string>()];
  for (const wording of wordings) (seen.has(wording) ? repeated : seen).add(wording);
  // Criteria with the same words are told apart by their numbers.
  const keyOf = (number: number | string, wording: string): string => (repeated.has(wording) ? `${number}\n${wording}` : wording);
  let all: string[] | undefined;
  const ticked = (): string[] =>
    activity.flatMap(({ kind, text }) => (kind === 'checked' ? wordingOf(NUMBERED.exec(text)?.[2] ?? '') : []));
  const known = (): string[] => (all ??= [...new Set([...wordings, ...ticked()])].sort((a, b) => b.length - a.length));
  for (const entry of entries) {
    const [, number = '', text] = ((entry.kind === 'met' || entry.kind === 'unmet') && NUMBERED.exec(entry.text)) || [];
    const quoted = text === undefined ? undefined : quotedIn(text, boxes[Number(number) - 1]?.text, known);
    if (quoted) latest.set(keyOf(number, quoted[0]), { entry, text: quoted[1] });
  }
  return boxes.map(({ text, checked, standard }, index) => {
    const found = checked ? latest.get(keyOf(index + 1, wordings[index] ?? '')) : undefined;
    const counts = found?.entry.kind === 'met' && found.text !== '';
    const evidence = counts ? { text: found.text, time: found.entry.time, by: found.entry.actor?.name } : undefined;
    return standard ? { number: index + 1, text, checked, evidence, standard } : { number: index + 1, text, checked, evidence };
  });
}

/** An agent must show evidence for a criterion; a person's tick is enough. */
export function unmetCriteria(task: Task, kind: Actor['kind']): Criterion[] {
  return task.criteria.filter(({ checked, evidence }) => !checked || (kind === 'agent' && !evidence));
}
