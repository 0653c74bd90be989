// Runs the five real coding agents on a scripted model. Arguments go to mocha.
import { installAgentClients } from './lib/agentClients.mjs';
import { runOffline } from './lib/offline.mjs';

installAgentClients();
runOffline('npx', ['mocha', '--timeout', '420000', '--slow', '60000', 'test/agents/*.test.ts', ...process.argv.slice(2)]);
