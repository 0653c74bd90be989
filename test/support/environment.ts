// Mocha loads this first, so that the tests do the same from any shell.
for (const name of Object.keys(process.env)) if (name.startsWith('BACKLOG_')) delete process.env[name];
