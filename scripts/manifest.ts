// Writes the tool definitions of src/tools into package.json, and the workflow into the chat instructions and the plugin.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pluginFiles } from '../src/setup/plugin';
import { chatInstructions, languageModelTools } from '../src/tools/manifest';

const file = path.join(__dirname, '..', 'package.json');
const manifest = JSON.parse(readFileSync(file, 'utf8'));
manifest.contributes.languageModelTools = languageModelTools();
writeFileSync(file, `${JSON.stringify(manifest, undefined, 2)}\n`);
writeFileSync(path.join(__dirname, '..', manifest.contributes.chatInstructions[0].path), chatInstructions());
for (const [name, text] of Object.entries(pluginFiles(manifest.version, manifest.description))) {
  const target = path.join(__dirname, '..', 'plugin', name);
  mkdirSync(path.dirname(target), { recursive: true });
  writeFileSync(target, text);
}
