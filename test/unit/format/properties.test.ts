import fc from 'fast-check';
import assert from 'node:assert/strict';
import { parse } from 'yaml';
import { cleanLine, cleanText } from '../../../src/basics/text';
import { detectDialect } from '../../../src/format/dialects/detect';
import { DIALECT_NAMES } from '../../../src/format/dialects/dialect';
import { FormatError } from '../../../src/format/formatError';
import { editTaskFile, newTaskFile, readTaskFile } from '../../../src/format/taskFile';
import { DEFAULT_SETTINGS, statusFor } from '../../../src/tasks/model/settings';
import { evidenceEntry } from '../../../src/tasks/proof/evidence';
import { latestRuns, runEntry } from '../../../src/tasks/proof/verifyRuns';
import { seeded } from '../../support/seeded';

const RUNS = seeded(400);

const fragment = fc.oneof(
  fc.constantFrom(
    ...[
      '\n',
      '\n',
      '\n\n',
      '\r\n',
      ' ',
      '    ',
      '\t',
      '\\',
      '"',
      "'",
      ': ',
      ' #',
      '@',
      '|',
      '>',
      '- ',
      '[',
      ']',
      '{',
      ',',
      '&a',
      '*a',
      '!',
      '%',
    ],
    ...[
      '---',
      '...',
      '```',
      '~~~',
      '````',
      '# ',
      '## Description',
      '## Acceptance Criteria',
      '## Activity',
      '## Tracking',
      '## Other',
      '## Notes',
      '## Comments',
      '## &#68;escription',
      '<!-- COMMENTS:BEGIN -->',
      '<!-- COMMENTS:END -->',
      '<!-- COMMENT:END -->',
      'author: x',
      '### Acceptance Criteria',
      '## Definition of Done',
      '- [ ] #1 x',
    ],
    ...[
      '<!-- AC:END -->',
      '<!-- SECTION:NOTES:BEGIN -->',
      '<!-- SECTION:DESCRIPTION:END -->',
      '<<<<<<< a',
      '>>>>>>> b',
      '[//]: # ()',
    ],
    ...[
      'true',
      'null',
      '~',
      '1.10',
      '0x1f',
      '2026-01-02',
      '#2 ',
      '$&',
      '\u2028',
      '\u00a0',
      '\ufeff',
      '\ue000',
      '\0',
      '- 2026-01-02T10:00:00Z | a | met: #1 x',
    ],
  ),
  fc.string({ maxLength: 5, unit: 'binary' }),
  fc.string({ maxLength: 5 }),
);
const messy = fc.array(fragment, { maxLength: 10 }).map((parts) => parts.join(''));
const text = messy.map(cleanText);
const line = messy.map(cleanLine).filter(Boolean);
const lines = fc.uniqueArray(line, { maxLength: 3 });
const entry = (happening) => ({ time: '2026-03-01T09:00:00Z', actor: { name: 'a b', kind: 'agent' }, ...happening });

const patches = (status) =>
  fc.record({
    fields: fc.record(
      {
        title: line,
        status,
        labels: lines,
        assignee: lines,
        files: lines,
        verify: lines,
      },
      { requiredKeys: [] },
    ),
    texts: fc.record({ description: text, plan: text, notes: text }, { requiredKeys: [] }),
    criteria: fc.record({ add: lines }),
    activity: fc.array(
      text.map((note) => entry({ kind: 'note', text: note })),
      { maxLength: 2 },
    ),
  });

