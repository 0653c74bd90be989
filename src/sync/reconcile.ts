import { randomUUID } from 'node:crypto';
import { sameValue } from '../basics/compare';
import { BacklogError } from '../basics/errors';
import { plural } from '../basics/text';
import { personNamed, type Session } from '../operations/session';
import { requireTask } from '../tasks/model/backlog';
import { type IssueLink, linkName, linkOf, checksumOf, spellLink } from '../tasks/model/issueLinks';
import { sameName, type Task } from '../tasks/model/task';
import { commentFor, markOf, marksIn, newComments, unsentNotes } from './comments';
import type { Connection } from './connect';
import { type Field, FIELDS, type Shared, type FieldMapping } from './fieldMapping';
import { areAlike, type Base, type Merge, merge, type Side, type Sides } from './merge';
import { applyPull } from './pull';
import { anchorOf, readRecord, SYNCED, type SyncRecord, writeMark, writeRecord } from './syncedCopy';
import type { Issue, RemoteComment } from './tracker';

// Brings one task and its issue into step.

export interface Conflict extends Sides<string> {
  field: Field;
}

export interface SyncOptions {
  /** Default: both ways. */
  only?: 'push' | 'pull' | undefined;
  dryRun?: boolean | undefined;
  /** Names the side that wins a conflict, or nothing to leave it. */
  settle?: ((task: Task, issue: Issue, conflict: Conflict) => Promise<Side | undefined> | Side | undefined) | undefined;
}

export interface Result {
  id: string;
  key: string | undefined;
  /** What was done besides syncing. */
  did?: 'created' | 'linked' | 'imported';
  /** Fields, and `comments`. */
  pushed: string[];
  pulled: string[];
  conflicts: Conflict[];
  warnings: string[];
  trouble?: 'missing' | 'failed';
}

export const blankResult = (id: string, key: string | undefined): Result => ({
  id,
  key,
  pushed: [],
  pulled: [],
  conflicts: [],
  warnings: [],
});

const namesIn = (values: Partial<Shared>): Field[] => FIELDS.filter((field) => field in values);

function show(value: Shared[Field]): string {
  if (typeof value === 'string') return value;
  return value
    .map((item) => (typeof item === 'string' ? item : `[${item.checked ? 'x' : ' '}] ${item.text}`))
    .join(typeof value[0] === 'string' ? ', ' : '\n');
}

/** An agent is nobody in the tracker, and a new assignee would end its claim. So while a task names one, that field rests. */
export function fieldsOf({ assignee, activity }: Task): Field[] {
  const namesAgent = activity.some(({ actor }) => actor?.kind === 'agent' && assignee.some((name) => sameName(name, actor.name)));
  return FIELDS.filter((field) => field !== 'assignee' || !namesAgent);
}

interface Decided extends Merge {
  issue: Issue;
  now: Sides<Shared>;
  /** Changed, but not in the direction that was asked for. */
  held: Field[];
  listed: Conflict[];
}

async function decide(
  { mapping }: Connection,
  task: Task,
  issue: Issue,
  base: Base,
  options: SyncOptions,
  answers: Map<string, Side | undefined>,
): Promise<Decided> {
  const now = { local: mapping.ofTask(task), remote: mapping.ofIssue(issue.fields) };
  const conflictOn = (field: Field): Conflict => ({ field, local: show(now.local[field]), remote: show(now.remote[field]) });
  const chosen = new Map<Field, Side>();
  const attempt = (): Merge => merge(mapping, now, issue.fields.status, base, fieldsOf(task), chosen);
  for (const conflict of attempt().conflicts.map(conflictOn)) {
    // An answer holds only for the values that it was given for.
    const question = JSON.stringify(conflict);
    const side = answers.has(question) ? answers.get(question) : await options.settle?.(task, issue, conflict);
    answers.set(question, side);
    if (side) chosen.set(conflict.field, side);
  }
  const { push, pull, conflicts } = attempt();
  const held = options.only === undefined ? [] : namesIn(options.only === 'push' ? pull : push);
  for (const field of held) for (const values of [push, pull]) delete values[field];
  return { issue, now, push, pull, conflicts, held, listed: conflicts.map(conflictOn) };
}

