import path from 'node:path';
import { timeOf } from '../basics/dates';
import { BacklogError } from '../basics/errors';
import { importTasks } from '../operations/importing/importTasks';
import { nameTasks, requireHousekeeper, type Session } from '../operations/session';
import { requireLiveTask } from '../operations/values';
import { digest } from '../system/digest';
import { readIfPresent } from '../system/disk/files';
import { type Backlog, requireTask } from '../tasks/model/backlog';
import type { Incoming } from '../tasks/model/incomingTask';
import { type IssueLink, linkName, linkOf, spellLink } from '../tasks/model/issueLinks';
import { statusFor } from '../tasks/model/settings';
import type { Task } from '../tasks/model/task';
import type { Connection } from './connect';
import { FIELDS } from './fieldMapping';
import { Interrupted, Refused } from './http';
import { type Base, emptyBase } from './merge';
import { blankResult, fieldsOf, reconcile, type Result, warnIfDropped } from './reconcile';
import { writeMark, writeRecord } from './syncedCopy';
import { attempt, connectToOne, linkedTasks, type SyncReport, running, type Syncing, syncLinked } from './syncTasks';
import { type Issue, Missing } from './tracker';

// The ways in which a task gets a link, and loses it.

const DAY_MS = 86_400_000;
/** A request that got no reply may still be carried out for this long. */
const IN_FLIGHT_MS = 2 * 60_000;

const linkTo = ({ kind }: Connection, { id, key }: Issue): IssueLink => ({ tracker: kind.name, id, key });

/** The same in every clone, so that an issue whose link was lost, or not yet merged, is found rather than made again. */
const markFor = ({ id, createdAt, title }: Task): string => digest(`${id} ${createdAt?.slice(0, 16) ?? title}`).slice(0, 16);

function requireUnlinked(backlog: Backlog, id: string, link?: IssueLink): Task {
  const task = requireLiveTask(backlog, id);
  const other = link && linkedTasks(backlog).find((each) => !each.task.archived && linkName(each.link) === linkName(link));
  if (linkOf(task)) throw new BacklogError('conflict', `${task.id} is linked to ${linkOf(task)?.key} already.`);
  if (other) throw new BacklogError('conflict', `${link.key} is linked to ${other.task.id} already.`);
  return task;
}

const pendingFile = (task: Task): string => `sync/creating-${markFor(task)}`;

async function attach(
  syncing: Syncing,
  connection: Connection,
  id: string,
  issue: Issue,
  base: Base,
  result: Result,
): Promise<void> {
  const { store, actor, dryRun } = syncing;
  const link = linkTo(connection, issue);
  const task = dryRun
    ? requireUnlinked(await store.read(), id, link)
    : await store.write(actor, (transaction) => {
        const unlinked = requireUnlinked(transaction.backlog, id, link);
        transaction.writeState(pendingFile(unlinked), () => undefined);
        writeRecord(transaction, link, { url: connection.url, base, sent: [] });
        return transaction.update(unlinked, { fields: { tracker: spellLink(link) } });
      });
  result.key = issue.key;
  await reconcile(syncing, connection, { task, issue, base }, syncing, result);
}

function join(syncing: Syncing, connection: Connection, task: Task, issue: Issue, result: Result): Promise<void> {
  const { mapping } = connection;
  const base = emptyBase(mapping, { local: mapping.ofTask(task), remote: mapping.ofIssue(issue.fields) });
  // The status of an issue that we made, and that nobody has moved, is only the one that it started with.
  const isUnmoved = issue.mark === markFor(task) && issue.fields.status.state === 'todo';
  result.did = 'linked';
  return attach(
    syncing,
    connection,
    task.id,
    issue,
    isUnmoved ? { ...base, status: { local: '', remote: issue.fields.status.name } } : base,
    result,
  );
}

export function linkTask(syncing: Syncing, id: string, typed: string): Promise<SyncReport> {
  return running(syncing, async (results) => {
    const connection = await connectToOne(syncing);
    const issue = await connection.adapter.read(connection.adapter.idOf(typed)).catch((error: unknown) => {
      throw error instanceof Missing ? new BacklogError('not_found', error.message) : error;
    });
    const task = requireUnlinked(await syncing.store.read(), id, linkTo(connection, issue));
    const result = blankResult(task.id, issue.key);
    await attempt(syncing, results, result, () => join(syncing, connection, task, issue, result));
  });
}

