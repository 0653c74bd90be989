import type { Criterion, Entry, Fields, TextField } from './task';

/** Criteria are named by the numbers they have before the patch. */
export interface CriteriaPatch {
  add?: readonly string[];
  addStandards?: readonly string[];
  remove?: readonly number[];
  reword?: readonly { number: number; text: string }[];
  /** Whether each is now ticked, by its number. */
  marks?: ReadonlyMap<number, boolean>;
}

/** A change to one task. A field that is present and `undefined` is cleared; one that is absent is left alone. */
export interface TaskPatch {
  id?: string;
  fields?: Partial<Fields>;
  texts?: Partial<Record<TextField, string>>;
  criteria?: CriteriaPatch;
  evidence?: readonly Entry[];
  activity?: readonly Entry[];
  archived?: boolean;
}

/** An entry before it is given its time and actor. */
export type NewEntry = Pick<Entry, 'kind' | 'text'>;

type Box = Pick<Criterion, 'text' | 'checked' | 'standard'>;

/** A reworded criterion asks for something else, so it is no longer met. */
export function patchCriteria(criteria: readonly Criterion[], patch: CriteriaPatch = {}): Box[] {
  const kept = criteria
    .filter(({ number }) => !patch.remove?.includes(number))
    .map(({ number, text, checked, standard }): Box => {
      const reworded = patch.reword?.find((change) => change.number === number);
      if (reworded) return { text: reworded.text, checked: false, standard };
      return { text, checked: patch.marks?.get(number) ?? checked, standard };
    });
  return [
    ...kept.filter(({ standard }) => !standard),
    ...(patch.add ?? []).map((text) => ({ text, checked: false })),
    ...kept.filter(({ standard }) => standard),
    ...(patch.addStandards ?? []).map((text) => ({ text, checked: false, standard: true })),
  ];
}

/** A patch as an operation states it. The transaction adds times, the actor, and an activity entry for each changed field. */
export interface TaskChange extends Omit<TaskPatch, 'evidence' | 'activity'> {
  evidence?: readonly NewEntry[];
  /** An entry that has a time and an actor keeps them. */
  activity?: readonly (NewEntry | Entry)[];
}
