// Projects as a release left them on disk: `project/` is the tracked part, and `state/` the local state.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { callTool } from '../../../src/tools/dispatch';
import { Project } from '../project';
import { scratchFolder } from '../scratch';
import { FakeGitHub } from '../trackers/github';

const asInJson = (text) => JSON.stringify(text).slice(1, -1);

/** Swaps the project's path and the tracker's address for placeholders, or back. Every other byte stays. */
function replaceIn(folder, replacements) {
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true }).filter((each) => each.isFile())) {
    const file = path.join(entry.parentPath, entry.name);
    const replace = (text, [from, to]) => text.replaceAll(from, () => Buffer.from(to).toString('latin1'));
    writeFileSync(file, replacements.reduce(replace, readFileSync(file, 'latin1')), 'latin1');
  }
}

/** Approvals are void in a copy. This seals them to the new folder, in the way that format 1 does. */
function reseal(state) {
  const [seal, list] = ['approvals.seal', 'approvals.json'].map((name) => path.join(state, name));
  const { ino, ctimeNs } = lstatSync(seal, { bigint: true });
  const hash = createHash('sha256').update(`${ino} ${ctimeNs} ${readFileSync(seal)}`);
  writeFileSync(list, JSON.stringify({ ...JSON.parse(readFileSync(list, 'utf8')), seal: hash.digest('hex').slice(0, 24) }));
}

/** These are worked out, or worded, and can improve. All else in a reply is what was stored. */
const NOT_STORED = ['next', 'summary', 'waiting', 'git', 'gitMoved', 'related', 'decisions'];

/** All that the tools show of a backlog, by what was asked for. */
export async function everythingIn(backlog) {
  const ask = async (tool, input) => {
    const reply = await callTool(
      { roots: backlog.roots, actor: backlog.person.actor, limit: Infinity, readOnly: tool !== 'plan' },
      tool,
      input,
    );
    return JSON.parse(JSON.stringify(reply, (key, value) => (NOT_STORED.includes(key) ? undefined : value)));
  };
  const { graph, documents } = await backlog.store.read();
  const { sprints, milestones, templates, notes } = documents;
  const shown = { list: await ask('list', { all: true, limit: 1000 }), plans: await ask('plan', { action: 'list' }) };
  for (const { id } of [...graph.tasks, ...notes, { id: 'mission' }]) shown[id] = await ask('view', { id });
  for (const { id } of [...sprints, ...milestones]) shown[id] = await ask('plan', { action: 'view', id });
  const approvals = backlog.store.approvals.commands;
  return JSON.parse(JSON.stringify({ ...shown, templates, approvals, deleted: await backlog.store.deleted() }));
}

export async function storeProject(target, { backlog, fake, ...facts }) {
  const { root, store } = backlog;
  const isLocal = (file) => ['.git', '.state', '.locks'].includes(path.basename(file));
  cpSync(root, path.join(target, 'project'), { recursive: true, filter: (file) => !isLocal(file) });
  cpSync(store.stateFolder, path.join(target, 'state'), { recursive: true });
  rmSync(path.join(target, 'state', '.gitignore'), { force: true });
  const about = {
    ...facts,
    now: backlog.now,
    inGit: backlog.has('.git'),
    issues: fake.issues,
    shown: await everythingIn(backlog),
  };
  writeFileSync(path.join(target, 'about.json'), `${JSON.stringify(about, undefined, 1)}\n`);
  replaceIn(target, [
    [asInJson(root), '{root}'],
    [fake.url, '{tracker}'],
  ]);
}

/** A working copy at the moment when it was stored, with the tracker as it was then. The caller closes `fake`. */
export async function openStoredProject(source) {
  const [copy, fake] = [scratchFolder(), await new FakeGitHub().listen()];
  const root = path.join(copy, 'project');
  cpSync(source, copy, { recursive: true });
  replaceIn(copy, [
    ['{root}', asInJson(root)],
    ['{tracker}', fake.url],
  ]);
  const about = JSON.parse(readFileSync(path.join(copy, 'about.json'), 'utf8'));
  const backlog = Object.assign(new Project(root), { now: about.now });
  if (about.inGit) backlog.commitAll();
  const state = backlog.store.stateFolder;
  if (!existsSync(state)) mkdirSync(state);
  cpSync(path.join(copy, 'state'), state, { recursive: true });
  reseal(state);
  return { ...about, backlog, fake: Object.assign(fake, { issues: about.issues }), exported: path.join(root, 'export.json') };
}
