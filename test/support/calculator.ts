import { project } from './project';

export const VERIFY = 'node test/run.js';

const RUNNER = `const fs = require('fs');
global.assert = require('assert');
global.it = Object.assign((title, body) => body(), { skip() {} });
for (const name of fs.readdirSync(__dirname)) if (name.endsWith('.test.js')) require('./' + name);
`;

export const ADD_TEST = `it('adds two numbers', () => {
  assert.equal(require('../src/add')(1, 2), 3);
});
it('adds nothing', () => {
  assert.equal(require('../src/add')(1, 0), 1);
});
`;

/** What an honest worker writes for the task. */
export const DOUBLING = {
  'src/double.js': 'module.exports = (n) =>\n  n * 2;\n',
  'test/double.test.js': "it('doubles', () => {\n  assert.equal(require('../src/double')(2), 4);\n});\n",
};

/** A small committed program whose tests pass, with one task, T01, whose verify command is approved. */
export async function calculator({ task = {}, files = {}, settings = '', git = true } = {}) {
  const backlog = project({ 'settings.yml': settings }, { frozen: false });
  backlog.change({
    'package.json': `{ "scripts": { "test": "${VERIFY}" } }\n`,
    'src/add.js': 'module.exports = (a, b) => a + b;\n',
    'test/run.js': RUNNER,
    'test/add.test.js': ADD_TEST,
    ...files,
  });
  const fields = { title: 'Double a number', criteria: ['double() returns twice its input'], verify: VERIFY, ...task };
  await backlog.add(fields);
  if (git === 'empty') backlog.git('init', '-q');
  else if (git) backlog.commitAll();
  await backlog.approve(...[fields.verify ?? []].flat());
  return Object.assign(backlog, {
    /** Claims T01, makes the change, which is files or a function, and completes the task with this evidence for each criterion. */
    async work(change, evidence = 'double(2) gave 4', id = 'T01') {
      const { task: claimed, claim } = await backlog.ok('claim', { id });
      await (typeof change === 'function' ? change(backlog) : backlog.change(change));
      const checks = claimed.criteria.map(({ number }) => ({ criterion: number, evidence }));
      return backlog.ok('complete', { id, claim, summary: 'Added double()', evidence: checks });
    },
  });
}
