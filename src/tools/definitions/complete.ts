import * as z from 'zod';
import { type Completed, completeTask } from '../../operations/proof/complete';
import { taskStub } from '../replies/taskShapes';
import { ARGUMENTS, defineTool, type Json } from '../tool';

export function completeReply({ task, unblocked, review, runs }: Completed): Json {
  return {
    task: taskStub(task),
    unblocked: unblocked.map(taskStub),
    verified: runs.length > 0 ? runs.map((run) => ({ ...run, output: undefined })) : undefined,
    next: review && `It waits for review, because ${review}. Tell the user.`,
  };
}

export const complete = defineTool({
  name: 'backlog_complete',
  title: 'Complete Task',
  summary: 'Finish a task whose criteria all have evidence',
  description:
    'Step 3: finish a backlog task that you hold. Refused until every criterion has evidence from backlog_check and no subtask or dependency is open. Runs its verify commands, which must pass. Do not tell the user that a task is done until this succeeds.',
  icon: 'pass',
  readOnly: false,
  runsCommands: true,
  input: () => ({
    id: ARGUMENTS.id,
    summary: z.string().describe('What changed, and why'),
    agent: ARGUMENTS.agent,
    claim: ARGUMENTS.claim,
  }),
  progress: ({ id }) => `Completing ${id}`,
  run: async (call, { id, summary }) => completeReply(await completeTask(call, id, summary)),
});