for (const name of DIALECT_NAMES) {
  const dialect = detectDialect({ ...DEFAULT_SETTINGS, dialect: name }, { files: [] });
  const blank = () =>
    newTaskFile(dialect, `${dialect.settings.ids.prefix}10`, {
      fields: { title: 'A', status: statusFor(dialect.settings, 'todo') },
    });
  const FILE = blank().file;
  const patch = patches(fc.constantFrom(...dialect.settings.statuses.keys()));

  describe(`properties of the ${dialect.name} dialect`, () => {
    it('any text in any field reads back the same, and disturbs no other field', () => {
      fc.assert(
        fc.property(fc.array(patch, { minLength: 1, maxLength: 3 }), fc.boolean(), (sequence, crlf) => {
          let { bytes, content: expected } = blank();
          if (crlf) bytes = Buffer.from(bytes.toString().replaceAll('\n', '\r\n'));
          for (const each of sequence) {
            bytes = editTaskFile(dialect, FILE, bytes, each).bytes;
            const added = each.criteria.add.map((wording, index) => ({
              number: expected.criteria.length + index + 1,
              text: wording,
              checked: false,
              evidence: undefined,
            }));
            expected = {
              ...expected,
              ...each.fields,
              ...each.texts,
              criteria: [...expected.criteria, ...added],
              activity: [...expected.activity, ...each.activity],
            };
            // Comments and activity are two lists in the file, so entries of one minute may change places.
            const sorted = (task) => ({ ...task, activity: task.activity.toSorted((a, b) => (a.text < b.text ? -1 : 1)) });
            assert.deepEqual(sorted(readTaskFile(dialect, FILE, bytes)), sorted(expected));
          }
          assert.doesNotMatch(bytes.toString(), crlf ? /[^\r]\n/ : /\r/);
        }),
        RUNS,
      );
    });

    it('any evidence for any criterion reads back the same', () => {
      fc.assert(
        fc.property(line, text.filter(Boolean), (wording, evidence) => {
          const { bytes } = editTaskFile(dialect, FILE, blank().bytes, { criteria: { add: [wording, wording] } });
          const check = {
            criteria: { marks: new Map([[2, true]]) },
            evidence: [entry(evidenceEntry({ number: 2, text: wording }, true, evidence))],
          };
          const { criteria } = editTaskFile(dialect, FILE, bytes, check).content;
          assert.deepEqual(
            criteria.map((criterion) => criterion.evidence?.text),
            [undefined, evidence],
          );
        }),
        RUNS,
      );
    });

    it('any run of any command reads back the same', () => {
      const runs = fc.record({
        command: text.map((each) => each.trim()).filter(Boolean),
        result: fc.constantFrom('passed', 'failed', 'timed out'),
        exitCode: fc.option(fc.integer(), { nil: undefined }),
        seconds: fc.nat(99_999).map((tenths) => tenths / 10),
        commit: fc.constant('1a2b3c4d5e'),
        dirty: fc.boolean(),
      });
      fc.assert(
        fc.property(runs, (run) => {
          const recorded = { fields: { verify: [run.command] }, activity: [entry(runEntry(run))] };
          const { content } = editTaskFile(dialect, FILE, blank().bytes, recorded);
          assert.deepEqual(latestRuns(dialect, content)[0].run, { ...run, time: entry().time, by: 'a b' });
        }),
        RUNS,
      );
    });

    it('another YAML reader finds the same strings in the front matter', () => {
      fc.assert(
        fc.property(
          line,
          fc.uniqueArray(line, { minLength: 1, maxLength: 3 }),
          fc.constantFrom('1.1', '1.2'),
          (title, labels, version) => {
            const written = editTaskFile(dialect, FILE, blank().bytes, { fields: { title, labels } }).bytes.toString();
            const data = parse(written.slice(4, written.indexOf('\n---\n')), { version });
            assert.deepEqual([data.title, data.labels], [title, labels]);
          },
        ),
        RUNS,
      );
    });

    it('a mangled file is read or reported, and then edited correctly or refused', () => {
      let edits = 0;
      fc.assert(
        fc.property(patch, fc.array(fc.tuple(fc.nat(), fc.nat(12), messy), { minLength: 1, maxLength: 3 }), (first, cuts) => {
          let file = editTaskFile(dialect, FILE, blank().bytes, first).bytes.toString();
          for (const [at, length, insert] of cuts)
            file = file.slice(0, at % file.length) + insert + file.slice((at % file.length) + length);
          try {
            const before = readTaskFile(dialect, FILE, Buffer.from(file));
            const { bytes } = editTaskFile(dialect, FILE, Buffer.from(file), { fields: { labels: ['x'] } });
            assert.deepEqual(readTaskFile(dialect, FILE, bytes), { ...before, labels: ['x'] });
            edits++;
          } catch (error) {
            if (!(error instanceof FormatError)) throw error;
          }
        }),
        RUNS,
      );
      assert.ok(edits > RUNS.numRuns / 3, `only ${edits} files could be edited`);
    });
  });
}
