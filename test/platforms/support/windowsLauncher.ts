// Run under Wine: writes the launchers beside the command line, and prints how a client would start them.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { launcherIn } from '../../../src/setup/launch';
import { launcherScripts } from '../../../src/setup/launcherScripts';

const [script, node] = process.argv.slice(2);
const folder = path.dirname(script);
for (const [name, text] of Object.entries(launcherScripts(script, { node }))) writeFileSync(path.join(folder, name), text);
console.log(JSON.stringify(launcherIn(folder)));