/** `issue` is as it was read after these fields were sent. */
export function warnIfDropped(
  mapping: FieldMapping,
  sent: readonly Field[],
  sides: Sides<Shared>,
  issue: Issue,
  result: Result,
): void {
  const dropped = sent.filter((field) => !areAlike(mapping, field, sides, issue.fields.status));
  if (dropped.length > 0) result.warnings.push(`${mapping.kind.label} did not keep the ${dropped.join(' and ')} as sent.`);
}

/** Returns the issue as the tracker then has it. A status that cannot be reached is held for the next time. */
async function pushFields({ adapter, mapping, kind }: Connection, decided: Decided, result: Result): Promise<Issue> {
  const { status, ...values } = decided.push;
  if (namesIn(values).length > 0) await adapter.update(decided.issue, mapping.toIssue(values));
  if (status !== undefined) {
    const staying = { status: decided.issue.fields.status, make: undefined };
    const options = [staying, ...(await adapter.moves(decided.issue))].filter(
      (move) => mapping.distance(status, move.status) < Infinity,
    );
    const [best] = options.sort((a, b) => mapping.distance(status, a.status) - mapping.distance(status, b.status));
    if (best?.make) await best.make();
    else delete decided.push.status;
    if (!best) {
      decided.held.push('status');
      result.trouble = 'failed';
      result.warnings.push(`${kind.label} has no transition from ${staying.status.name} to a status that means ${status}.`);
    }
  }
  if (namesIn(decided.push).length === 0) return decided.issue;
  const after = await adapter.read(decided.issue.id);
  const sides = { local: { ...decided.now.local, ...decided.push }, remote: mapping.ofIssue(after.fields) };
  warnIfDropped(mapping, namesIn(decided.push), sides, after, result);
  return after;
}

async function save(
  { store }: Session,
  { mapping, kind }: Connection,
  {
    id,
    link,
    record,
    decided,
    after,
    comments,
  }: { id: string; link: IssueLink; record: SyncRecord; decided: Decided; after: Issue; comments: RemoteComment[] },
  result: Result,
): Promise<void> {
  const pushed = namesIn(decided.push);
  // One text holds both, so sending either may have rewritten the other.
  const rewritten: Field[] =
    pushed.includes('description') || pushed.includes('criteria') ? [...pushed, 'description', 'criteria'] : pushed;
  await store.write(personNamed(kind.label), (transaction) => {
    const before = requireTask(transaction.backlog, id);
    if (linkName(linkOf(before) ?? { ...link, id: '' }) !== linkName(link))
      throw new BacklogError('conflict', `${id} was unlinked meanwhile.`);
    const current = mapping.ofTask(before);
    const overtaken = FIELDS.filter(
      (field) => !sameValue(current[field], decided.now.local[field]) || !fieldsOf(before).includes(field),
    );
    const pulled = namesIn(decided.pull).filter((field) => !overtaken.includes(field));
    const arrived = newComments(before, kind.label, comments);
    result.pulled = [...pulled, ...(arrived.length > 0 ? [plural(arrived.length, 'comment')] : [])];
    const edited = applyPull(
      transaction,
      mapping,
      before,
      Object.fromEntries(pulled.map((field) => [field, decided.pull[field]])),
      arrived,
    );
    const said = Object.entries({ sent: result.pushed, received: result.pulled }).flatMap(([verb, what]) =>
      what.length > 0 ? `${verb} ${what.join(', ')}` : [],
    );
    const task = transaction.update(edited, {
      fields: { tracker: spellLink({ ...link, id: after.id, key: after.key }) },
      activity: said.length > 0 ? [{ kind: SYNCED, text: `${after.key} ${said.join('; ')} (${randomUUID().slice(0, 6)})` }] : [],
    });

    const open = [...decided.conflicts, ...decided.held, ...namesIn(decided.pull).filter((field) => !pulled.includes(field))];
    const agreed = fieldsOf(before).filter((field) => !open.includes(field));
    const [local, remote] = [mapping.ofTask(task), mapping.ofIssue(after.fields)];
    const sidesOf = (field: Field): Sides<unknown> => ({
      local: (pulled.includes(field) ? local : decided.now.local)[field],
      remote: (rewritten.includes(field) ? remote : decided.now.remote)[field],
    });
    const base = { ...record.base, ...Object.fromEntries(agreed.map((field) => [field, sidesOf(field)])) };
    const saved = linkOf(task) ?? link;
    writeRecord(transaction, saved, { ...record, base, anchor: anchorOf(task) });
    const isSettled =
      open.length === 0 && sameValue(current, decided.now.local) && unsentNotes(task, kind.label, record.sent).length === 0;
    writeMark(transaction, saved, {
      print: isSettled ? checksumOf(task) : undefined,
      trouble: decided.conflicts.length > 0 ? 'conflict' : result.trouble,
      detail: decided.conflicts.join(', ') || (result.trouble && result.warnings[0]),
      url: after.url,
    });
  });
}

