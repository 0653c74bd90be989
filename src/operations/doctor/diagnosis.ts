import type { Clash, MergeSide } from '../../format/merge/merge';
import { Transaction } from '../../store/writing/transaction';
import type { Task } from '../../tasks/model/task';
import type { Finding } from '../../tasks/status/findings';

/** The task that was in this file when the backlog was examined, as it is now. */
export type Current = (file: string) => Task | undefined;

export interface Repair {
  description: string;
  /** It checks, under the lock, that the fault is still there. */
  apply(transaction: Transaction, current: Current): void;
}

export interface Diagnosis extends Finding {
  repair: Repair | undefined;
  /** For a merge in which the sides clash: where, and the repair that favours each side. */
  clashes?: Clash[];
  choices?: Record<MergeSide, Repair>;
}
