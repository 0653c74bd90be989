import { shorten } from '../basics/text';
import { summaryOf } from '../tasks/activity/currentWork';
import type { Task } from '../tasks/model/task';

export function commitMessage(task: Task): string {
  return `${shorten(`${task.id} ${task.title}`, 72)}\n\n${summaryOf(task)}\n`;
}
