import assert from 'node:assert/strict';
import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { prepareHostSuite } from '../../scripts/lib/hostSuite.mjs';
import { packageExtension } from '../../scripts/lib/vsix.mjs';
import { project, taskText } from '../support/project';
import { scratchFolder } from '../support/scratch';
import { until } from '../support/until';
import { Editor, VSIX } from './support/editor';

const ROOT = path.resolve(__dirname, '../..');

describe('the package', () => {
  it('stays under 3 MB', () => assert.ok(statSync(VSIX).size < 3_000_000));
});

describe('the host suite', () => {
  it('passes inside the extension host', async () => {
    const folder = scratchFolder();
    const { suite, workspace } = prepareHostSuite(folder);
    const [runner, resultsFile] = [path.join(folder, 'runner.vsix'), path.join(folder, 'results.json')];
    await packageExtension(path.join(ROOT, 'test/host/runner'), runner);
    const editor = await Editor.start({ packages: [VSIX, runner], env: { HOST_SUITE: suite, HOST_RESULTS: resultsFile } });
    await editor.open(workspace);
    const results = await until(() => JSON.parse(readFileSync(resultsFile, 'utf8')), 200_000);
    for (const { title, error } of results) console.log(`      ${error ? '✖' : '✔'} ${title}${error ? `\n${error}` : ''}`);
    assert.deepEqual(
      results.filter(({ error }) => error),
      [],
    );
    assert.notEqual(results.length, 0);
  });
});

describe('in Restricted Mode, in an editor without vscode.lm', () => {
  it('everything but the tools and verify commands works', async () => {
    const folder = scratchFolder();
    for (const name of ['dist', 'media', 'plugin', '.vscodeignore', 'package.json'])
      cpSync(path.join(ROOT, name), path.join(folder, name), { recursive: true });
    const bundle = path.join(folder, 'dist', 'extension.js');
    writeFileSync(bundle, `"use strict";delete require('vscode').lm;${readFileSync(bundle, 'utf8')}`);
    await packageExtension(folder, path.join(folder, 'without-lm.vsix'));

    const backlog = project({ 'T01-a.md': taskText('01', 'Paint') }, { frozen: false });
    const verify = backlog.script('check', "fs.writeFileSync('ran', '')");
    backlog.write('settings.yml', `verify: ${verify}`);
    await backlog.approve(verify);
    const editor = await Editor.start({
      packages: [path.join(folder, 'without-lm.vsix')],
      trust: false,
      settings: { 'security.workspace.trust.startupPrompt': 'never' },
    });
    const window = await (await editor.open(backlog.root)).showBacklog();
    await window.page.locator('.statusbar-item', { hasText: 'Restricted Mode' }).waitFor();
    await window.inline(window.row('T01'), 'Claim Task');
    await window.expectRows(['T01 Paint | Ada']);
    assert.equal((await backlog.task('1')).state, 'in-progress');
    await window.inline(window.row('T01'), 'Complete');
    await window.expectText(window.dialog, /Verify commands are not run in Restricted Mode/);
    assert.equal(backlog.has('ran'), false);
  });
});
