// Claims and completes tasks until all are done, recording each step in a file that all workers append to.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Project } from '../support/project';
import { until } from '../support/until';

async function work([root, agent, record, workers]) {
  const backlog = new Project(root);
  while (!existsSync(`${record}.stop`)) {
    const { ok, error, task, claim } = await backlog.call('claim', { agent });
    if (!ok) {
      if (error.code !== 'not_ready') throw new Error(error.message);
      // Across clones each try is a fetch under the lock, which holds up those who have work.
      await sleep(backlog.text('settings.yml').includes('remote:') ? 2000 : 250);
      continue;
    }
    appendFileSync(record, `start ${task.id} ${root}\n`);
    // No worker goes on before each has a task, so that every checkout takes part however quick the others are.
    await until(() => readFileSync(record, 'utf8').split('start ').length > Number(workers));
    await backlog.ok('check', { id: task.id, agent, claim, criterion: 1, evidence: 'Seen' });
    appendFileSync(record, `finish ${task.id}\n`);
    await backlog.ok('complete', { id: task.id, agent, claim, summary: 'Done' });
    appendFileSync(record, `done ${task.id}\n`);
  }
}

work(process.argv.slice(2));
