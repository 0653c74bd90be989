import { spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, copyFileSync, cpSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { installed } from '../../../scripts/lib/platforms.mjs';
import { findOnPath } from '../../../scripts/lib/run.mjs';
import { bundled, CLI } from '../../support/processes';
import { Project } from '../../support/project';
import { scratchFolder } from '../../support/scratch';

export const NODE = 'C:\\Program Files\\nodejs\\node.exe';
export const SCRIPT = 'C:\\My Tools é\\program.js';

/** A Windows of its own, with Node on PATH and our command line in a folder with a space and an accent. */
export class Wine {
  static get isAvailable() {
    return Boolean(findOnPath('wine') && installed('windowsNode') && installed('windowsShell'));
  }

  constructor() {
    const home = scratchFolder();
    this.drive = path.join(home, 'prefix', 'drive_c');
    this.env = {
      ...{ PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8', WINEPREFIX: path.dirname(this.drive) },
      ...{ WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=', WINEPATH: path.win32.dirname(NODE) },
    };
    for (const args of [
      ['wineboot', '-i'],
      ['winecfg', '-v', 'win10'],
    ])
      spawnSync('wine', args, { env: this.env, stdio: 'ignore' });
    mkdirSync(path.dirname(this.local(NODE)));
    copyFileSync(installed('windowsNode'), this.local(NODE));
    cpSync(path.dirname(bundled(CLI)), path.dirname(this.local(SCRIPT)), { recursive: true });
  }

  local(windowsPath) {
    return path.join(this.drive, windowsPath.slice(3).replaceAll('\\', '/'));
  }

  /** The folder of a real `sh.exe`, to put on PATH. */
  get shellFolder() {
    return `Z:${path.dirname(installed('windowsShell')).replaceAll('/', '\\')}`;
  }

  project() {
    const root = path.join(this.drive, `My Proj é ${randomUUID().slice(0, 4)}`);
    mkdirSync(path.join(root, '.backlog'), { recursive: true });
    const backlog = new Project(root);
    backlog.write('settings.yml', '');
    return backlog;
  }

  /** Output goes through a file, because Node under Wine cannot write to a Unix pipe. */
  async node({ root }, args, { morePath } = {}) {
    const file = path.join(scratchFolder(), 'output');
    const output = openSync(file, 'w');
    const env = { ...this.env, WINEPATH: [this.env.WINEPATH, morePath].filter(Boolean).join(';') };
    const [code] = await once(spawn('wine', [NODE, ...args], { cwd: root, env, stdio: ['ignore', output, output] }), 'exit');
    closeSync(output);
    return { code, output: readFileSync(file, 'utf8') };
  }

  cli(backlog, ...args) {
    const options = typeof args.at(-1) === 'object' ? args.pop() : {};
    return this.node(backlog, [SCRIPT, ...args], options);
  }

  /** Runs a program that has `fs`, `spawn` and `spawnSync`, the path of our `SCRIPT`, and `until`. */
  script(backlog, source) {
    const name = `${randomUUID()}.js`;
    const preamble = `const fs = require('fs'), { spawn, spawnSync } = require('child_process'), SCRIPT = ${JSON.stringify(SCRIPT)};
      const until = async (test) => { while (!test()) await new Promise((resolve) => setTimeout(resolve, 50)); };`;
    writeFileSync(path.join(backlog.root, name), `${preamble}\n(async () => {\n${source}\n})();`);
    return this.node(backlog, [name]);
  }

  /** Ends the programs of this Windows, and no others. */
  stop() {
    spawnSync('wineserver', ['-k'], { env: this.env });
  }
}
