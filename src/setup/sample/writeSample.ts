import { cpSync } from 'node:fs';
import path from 'node:path';
import { addDays, localDay } from '../../basics/dates';
import { logEntry } from '../../operations/activity/log';
import { addNote, setMission } from '../../operations/activity/notes';
import { claimTask } from '../../operations/claims/claim';
import { releaseTask } from '../../operations/claims/release';
import { createTasks } from '../../operations/editing/create';
import { editTasks } from '../../operations/editing/edit';
import { saveTemplate } from '../../operations/planning/templates';
import { assignTasks, completeTimebox, createTimebox, startSprint } from '../../operations/planning/timeboxes';
import { checkCriterion } from '../../operations/proof/check';
import { completeTask } from '../../operations/proof/complete';
import { reviewTask } from '../../operations/proof/review';
import { agentNamed, personNamed, type Session } from '../../operations/session';
import { Store } from '../../store/store';
import { SAMPLE_TASKS } from './tasks';

const [MINUTE, DAY] = [60_000, 86_400_000];

/**
 * Copies the sample project to `root`, and plays two weeks of work on it that end now. Stored files would have
 * fixed dates, and soon show nothing but overdue work.
 */
export async function writeSample(project: string, root: string): Promise<void> {
  cpSync(project, root, { recursive: true });
  const now = Date.now();
  let clock = now - 14 * DAY;
  const store = new Store(root, { folder: path.join(root, '.backlog'), clock: () => clock });
  const person: Session = { store, actor: personNamed('maintainer') };
  const agent = (name: string): Session => ({ store, actor: agentNamed(name) });
  const day = (offset: number): string => addDays(localDay(now), offset);

  await store.initialise(person.actor);
  await setMission(person, {
    goal: 'A link shortener that one person can run, and read in an afternoon.',
    criteria: ['A short link redirects over HTTPS', 'No link is lost in a restart'],
    constraints: ['No dependencies', 'No visitor is tracked'],
  });
  await createTimebox(person, 'milestone', {
    title: 'Private beta',
    goal: 'The API is complete enough for our own use.',
    end: day(9),
  });
  await createTimebox(person, 'milestone', { title: 'Public launch', end: day(30) });
  const created = await createTasks(
    person,
    SAMPLE_TASKS.map((task) => ({ ...task, criteria: task.criteria?.map(([text]) => text) })),
  );
  const indexOf = (alias: string): number => SAMPLE_TASKS.findIndex((task) => task.alias === alias);
  const id = (alias: string): string => created[indexOf(alias)]?.id ?? alias;
  const work = async (daysAgo: number, name: string, alias: string, summary?: string): Promise<void> => {
    clock = now - daysAgo * DAY - 45 * MINUTE;
    await claimTask(agent(name), { id: id(alias) });
    clock += 20 * MINUTE;
    for (const [index, [, evidence]] of (SAMPLE_TASKS[indexOf(alias)]?.criteria ?? []).entries())
      if (evidence) await checkCriterion(agent(name), { id: id(alias), criterion: index + 1, evidence, met: true });
    clock += 5 * MINUTE;
    if (summary) await completeTask(agent(name), id(alias), summary);
  };
  const sprint = async (title: string, goal: string, end: number, aliases: string[]): Promise<void> => {
    await createTimebox(person, 'sprint', { title, goal, end: day(end), capacity: 15 });
    await assignTasks(person, title, aliases.map(id));
    await startSprint(person, title);
  };

  await editTasks(person, [id('loop')], { addRelated: [id('check')] });
  await saveTemplate(person, 'launch', [id('launch')]);
  await sprint('Sprint 1', 'A link can be made and followed.', -7, ['codes', 'shorten', 'resolve']);
  await work(12, 'claude', 'codes', 'Codes are short and random.');
  await addNote(agent('claude'), {
    kind: 'decision',
    text: 'Codes are random, not counted. A counter would let anyone list every link.',
    tasks: [id('codes')],
  });
  await work(9, 'copilot', 'shorten', 'Added `shorten()`, which keeps links in memory for now.');
  clock = now - 6 * DAY;
  await completeTimebox(person, 'Sprint 1', 'backlog');
  await sprint('Sprint 2', 'Links expire, and bad ones are refused.', 5, ['resolve', 'check', 'expire', 'readme', 'domain']);
  await work(5, 'copilot', 'resolve', 'Added `resolve()`.');
  await work(3, 'claude', 'check', 'Addresses are parsed, and only http and https pass.');
  await addNote(agent('claude'), {
    kind: 'learning',
    text: '`new URL()` accepts any scheme, so the scheme needs a check of its own.',
    tasks: [id('check')],
  });
  await reviewTask(person, id('check'), { verdict: 'approve' });
  await assignTasks(person, 'Sprint 2', [id('loop')]);
  await work(1, 'claude', 'domain');
  await releaseTask(agent('claude'), id('domain'), 'blocked', 'Needs a payment card');
  await logEntry(person, id('expire'), { kind: 'note', text: 'Check expiry on lookup. No background timer, please.' });
  await work(0.1, 'claude', 'readme', 'Wrote the README.');
  await work(0, 'copilot', 'expire');
  await editTasks(agent('copilot'), [id('expire')], {
    plan: '1. Record the creation time\n2. Compare it with the lifetime in `resolve()`\n3. Take the lifetime as an option of `shorten()`',
  });
  await logEntry(agent('copilot'), id('expire'), {
    kind: 'checkpoint',
    text: 'Links carry their creation time.',
    next: 'Make resolve() refuse expired links.',
  });
}
