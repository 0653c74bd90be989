import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { approveCommands } from '../../src/operations/proof/approveCommands';
import { agentNamed, personNamed } from '../../src/operations/session';
import { Store } from '../../src/store/store';
import { requireTask } from '../../src/tasks/model/backlog';
import { proofOf } from '../../src/tasks/proof/gate';
import { callTool } from '../../src/tools/dispatch';
import { Roots } from '../../src/tools/roots';
import { scratchFolder } from './scratch';

export const START = Date.parse('2026-03-01T09:00:00Z');

const GIT_CONFIG = {
  'user.name': 'Ada Lovelace',
  'user.email': 'ada@example.com',
  'commit.gpgsign': 'false',
  'core.autocrlf': 'false',
  'gc.auto': '0',
  'maintenance.auto': 'false',
  'core.fsync': 'none',
};

/** Quicker than starting git for each setting. A linked worktree has no config of its own, and needs none. */
function writeGitConfig(gitFolder, settings) {
  const file = path.join(gitFolder, 'config');
  const text = Object.entries(settings).map(([key, value]) => `[${key.replace('.', ']\n\t')} = ${value}\n`);
  if (existsSync(file) && !readFileSync(file, 'utf8').includes(text[0])) appendFileSync(file, text.join(''));
}

/** The text of a task file. `extra` is front matter lines. */
export function taskText(id, title, { status = 'todo', extra = '', body = '', criteria = [] } = {}) {
  const list = criteria.map((text, index) => `- [ ] #${index + 1} ${text}\n`).join('');
  return `---\nid: "${id}"\ntitle: ${title}\nstatus: ${status}\n${extra && `${extra}\n`}---\n${body}${list && `## Acceptance Criteria\n${list}`}`;
}

/** A project folder with a backlog, and ways to act on it as an agent and as a person. */
export class Project {
  now;

  /** Without `frozen`, the project runs on the real clock. */
  constructor(root = scratchFolder(), { frozen = false } = {}) {
    this.root = root;
    this.now = frozen ? START : undefined;
    this.store = new Store(root, { clock: () => this.now ?? Date.now() });
    this.roots = new Roots(() => [{ name: 'project', store: this.store }]);
    this.person = { store: this.store, actor: personNamed('Ada Lovelace') };
  }

  get folder() {
    return this.store.folder;
  }

  pass(minutes) {
    this.now += minutes * 60_000;
  }

  write(file, content) {
    mkdirSync(path.dirname(path.join(this.folder, file)), { recursive: true });
    writeFileSync(path.join(this.folder, file), content);
  }

  bytes(file) {
    return readFileSync(path.join(this.folder, file));
  }

  text(file) {
    return this.bytes(file).toString();
  }

