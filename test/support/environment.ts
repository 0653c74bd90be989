// Mocha loads this first, so that the tests do the same from any shell, a coding agent's included.
import { AGENT_VARIABLES } from '../../src/setup/agentShell';

for (const name of Object.keys(process.env))
  if (name.startsWith('BACKLOG_') || AGENT_VARIABLES.includes(name)) delete process.env[name];

// A date without a time is the local day.
process.env.TZ = 'UTC';
