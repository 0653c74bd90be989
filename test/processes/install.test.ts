import { readdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { checkout, ROOT, shell, tryOut } from '../support/installing';
import { scratchFolder } from '../support/scratch';

describe('the command line, outside the checkout', () => {
  it('installs from npm pack, with no dependencies, and then sets up an entry that can be shared', () => {
    const prefix = scratchFolder();
    const { root } = checkout();
    symlinkSync(path.join(ROOT, 'node_modules'), path.join(root, 'node_modules'), 'junction');
    shell(root, `npm pack --pack-destination "${prefix}"`);
    shell(prefix, `npm install --global --offline --prefix "${prefix}" ./${readdirSync(prefix)[0]}`);
    tryOut(prefix);
  });
});