  /** Every file outside the state folder, with its content. */
  files() {
    const entries = readdirSync(this.folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const files = entries.map((entry) =>
      path.relative(this.folder, path.join(entry.parentPath, entry.name)).replaceAll(path.sep, '/'),
    );
    return Object.fromEntries(
      files
        .filter((file) => !file.startsWith('.state/'))
        .sort()
        .map((file) => [file, this.text(file)]),
    );
  }

  async task(id) {
    return requireTask(await this.store.read(), id);
  }

  async proof(id) {
    return proofOf(await this.store.read(), await this.task(id));
  }

  /** The task's assurance, followed by the kinds of its doubts. */
  async grade(id) {
    const { assurance, doubts = [] } = (await this.ok('view', { id })).task;
    return [assurance, ...doubts.map(({ kind }) => kind)];
  }

  approve(...commands) {
    return approveCommands(this.person, { commands });
  }

  /** Writes files by their path from the project folder. `undefined` removes one. */
  change(files) {
    for (const [name, content] of Object.entries(files)) {
      const file = path.join(this.root, name);
      mkdirSync(path.dirname(file), { recursive: true });
      if (content === undefined) rmSync(file);
      else writeFileSync(file, content);
    }
  }

  /** Writes a Node program into the project, and returns the command that runs it in any shell. */
  script(name, source) {
    writeFileSync(path.join(this.root, `${name}.js`), `const fs = require('node:fs');\n${source}`);
    return `node ${name}.js`;
  }

  /** Whether a file is in the project folder. */
  has(file) {
    return existsSync(path.join(this.root, file));
  }

  /** The reply as an agent gets it. */
  async call(name, input = {}) {
    return JSON.parse(JSON.stringify(await callTool({ roots: this.roots, actor: agentNamed('copilot') }, name, input)));
  }

  async ok(name, input = {}) {
    const reply = await this.call(name, input);
    assert.equal(reply.ok, true, JSON.stringify(reply));
    return reply;
  }

  /** Asserts that the call is refused with this code, and changes no file. Returns the message. */
  async refused(code, name, input = {}) {
    const before = this.files();
    const reply = await this.call(name, input);
    assert.equal(reply.error?.code, code, JSON.stringify(reply));
    assert.deepEqual(this.files(), before);
    return reply.error.message;
  }

  /** Creates tasks, given as titles or as the tool takes them, and returns their ids. */
  async add(...tasks) {
    const reply = await this.ok('create', { tasks: tasks.map((task) => (typeof task === 'string' ? { title: task } : task)) });
    return reply.tasks.map(({ id }) => id);
  }

  /** Takes a task from claim to complete as an agent. */
  async finish(id) {
    const { task, claim } = await this.ok('claim', { id });
    for (const { number } of [...task.criteria, ...(task.definitionOfDone ?? [])])
      await this.ok('check', { id, claim, criterion: number, evidence: `saw ${number}` });
    return this.ok('complete', { id, claim, summary: 'Finished' });
  }

  git(...args) {
    return execFileSync('git', args, { cwd: this.root, encoding: 'utf8', stdio: 'pipe' });
  }

  configureGit() {
    writeGitConfig(path.join(this.root, '.git'), GIT_CONFIG);
    return this;
  }

  commitAll() {
    if (!existsSync(path.join(this.root, '.git'))) this.git('init', '-q', '-b', 'main');
    this.configureGit().git('add', '-A');
    this.git('commit', '-q', '--allow-empty', '-m', 'Tasks');
  }

  /** Pushes to a new bare repository as `origin`, and returns a second clone of it. */
  shareWithClone() {
    this.commitAll();
    this.remote = scratchFolder();
    this.git('init', '-q', '--bare', '-b', 'main', this.remote);
    writeGitConfig(this.remote, { ...GIT_CONFIG, 'receive.autogc': 'false' });
    this.git('remote', 'add', 'origin', this.remote);
    this.git('push', '-q', '-u', 'origin', 'main');
    const root = scratchFolder();
    this.git('clone', '-q', '-c', 'core.autocrlf=false', this.remote, root);
    return new Project(root, { frozen: this.now !== undefined }).configureGit();
  }

  addWorktree(branch) {
    const root = path.join(scratchFolder(), branch);
    this.git('worktree', 'add', '-q', '-b', branch, root);
    return new Project(root, { frozen: this.now !== undefined });
  }
}

/** A native backlog with these files, on a clock that moves only when told to. */
export function project(files = {}, { frozen = true } = {}) {
  const made = new Project(scratchFolder(), { frozen });
  mkdirSync(made.folder);
  for (const [file, content] of Object.entries({ 'settings.yml': '', ...files }))
    if (content !== undefined) made.write(file, content);
  return made;
}

/** The lines that an edit removed and added, ignoring order. */
export function lineDiff(before, after) {
  const added = after.split(/(?<=\n)/);
  const removed = before.split(/(?<=\n)/).filter((line) => {
    const index = added.indexOf(line);
    if (index !== -1) added.splice(index, 1);
    return index === -1;
  });
  return { removed, added };
}

/** An empty backlog in each dialect, by its name. */
export const DIALECTS = {
  native: () => project(),
  'go-backlog': () => project({ 'settings.yml': 'dialect: go-backlog\n' }),
  'backlog-md': () =>
    project({ 'settings.yml': undefined, 'config.yml': 'project_name: "x"\nstatuses: ["To Do", "In Progress", "Done"]\n' }),
};
