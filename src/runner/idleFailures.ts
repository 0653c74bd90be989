import { gist, someOf } from '../basics/text';
import type { Task } from '../tasks/model/task';
import type { Worked } from './types';

export interface SetAside {
  task: Task;
  result: Worked;
  output: string;
}

/**
 * Tasks on which the agent only failed at once, having changed nothing. That may be the task's fault or the agent's, and
 * only other tasks can tell. So they are set aside, and blocked only once the agent has worked on another.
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

  get blamesAgent(): boolean {
    return this.isEnough || (this.tasks.length > 0 && !this.hasWorked);
  }

  get explanation(): string {
    const said = gist(this.tasks.at(-1)?.output.slice(-400) ?? '', 400);
    const ids = someOf(this.tasks.map(({ task }) => task.id));
    return `The agent failed at once on ${ids}, having changed nothing, so nothing is blocked. ${said ? `It said: "${said}".` : 'It printed nothing.'} Try its command by hand.`;
  }
}
