import { installDependencies } from './lib/dependencies.mjs';
import { runInLanes } from './lib/lanes.mjs';

// code-server does not run on Windows, so there the host suite runs in desktop VS Code and the browser tests do not run.
const editorTests = process.platform === 'win32' ? 'test:desktop' : 'test:editor';

installDependencies();
await runInLanes(
  process.argv.includes('--quick')
    ? ['test:unit -- --parallel --jobs 2 --reporter dot', 'types']
    : [editorTests, 'types', 'test:processes', 'lint', 'test:unit'],
);