async function createIssue(syncing: Syncing, connection: Connection, id: string, result: Result): Promise<void> {
  const { store, actor } = syncing;
  const { adapter, mapping } = connection;
  const backlog = await store.read();
  const task = requireUnlinked(backlog, id);
  if (backlog.now - Number(readIfPresent(path.join(store.stateFolder, pendingFile(task)))?.toString()) < IN_FLIGHT_MS)
    throw new BacklogError(
      'refused',
      `The last request to create its issue got no reply, and may yet arrive. Try again in two minutes.`,
    );
  result.did = 'created';
  if (syncing.dryRun) return;
  const notePending = (time?: number): Promise<void> =>
    store.write(actor, (transaction) =>
      transaction.writeState(pendingFile(task), () => (time === undefined ? undefined : Buffer.from(String(time)))),
    );

  const local = mapping.ofTask(task);
  const { title, description, criteria, labels, priority } = local;
  const assignee = fieldsOf(task).includes('assignee') ? local.assignee : [];
  const fields = { title, description, criteria, labels, assignee, priority: undefined };
  await notePending(backlog.now);
  const made = await adapter
    .create({ ...fields, ...mapping.toIssue({ assignee, priority }) }, markFor(task))
    .catch(async (error: unknown) => {
      if (error instanceof Refused || (error instanceof Interrupted && error.certain)) await notePending();
      result.did = undefined;
      throw error;
    });
  const issue = await adapter.read(made);
  const sides = {
    local: { ...local, assignee, status: statusFor(backlog.settings, 'todo') },
    remote: mapping.ofIssue(issue.fields),
  };
  const sent = FIELDS.filter((field) => field !== 'status');
  warnIfDropped(mapping, sent, sides, issue, result);
  const base = Object.fromEntries(FIELDS.map((field) => [field, { local: sides.local[field], remote: sides.remote[field] }]));
  await attach(syncing, connection, id, issue, base, result);
}

/** Makes an issue for each of these tasks that has none. */
export function createIssues(syncing: Syncing, ids: readonly string[]): Promise<SyncReport> {
  return running(syncing, async (results) => {
    const backlog = await syncing.store.read();
    const named = [...new Set(ids.map((id) => requireLiveTask(backlog, id)))];
    const connection = await connectToOne(syncing);
    await syncLinked(syncing, connection, results, ({ id }) => named.some((task) => task.id === id));
    const tasks = named.filter((task) => !linkOf(task));
    if (tasks.length === 0) return;
    const since = tasks.reduce((earliest, { createdAt }) => Math.min(earliest, timeOf(createdAt) - DAY_MS || 0), Infinity);
    const made = new Map((await connection.adapter.recent(since)).map((issue) => [issue.mark, issue]));
    for (const [index, task] of tasks.entries()) {
      syncing.onProgress?.(`${task.id} (${index + 1} of ${tasks.length})`);
      const [result, issue] = [blankResult(task.id, undefined), made.get(markFor(task))];
      await attempt(syncing, results, result, () =>
        issue ? join(syncing, connection, task, issue, result) : createIssue(syncing, connection, task.id, result),
      );
    }
  });
}

/** Makes a linked task of each issue that the query finds, and that no task has yet. */
export function importIssues(syncing: Syncing, query: string): Promise<SyncReport> {
  return running(syncing, async (results) => {
    const connection = await connectToOne(syncing);
    const { adapter, mapping, kind, settings } = connection;
    syncing.onProgress?.(`Searching ${kind.label}`);
    const backlog = await syncing.store.read();
    const linked = new Set(linkedTasks(backlog).map(({ link }) => linkName(link)));
    const ids = [...new Set(await adapter.search(query))].filter(
      (id) => !linked.has(linkName({ tracker: kind.name, id, key: id })),
    );
    const known = new Map((await adapter.readMany(ids)).map((issue) => [issue.id, issue]));
    const unlinked = new Map(
      backlog.graph.tasks.filter((task) => !task.archived && !linkOf(task)).map((task) => [markFor(task), task]),
    );
    const tasks: Incoming[] = [];
    for (const id of ids) {
      const issue =
        known.get(id) ??
        (await adapter
          .read(id)
          .catch((error: unknown) => (error instanceof Missing ? undefined : Promise.reject(error as Error))));
      // A link that was typed by hand may have the key alone.
      if (!issue || linked.has(linkName({ ...linkTo(connection, issue), id: issue.key }))) continue;
      const own = unlinked.get(issue.mark ?? '');
      const result = blankResult(own?.id ?? '', issue.key);
      const fields = { ...mapping.ofIssue(issue.fields), status: mapping.statusHere(issue.fields.status) };
      if (own) await attempt(syncing, results, result, () => join(syncing, connection, own, issue, result));
      else tasks.push({ ...fields, key: issue.key, tracker: spellLink(linkTo(connection, issue)) });
    }
    if (tasks.length === 0) return;
    const { created } = await importTasks(
      syncing,
      { source: kind.name, place: settings.project, tasks, remarks: [] },
      { dryRun: syncing.dryRun },
    );
    const first = results.length;
    try {
      if (!syncing.dryRun) await syncLinked(syncing, connection, results, ({ id }) => created.some((task) => task.id === id));
    } finally {
      const synced = results.splice(first);
      for (const task of created)
        results.push({
          ...(synced.find(({ id }) => id === task.id) ?? blankResult(task.id, linkOf(task)?.key)),
          did: 'imported',
        });
    }
  });
}

/** The issues stay as they are. */
export function unlinkTasks(session: Session, ids: readonly string[]): Promise<Task[]> {
  requireHousekeeper(session, 'unlink a task');
  return session.store.write(session.actor, (transaction) => {
    const tasks = ids.map((id) => requireTask(transaction.backlog, id));
    transaction.label = `Unlink ${nameTasks(tasks)}`;
    return tasks.map((task) => {
      const link = linkOf(task);
      if (!link) throw new BacklogError('invalid', `${task.id} is not linked to an issue.`);
      writeRecord(transaction, link, undefined);
      writeMark(transaction, link, undefined);
      return transaction.update(task, { fields: { tracker: undefined } });
    });
  });
}
