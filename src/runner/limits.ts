import type { RunRequest } from './types';

export type StopReason = 'interrupted' | 'time' | 'attempts' | 'stalled' | 'error';

/** Counts what a run has spent, and knows when it must stop. */
export class Limits {
  attempts = 0;
  /** What went wrong, if the run stops on an error. */
  error: unknown;
  private stalls = 0;
  private reason: StopReason | undefined;
  private readonly ending = new AbortController();
  private readonly timer: NodeJS.Timeout;

  constructor(private readonly request: RunRequest) {
    this.timer = setTimeout(() => this.abort('time'), Math.min(request.limits.minutes * 60_000, 2 ** 31 - 1));
    if (request.signal.aborted) this.abort('interrupted');
    request.signal.addEventListener('abort', () => this.abort('interrupted'));
  }

  /** Fires when running agents are to be ended too. The other limits only keep new ones from starting. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  get stop(): StopReason | undefined {
    return this.reason ?? (this.attempts >= this.request.limits.attempts ? 'attempts' : undefined);
  }

  get why(): string {
    const { minutes, stalls, attempts } = this.request.limits;
    return {
      interrupted: 'it was interrupted',
      time: `it reached its limit of ${minutes} minutes`,
      attempts: `it reached its limit of ${attempts} attempts`,
      stalled: `${stalls} attempts in a row made no progress`,
      error: 'it met an error',
    }[this.stop ?? 'interrupted'];
  }

  noteResult(progress: boolean): void {
    this.stalls = progress ? 0 : this.stalls + 1;
    if (this.stalls >= this.request.limits.stalls) this.reason ??= 'stalled';
  }

  fail(error: unknown): void {
    this.error ??= error;
    this.reason ??= 'error';
  }

  dispose(): void {
    clearTimeout(this.timer);
  }

  private abort(reason: StopReason): void {
    this.reason = reason;
    this.ending.abort();
  }
}
