import { gist, someOf } from '../basics/text';
import type { AgentEnd } from './agentProcess';
import type { Task } from '../tasks/model/task';
import type { Worked } from './types';

export type IdleEnd = Pick<AgentEnd, 'result' | 'output'>;

export interface SetAside {
  task: Task;
  result: Worked;
  end: IdleEnd;
}

/**
 * Tasks on which the agent changed and recorded nothing. That may be the task's fault or the agent's, and only other
 * tasks can tell. So they are set aside, and blocked only once the agent has gone on to work on another.
 */
export class IdleFailures {
  hasWorked = false;
  private readonly tasks: SetAside[] = [];

  setAside(task: SetAside): void {
    this.tasks.push(task);
  }

  takeAll(): SetAside[] {
    return this.tasks.splice(0);
  }

  /** Whether there are so many in a row that no other task should be tried. */
  get isEnough(): boolean {
    return this.tasks.length >= (this.hasWorked ? 3 : 2);
  }

  /** Asked when no task is left to try. An exit with an error may be the service's doing, however well earlier tasks went. */
  get blamesAgent(): boolean {
    return this.isEnough || this.tasks.some(({ end }) => end.result === 'failed');
  }

  get explanation(): string {
    const end = this.tasks.at(-1)?.end;
    const said = gist(end?.output.slice(-400) ?? '', 400);
    const ids = someOf(this.tasks.map(({ task }) => task.id));
    return `The agent ${end?.result === 'failed' ? 'failed at once' : 'gave up'} on ${ids}, having changed nothing, so nothing is blocked. ${said ? `It said: "${said}".` : 'It printed nothing.'} Try its command by hand.`;
  }
}
