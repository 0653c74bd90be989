import Mocha from 'mocha';
import { readdirSync } from 'node:fs';
import path from 'node:path';

export function runSuite() {
  const mocha = new Mocha({ timeout: 60_000 });
  for (const file of readdirSync(__dirname).filter((name) => name.endsWith('.test.js')))
    mocha.addFile(path.join(__dirname, file));
  const results = [];
  const events = ['uncaughtException', 'unhandledRejection'];
  const hostListeners = events.flatMap((event) => process.listeners(event));
  return new Promise((resolve) => {
    mocha
      .run(() => resolve(results))
      .on('pass', (test) => results.push({ title: test.fullTitle() }))
      .on('fail', (test, error) => results.push({ title: test.fullTitle(), error: `${error.message}\n${error.stack}` }));
    // Other extensions share this process, and mocha would blame their stray errors on whichever test is running.
    for (const event of events) {
      for (const listener of process.listeners(event)) if (!hostListeners.includes(listener)) process.off(event, listener);
    }
  });
}

/** The entry point for `--extensionTestsPath`. */
export async function run() {
  const results = await runSuite();
  const failures = results.filter(({ error }) => error);
  if (failures.length > 0 || results.length === 0) throw new Error(`${failures.length} of ${results.length} host tests failed.`);
}
