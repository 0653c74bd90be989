import { diffLines } from 'diff';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { FormatError } from '../../../src/format/formatError';
import { editTaskFile, readTaskFile } from '../../../src/format/taskFile';
import { BACKLOG_MD_PROJECTS, corpusCopy, GO_PROJECT } from '../../support/corpus';
import { Project } from '../../support/project';

const LABEL = /^(labels:.*|[ \t]*- extra)\r?\n$/;
const UPDATED = /^updated_(at|date): .*\r?\n$/;
const ACTIVITY = /^(\r?\n)*## Activity\r?\n\r?\n- \S+ \| Ada Lovelace \| labels: .*extra(\r?\n)*$/;

for (const name of [GO_PROJECT, ...BACKLOG_MD_PROJECTS]) {
  describe(`the real tasks of ${name}`, () => {
    it('are each a task, and a label edit changes only the label, the updated time and the activity', async function () {
      const backlog = new Project(corpusCopy(this, name));
      const before = backlog.files();
      const { graph, unreadable } = await backlog.store.read();
      const taskFiles = Object.keys(before).filter(
        (file) => /\.md$/.test(file) && !/(^|\/)readme\.md$|(docs|decisions|milestones)\//.test(file),
      );
      assert.deepEqual([graph.tasks.map(({ file }) => file).sort(), unreadable], [taskFiles, []]);

      await backlog.store.write(backlog.person.actor, (transaction) => {
        for (const task of graph.tasks) transaction.update(task, { fields: { labels: [...task.labels, 'extra'] } });
      });
      const after = backlog.files();
      assert.deepEqual(Object.keys(after), Object.keys(before));
      for (const file of Object.keys(before)) {
        // A last line without a newline has to gain one before anything can follow it.
        const changes = diffLines(before[file].replace(/(?<!\n)$/, '\n'), after[file].replace(/(?<!\n)$/, '\n')).filter(
          (change) => change.added || change.removed,
        );
        const others = changes.filter(
          ({ value }) => !value.split(/(?<=\n)/).every((line) => LABEL.test(line) || UPDATED.test(line)),
        );
        assert.equal(others.length, taskFiles.includes(file) ? 1 : 0, file);
        for (const { added, value } of others) assert.ok(added && ACTIVITY.test(value), `${file}: ${value}`);
        assert.equal(
          /\r\n/.test(after[file]) && !/[^\r]\n/.test(after[file]),
          /\r\n/.test(before[file]) && !/[^\r]\n/.test(before[file]),
          file,
        );
      }
    });

    it('can be mutated without crashing the parser or an edit', async function () {
      const backlog = new Project(corpusCopy(this, name));
      const { tasks } = (await backlog.store.read()).graph;
      const { dialect } = backlog.store;
      const insert = fc.oneof(
        fc.uint8Array({ maxLength: 4 }),
        fc
          .constantFrom('---\n', '\n## ', '```', ': ', '"', '[', '<!-- ', '&a ', '*a', '\r', '\t')
          .map((text) => Buffer.from(text)),
      );
      fc.assert(
        fc.property(
          fc.constantFrom(...tasks),
          fc.array(fc.tuple(fc.nat(), fc.nat(40), insert), { minLength: 1, maxLength: 4 }),
          ({ file }, cuts) => {
            let bytes = backlog.bytes(file);
            for (const [at, length, added] of cuts)
              bytes = Buffer.concat([bytes.subarray(0, at % bytes.length), added, bytes.subarray((at % bytes.length) + length)]);
            try {
              const task = readTaskFile(dialect, file, bytes);
              assert.equal(
                editTaskFile(dialect, file, bytes, { fields: { labels: ['x'] }, texts: { notes: 'n' } }).content.description,
                task.description,
              );
            } catch (error) {
              if (!(error instanceof FormatError)) throw error;
            }
          },
        ),
        { seed: Number(process.env.SEED ?? 5), numRuns: Number(process.env.RUNS ?? 200) },
      );
    });
  });
}
