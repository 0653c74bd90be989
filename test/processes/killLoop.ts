import fc from 'fast-check';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { start } from '../support/processes';
import { project, taskText } from '../support/project';

const BATCH = 5;

async function checkWhole(backlog, acknowledged) {
  const { graph, unreadable, claims } = await backlog.store.read();
  const [shared, ...made] = graph.tasks;
  const sizes = new Map();
  for (const { title } of made) sizes.set(title, (sizes.get(title) ?? 0) + 1);
  assert.deepEqual(unreadable, []);
  assert.deepEqual(
    [...sizes].filter(([, size]) => size !== BATCH),
    [],
  );
  assert.equal(new Set(made.map(({ id }) => id)).size, made.length);
  assert.deepEqual(
    made.filter(({ state }) => state === 'in-progress').map(({ id }) => id),
    [...claims.keys()],
  );
  const present = {
    batch: (title) => sizes.has(title),
    claim: (id) => claims.has(id),
    note: (text) => shared.notes.split('\n\n').includes(text),
  };
  for (const [kind, value] of acknowledged) assert.ok(present[kind](value), `${kind} ${value}`);
}

/** Kills a writer at random moments. `kills` is a multiple of 20. */
export async function killLoop(kills) {
  const moments = fc.sample(fc.noBias(fc.integer({ min: 0, max: 30_000 })), { seed: 11, numRuns: kills });
  const left = { journal: 0, lock: 0 };
  let backlog;
  let acknowledged;
  // One that ends by itself leaves compiled code for the others.
  await start('test/processes/endlessWriter.ts', [project({ 'T01-a.md': taskText('01', 'Shared') }).root, 'w', '1', '1']).ended;
  for (const [round, microseconds] of moments.entries()) {
    if (round % 20 === 0) [backlog, acknowledged] = [project({ 'T01-a.md': taskText('01', 'Shared') }, { frozen: false }), []];
    const writer = start('test/processes/endlessWriter.ts', [backlog.root, `w${round}`, String(BATCH)]);
    const failed = writer.ended.then(({ stderr }) => assert.equal(stderr, ''));
    await Promise.race([once(writer.child.stdout, 'data'), failed]);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, microseconds / 1000);
    // Some kills wait for the short stretch in which files are being renamed, so that it is hit on any machine.
    const journal = path.join(backlog.store.stateFolder, 'journal.json');
    for (const deadline = Date.now() + 30_000; round % 5 === 0 && !existsSync(journal);) assert.ok(Date.now() < deadline);
    writer.child.kill('SIGKILL');
    await failed;
    acknowledged.push(
      ...writer.output.stdout
        .split('\n')
        .filter(Boolean)
        .map((line) => line.split(' ')),
    );
    left.journal += Number(existsSync(journal));
    left.lock += Number(existsSync(path.join(backlog.store.stateFolder, 'lock')));

    // In turn, a reader or the next writer is the first to meet what was left.
    if (round % 2) await checkWhole(backlog, acknowledged);
    if (round % 20 === 19) {
      await backlog.ok('edit', { id: 'T01', addLabels: ['after'] });
      assert.deepEqual(
        Object.keys(backlog.files()).filter((file) => file.endsWith('.tmp')),
        [],
      );
    }
  }
  console.log(`      ${left.lock} kills left a lock, and ${left.journal} a journal`);
  assert.ok(left.journal > 0 && left.lock > 0);
}
