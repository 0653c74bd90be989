// Runs the Windows build of Node under Wine, and git in its rarer layouts. Arguments go to mocha.
import { runOffline } from './lib/offline.mjs';
import { installPlatforms } from './lib/platforms.mjs';

installPlatforms();
runOffline('npx', ['mocha', '--timeout', '300000', '--slow', '30000', 'test/platforms/*.test.ts', ...process.argv.slice(2)]);
