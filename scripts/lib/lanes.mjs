import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { projectRoot } from './run.mjs';

const secondsSince = (start) => Math.round((Date.now() - start) / 1000);

/** Runs an npm script, and prints each line as it comes, under the script's name. */
async function runScript(script) {
  const started = Date.now();
  const label = `[${script.split(' ')[0].replace('test:', '')}]`;
  const child = spawn(`npm run --silent ${script}`, { cwd: projectRoot, shell: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const lines = [];
  for (const input of [child.stdout, child.stderr])
    createInterface({ input }).on('line', (line) => {
      lines.push(line);
      if (line.trim() !== '') console.log(label, line);
    });
  const [code] = await once(child, 'close');
  const verdict = `${script} ${code === 0 ? 'passed' : 'FAILED'} in ${secondsSince(started)} s`;
  console.log(verdict);
  return { passed: code === 0, verdict, lines };
}

/** Runs npm scripts two at a time, in the given order, and sets the exit code. */
export async function runInLanes(scripts) {
  const started = Date.now();
  const queue = [...scripts];
  const results = [];
  const lane = async () => {
    while (queue.length > 0) results.push(await runScript(queue.shift()));
  };
  await Promise.all([lane(), lane()]);
  // A CI service may keep only the end of a log, so failures are printed again there.
  const failed = results.filter(({ passed }) => !passed);
  for (const { lines } of failed) {
    const epilogue = lines.findIndex((line) => /^ +\d+ failing$/.test(line));
    console.log(`\n${lines.slice(Math.max(0, epilogue)).join('\n')}`);
  }
  console.log(`\n${results.map(({ verdict }) => verdict).join('\n')}\nIn all: ${secondsSince(started)} s`);
  if (failed.length > 0) process.exitCode = 1;
}
