import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { exportTasks } from '../../../src/exchange/export';
import { addNote, setMission } from '../../../src/operations/activity/notes';
import { takeSnapshots } from '../../../src/operations/activity/snapshots';
import { archiveTasks, deleteTasks } from '../../../src/operations/editing/archive';
import { editTasks } from '../../../src/operations/editing/edit';
import { saveTemplate } from '../../../src/operations/planning/templates';
import { reviewTask } from '../../../src/operations/proof/review';
import { approveCommands } from '../../../src/operations/proof/approveCommands';
import { addTracker, createIssues } from '../../../src/sync/sync';
import { fileOf, importInto } from '../importing';
import { DIALECTS } from '../project';
import { FakeGitHub } from '../trackers/github';
import { syncingOf } from '../trackers/synced';

const SETTINGS =
  'claimMinutes: 90\nstatuses:\n  qa: review\ntypes: [docs]\ndefinitionOfDone: [Tools are put away]\nagentsMayReview: true\n';
const VERIFY = 'node --version';

async function plan(backlog) {
  const { person } = backlog;
  const [shed, sand, paint, ...others] = await backlog.add(
    { alias: 'shed', title: 'Shed', type: 'epic', description: 'Keeps the tools dry.\n\n## Why\n\nThey rust.' },
    { alias: 'sand', title: 'Sand: all 4 walls', parent: 'shed', criteria: ['Smooth'], verify: VERIFY, points: 2 },
    {
      ...{ title: 'Paint the façade', parent: 'shed', dependencies: ['sand'], criteria: ['Primed', 'Two coats'], verify: VERIFY },
      ...{ priority: 'high', labels: ['garden'], files: ['shed/**'], stages: ['prime', 'paint'], points: 3, due: '2026-04-01' },
    },
    { title: 'Mow', schedule: 'every 2 weeks', start: '2026-02-01' },
    ...['Fence', 'Gate', 'Pond', 'Hedge', 'Path', 'Compost', 'Bench', 'Lamp'].map((title) => ({ title, criteria: ['Stands'] })),
  );
  await backlog.ok('create', { tasks: [{ title: 'Greenhouse' }], propose: true });
  await importInto(backlog, fileOf('TODO.md', '- [x] Buy seeds\n'));
  await setMission(person, { goal: 'A tidy garden.', criteria: ['No weeds'], constraints: ['No poison'] });
  await addNote(person, { kind: 'decision', text: 'Use oil paint. It lasts.', tasks: [paint] });
  await addNote(person, { kind: 'learning', text: 'The soil is clay.' });
  await saveTemplate(person, 'shed', [shed]);
  await backlog.ok('plan', { action: 'create_milestone', title: 'Spring', end: '2026-05-01', tasks: [shed] });
  await backlog.ok('plan', { action: 'create_sprint', title: 'First', goal: 'Sand', capacity: 8, tasks: [sand, paint] });
  await backlog.ok('plan', { action: 'start', id: 's-1' });
  return { sand, paint, others };
}

/** A project that has been worked in: tasks in every state, every kind of document, and every kind of local state. */
export async function usedProject(dialect) {
  const backlog = DIALECTS[dialect]();
  const { person, store } = backlog;
  await store.initialise(person.actor);
  backlog.write('settings.yml', backlog.text('settings.yml') + SETTINGS);
  const { sand, paint, others } = await plan(backlog);
  const [mow, fence, gate, pond, hedge, footpath, compost, bench, lamp] = others;
  if (dialect !== 'go-backlog') backlog.commitAll();
  await approveCommands(person, { commands: [VERIFY] });
  const later = (step) => (backlog.pass(5), step());

  for (const id of [sand, mow]) await later(() => backlog.finish(id));
  await later(() => backlog.ok('plan', { action: 'complete', id: 's-1', carryTo: 'next' }));
  await editTasks(person, [fence, gate], { review: true, plan: 'Posts first.', addRelated: [pond] });
  for (const id of [fence, gate]) await later(() => backlog.finish(id));
  await later(() => reviewTask(person, gate, { verdict: 'reject', comment: 'It sags.' }));
  await later(() => backlog.ok('claim', { id: pond }));
  await later(() => backlog.ok('release', { id: pond, outcome: 'blocked', reason: 'Needs a permit' }));
  await later(() => backlog.ok('edit', { id: hedge, status: 'cancelled', reason: 'The fence will do', duplicateOf: fence }));
  await later(() => editTasks(person, [footpath], { status: 'done' }, { override: true }));
  await later(() => archiveTasks(person, [compost]));
  await later(() => deleteTasks(person, [bench]));

  const fake = await new FakeGitHub().listen();
  await addTracker(person, fake.name, fake.project, fake.url);
  await later(() => createIssues(syncingOf(backlog, fake), [lamp]));

  const { claim: token } = await later(() => backlog.ok('claim', { id: paint, agent: 'claude' }));
  const held = { id: paint, agent: 'claude', claim: token };
  await later(() => backlog.ok('check', { ...held, criterion: 1, evidence: 'No bare wood shows\non any wall' }));
  await later(() =>
    backlog.ok('log', { ...held, kind: 'checkpoint', text: 'Primed.', next: 'First coat', stage: 'prime', refs: ['tin 2'] }),
  );
  mkdirSync(path.join(backlog.root, 'shed'));
  writeFileSync(path.join(backlog.root, 'shed', 'colour.txt'), 'green\n');
  backlog.pass(20);
  await takeSnapshots(person, await store.read(), { minutes: 10, seen: new Map([['shed/colour.txt', backlog.now]]) });
  await later(() => editTasks(person, [gate], { title: 'Garden gate' }));

  const whole = await store.read();
  writeFileSync(path.join(backlog.root, 'export.json'), exportTasks(store, whole, whole.graph.tasks, 'json'));
  return { backlog, fake, held, linked: lamp, lastEdit: { id: gate, titleBefore: 'Gate' } };
}
