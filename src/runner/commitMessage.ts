import { shorten } from '../basics/text';
import { lastEntry } from '../tasks/activity/entries';
import type { Task } from '../tasks/model/task';

export function commitMessage(task: Task): string {
  return `${shorten(`${task.id} ${task.title}`, 72)}\n\n${lastEntry(task, 'completed')?.text ?? ''}\n`;
}