/** `result` says what has been done, even if this throws. A `base` stands in for the record's. */
export async function reconcile(
  session: Session,
  connection: Connection,
  { task, issue, base }: { task: Task; issue: Issue; base?: Base },
  options: SyncOptions,
  result: Result,
): Promise<void> {
  const { adapter, kind, url, mapping } = connection;
  const link = linkOf(task) ?? { tracker: kind.name, key: issue.key, id: issue.id };
  const stored = readRecord(session.store, url, link, task);
  const record = { ...stored, base: base ?? stored.base };
  const answers = new Map<string, Side | undefined>();
  let decided = await decide(connection, task, issue, record.base, options, answers);
  // No tracker here can make a write depend on what was read, so the issue is read again just before it.
  for (let tries = 0; !options.dryRun && (namesIn(decided.push).length > 0 || (tries === 0 && answers.size > 0)); tries++) {
    const latest = await adapter.read(issue.id);
    const isSame = sameValue(latest.fields, decided.issue.fields);
    decided = isSame ? { ...decided, issue: latest } : await decide(connection, task, latest, record.base, options, answers);
    if (isSame) break;
    if (tries === 3) throw new BacklogError('conflict', `${issue.key} keeps changing. Try again.`);
  }
  result.conflicts = decided.listed;

  const mustRead = decided.issue.stamp !== record.stamp || unsentNotes(task, kind.label, record.sent).length > 0;
  const remote = mustRead ? await adapter.comments(decided.issue) : [];
  record.sent = [...new Set([...record.sent, ...marksIn(remote)])];
  const notes = options.only === 'pull' ? [] : unsentNotes(task, kind.label, record.sent);
  const comments = options.only === 'push' ? [] : remote;
  const counted = (count: number): string[] => (count > 0 ? [plural(count, 'comment')] : []);
  if (options.dryRun) {
    const { status } = decided.push;
    const distances =
      status === undefined ? [] : (await adapter.moves(issue)).map((move) => mapping.distance(status, move.status));
    const staying = mapping.distance(status ?? '', issue.fields.status);
    if (staying < Infinity && distances.every((distance) => distance >= staying)) delete decided.push.status;
    result.pushed = [...namesIn(decided.push), ...counted(notes.length)];
    result.pulled = [...namesIn(decided.pull), ...counted(newComments(task, kind.label, comments).length)];
    return;
  }

  const after = await pushFields(connection, decided, result);
  result.pushed = namesIn(decided.push);
  if (options.only !== 'push') record.stamp = decided.issue.stamp;
  let sent = 0;
  try {
    for (const note of notes) {
      await adapter.addComment(after, commentFor(note));
      record.sent.push(markOf(note));
      sent++;
    }
  } finally {
    result.pushed.push(...counted(sent));
    await save(session, connection, { id: task.id, link, record, decided, after, comments }, result);
  }
}
