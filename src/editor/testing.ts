import * as vscode from 'vscode';
import { messageOf } from '../basics/errors';
import { revealed } from '../basics/text';
import { explainFailure, type FullRun, runCommands, verifyTasks } from '../operations/proof/verify';
import { escapeUi } from './escapeUi';
import { verifyingInto } from './verifying';
import type { Backlogs, OpenBacklog } from './workspace/backlogs';

/** A task with verify commands of its own, or one of the commands that the settings have for all. */
interface TestSubject {
  root: string;
  id?: string;
  command?: string;
}

function report(run: vscode.TestRun, item: vscode.TestItem, runs: readonly FullRun[]): void {
  const milliseconds = 1000 * runs.reduce((sum, { seconds }) => sum + seconds, 0);
  const failed = runs.filter(({ result }) => result !== 'passed');
  if (runs.length === 0 || failed.some(({ result }) => result === 'cancelled')) run.skipped(item);
  else if (failed.length === 0) run.passed(item, milliseconds);
  else
    run.failed(
      item,
      failed.map((each) => new vscode.TestMessage(explainFailure(each))),
      milliseconds,
    );
}

async function runIn(
  { live, backlog }: OpenBacklog,
  run: vscode.TestRun,
  items: readonly [vscode.TestItem, TestSubject][],
): Promise<void> {
  const verifying = verifyingInto(run);
  const tasks = items.flatMap(([, { id }]) => (id === undefined ? [] : (backlog.graph.get(id) ?? [])));
  const verified = await live.act([], (session) => verifyTasks({ ...session, verifying }, backlog, tasks));
  // The settings' commands are among every task's, so they need a run of their own only if no task was chosen.
  const commands = tasks.length > 0 ? [] : items.flatMap(([, { command }]) => command ?? []);
  const runs = [
    ...verified.flatMap((each) => each.runs),
    ...(await live.act([], (session) => runCommands({ ...session, verifying }, commands, { keepGoing: true }))),
  ];
  for (const [item, { id, command }] of items) {
    report(
      run,
      item,
      id === undefined
        ? runs.filter((each) => each.command === command).slice(0, 1)
        : (verified.find(({ task }) => task.id === id)?.runs ?? []),
    );
  }
}

/** Shows verify commands in the Testing view. That view appears only once there is one. */
export function registerTesting(backlogs: Backlogs): vscode.Disposable {
  let controller: vscode.TestController | undefined;
  const targets = new Map<string, TestSubject>();

  async function runTests(request: vscode.TestRunRequest): Promise<void> {
    const run = controller?.createTestRun(request);
    if (!controller || !run) return;
    const chosen = (request.include ?? [...controller.items].map(([, item]) => item)).filter(
      (item) => !request.exclude?.includes(item),
    );
    for (const open of backlogs.open) {
      const items = chosen.flatMap((item): [vscode.TestItem, TestSubject][] => {
        const target = targets.get(item.id);
        return target?.root === open.live.store.root ? [[item, target]] : [];
      });
      for (const [item] of items) run.started(item);
      if (items.length === 0) continue;
      await runIn(open, run, items).catch((error: unknown) =>
        items.forEach(([item]) => run.errored(item, new vscode.TestMessage(messageOf(error)))),
      );
    }
    run.end();
  }

  function update(): void {
    const rows = backlogs.open.flatMap(({ live, backlog }) => {
      const { root } = live.store;
      const tasks = backlog.graph.tasks.filter(
        (task) => task.verify.length > 0 && !task.archived && task.state !== 'cancelled' && task.state !== 'draft',
      );
      return [
        ...backlog.settings.verify.map((command) => ({
          target: { root, command },
          label: 'Every task',
          commands: [command],
          uri: live.uriOf('settings.yml'),
        })),
        ...tasks.map(({ id, title, verify, file }) => ({
          target: { root, id },
          label: `${id} ${title}`,
          commands: verify,
          uri: live.uriOf(file),
        })),
      ];
    });
    if (rows.length === 0 && !controller) return;
    if (!controller) {
      controller = vscode.tests.createTestController('dotbacklog', 'Backlog');
      controller.createRunProfile('Verify', vscode.TestRunProfileKind.Run, runTests, true);
    }
    const tests = controller;
    targets.clear();
    for (const { target } of rows) targets.set(JSON.stringify(target), target);
    const items = new Map(
      rows.map(({ target, label, commands, uri }) => {
        const item = Object.assign(
          tests.items.get(JSON.stringify(target)) ?? tests.createTestItem(JSON.stringify(target), label, uri),
          { label: escapeUi(label), description: escapeUi(commands.map(revealed).join('; ')) },
        );
        return [item.id, item];
      }),
    );
    tests.items.replace([...items.values()]);
  }

  return vscode.Disposable.from(backlogs.afterChange(update), { dispose: () => controller?.dispose() });
}
