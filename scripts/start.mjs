// Opens the packaged extension on a scratch copy of the sample project, in a profile of its own.
import { randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installCodeServer, installExtensions, serve } from './lib/codeServer.mjs';
import { installDependencies } from './lib/dependencies.mjs';
import { findDesktopEditor } from './lib/desktopEditor.mjs';
import { projectRoot, run } from './lib/run.mjs';

installDependencies();
run('npm', ['run', 'package']);

const vsix = path.join(projectRoot, 'dotbacklog.vsix');
const scratch = mkdtempSync(path.join(os.tmpdir(), 'dotbacklog-'));
const project = path.join(scratch, 'shortlink');
const profile = path.join(scratch, 'profile');
const { writeSample } = (await import('tsx/cjs/api')).require('../src/setup/sample/writeSample.ts', import.meta.url);
await writeSample(path.join(projectRoot, 'media', 'sample'), project);
mkdirSync(path.join(profile, 'data', 'User'), { recursive: true });
writeFileSync(path.join(profile, 'data', 'User', 'settings.json'), '{ "workbench.startupEditor": "none" }\n');

const code = findDesktopEditor();
if (code) {
  const flags = ['--user-data-dir', path.join(profile, 'data'), '--extensions-dir', path.join(profile, 'extensions')];
  run(code, [...flags, '--install-extension', vsix]);
  run(code, [...flags, '--disable-workspace-trust', '--new-window', project]);
  console.log(`\nOpened ${project}. Choose Backlog in the activity bar.`);
} else {
  installCodeServer();
  installExtensions(profile, [vsix]);
  const password = randomBytes(12).toString('base64url');
  const server = await serve(profile, {
    flags: ['--auth', 'password', '--disable-workspace-trust', project],
    env: { PASSWORD: password, HASHED_PASSWORD: '' },
  });
  console.log(
    `\nAddress:  ${server.origin}/?folder=${encodeURIComponent(project)}\nPassword: ${password}\n\nChoose Backlog in the activity bar. Ctrl+C stops the editor.`,
  );
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => server.stop());
  await server.closed;
}
