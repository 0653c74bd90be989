import { pathToFileURL } from 'node:url';
import { checkout, shell, tryOut } from '../support/installing';
import { scratchFolder } from '../support/scratch';

describe('the command line, outside the checkout', () => {
  it('installs from a git URL', () => {
    const source = checkout();
    source.commitAll();
    const prefix = scratchFolder();
    shell(prefix, `npm install --global --prefer-offline --no-audit --prefix "${prefix}" "git+${pathToFileURL(source.root)}"`);
    tryOut(prefix);
  });
});
