import { BacklogError } from '../../basics/errors';
import { revealed } from '../../basics/text';
import { approveCommands, commandsOf, explainFailure, verifyTasks } from '../../operations/proof/verify';
import type { Backlog } from '../../tasks/model/backlog';
import { selectTasks } from '../../tasks/model/idPatterns';
import type { Task } from '../../tasks/model/task';
import { describeRun, verifyCommands } from '../../tasks/proof/verifyRuns';
import { taskStub } from '../../tools/replies/taskShapes';
import type { Call } from '../../tools/tool';
import type { Context, Said } from '../context';
import { EXIT_CODES } from '../exitCodes';
import { IDS, repeated } from '../options';
import { indent, printable, table } from '../text/terminal';
import { askApproval, isInteractive } from '../verifying';

interface TrustOptions {
  command?: string[];
  yes?: boolean;
  list?: boolean;
  revoke?: boolean;
}

function tasksToVerify(backlog: Backlog, ids: string[], done: boolean): Task[] {
  const wanted = (task: Task): boolean =>
    !task.archived && (done ? task.state === 'done' : ids.length === 0 && ['in-progress', 'review'].includes(task.state));
  return [...new Set([...selectTasks(backlog, ids), ...backlog.graph.tasks.filter(wanted)])].filter(
    (task) => verifyCommands(backlog, task).length > 0,
  );
}

async function approve(call: Call, commands: string[], yes: boolean): Promise<string[]> {
  const missing = commands.filter((command) => !call.store.approvals.includes(command));
  await approveCommands(call, []);
  if (missing.length > 0 && !yes && !isInteractive()) {
    throw new BacklogError(
      'unapproved',
      `Read these, then add --yes to approve them:\n${indent(missing.map(revealed).join('\n'))}`,
    );
  }
  const approved: string[] = [];
  for (const command of missing) if (yes || (await askApproval([command]))) approved.push(command);
  await approveCommands(call, approved);
  return approved;
}

async function trust(call: Call, ids: string[], { command = [], yes = false, list, revoke }: TrustOptions): Promise<Said> {
  const backlog = await call.store.read();
  const named = ids.length + command.length > 0;
  const everything = [
    ...backlog.settings.verify,
    ...commandsOf(
      backlog,
      backlog.graph.tasks.filter((task) => !task.archived),
    ),
  ];
  const commands = [
    ...new Set(
      named
        ? [...command, ...commandsOf(backlog, selectTasks(backlog, ids))]
        : list || revoke
          ? [...everything, ...call.store.approvals]
          : everything,
    ),
  ];
  if (list) {
    const rows = commands.map((each) => ({ command: each, approved: call.store.approvals.includes(each) }));
    return {
      json: () => ({ commands: rows }),
      text: () =>
        rows.map((row) => `${row.approved ? 'approved    ' : 'not approved'}  ${revealed(row.command)}`).join('\n') ||
        'There is no verify command.',
    };
  }
  const changed = revoke ? commands.filter((each) => call.store.approvals.includes(each)) : await approve(call, commands, yes);
  if (revoke) await approveCommands(call, changed, { revoke });
  return {
    json: () => ({ [revoke ? 'revoked' : 'approved']: changed }),
    text: () => changed.map((each) => `${revoke ? 'Revoked' : 'Approved'} ${revealed(each)}`).join('\n') || 'Nothing to do.',
  };
}

export function addVerifyCommands(cli: Context): void {
  cli.program
    .command('verify')
    .description('run verify commands again; by default, those of tasks in progress or in review')
    .argument('[ids...]', IDS)
    .option('--done', 'those of done tasks, to catch finished work that has broken')
    .option('--no-record', 'change no task file')
    .addHelpText('after', '\nExits with 5 if a command does not pass.')
    .action((ids: string[], { done = false, record }: { done?: boolean; record: boolean }) =>
      cli.respond({}, async (call) => {
        const backlog = await call.store.read();
        const verified = await verifyTasks(call, backlog, tasksToVerify(backlog, ids, done), { record });
        const failures = [...new Set(verified.flatMap(({ runs }) => runs))].filter(({ result }) => result !== 'passed');
        if (failures.length > 0) process.exitCode = EXIT_CODES.verify_failed;
        const rows = verified.flatMap(({ task, runs }) =>
          runs.map((run) => [
            task.id,
            { text: describeRun(run), style: run.result === 'passed' ? ('green' as const) : ('red' as const) },
            run.command,
          ]),
        );
        return {
          json: () => ({ passed: failures.length === 0, tasks: verified.map(({ task, runs }) => ({ ...taskStub(task), runs })) }),
          text: () =>
            [...failures.map((run) => printable(explainFailure(run))), table([], rows) || 'There is nothing to verify.'].join(
              '\n',
            ),
        };
      }),
    );

  cli.program
    .command('trust')
    .description('approve verify commands, by their exact text, so that they may run here')
    .argument('[ids...]', 'only those of these tasks')
    .option('--command <text>', 'this command, whether or not a task has it yet (repeatable)', repeated)
    .option('-y, --yes', 'do not ask')
    .option('--list', 'only show which are approved')
    .option('--revoke', 'take approvals back')
    .action((ids: string[], options: TrustOptions) => cli.respond({}, (call) => trust(call, ids, options)));
}
