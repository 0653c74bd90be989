import assert from 'node:assert/strict';
import fc from 'fast-check';
import { versionsIn, withMarkers } from '../../../src/format/merge/markers';
import { mergeTask } from '../../../src/format/merge/mergeTask';
import { readTaskFile } from '../../../src/format/taskFile';
import { DIALECTS } from '../../support/project';
import { assertMerged, divergingEdits, makeEdits, startingTask } from '../../support/diverging';
import { seeded } from '../../support/seeded';

describe('merging a task', () => {
  for (const [name, make] of Object.entries(DIALECTS))
    it(`loses nothing and brings nothing back, either way, in ${name}`, () =>
      fc.assert(
        fc.asyncProperty(divergingEdits, async (edits) => {
          const clones = [make(), make()];
          const { file } = await startingTask(clones[0]);
          const base = clones[0].bytes(file);
          clones[1].write(file, base);
          const read = (bytes) => readTaskFile(clones[0].store.dialect, file, bytes);
          const sides = [await makeEdits(clones[0], edits[0], 'a'), await makeEdits(clones[1], edits[1], 'b')];
          for (const [ours, theirs] of [sides, sides.toReversed()]) {
            const merge = (side) => mergeTask(clones[0].store.dialect, file, { base, ours, theirs }, side);
            const { bytes, clashes } = merge('ours');
            assertMerged({ base, ours, theirs, merged: bytes }, read, clashes.length > 0);
            if (clashes.length === 0) continue;
            const marked = versionsIn(withMarkers({ ours: bytes, theirs: merge('theirs').bytes }));
            assert.deepEqual([marked.ours, marked.theirs], [bytes, merge('theirs').bytes]);
            assertMerged({ base, ours: theirs, theirs: ours, merged: marked.theirs }, read, true);
          }
        }),
        seeded(20),
      ));

  async function merged(base, ours, theirs, dialect = 'native') {
    const { store } = DIALECTS[dialect]();
    await store.read();
    const [first, second, third] = [base, ours, theirs].map((text) => (text === undefined ? text : Buffer.from(text)));
    const { bytes, clashes } = mergeTask(store.dialect, 'tasks/T01-a.md', { base: first, ours: second, theirs: third });
    return clashes.length > 0 ? clashes.map(({ part }) => part) : bytes.toString();
  }
  const BASE =
    '---\nid: "01"\n# why\ntitle: A\nrefs:\n  - a\n  - b\nowner: x\n---\n## Acceptance Criteria\n- [ ] #1 One\n- [ ] #2 Two\n\n## Mine\n\nfirst\nsecond\n';
  const both = (ours, theirs) => merged(BASE, BASE.replace(...ours), BASE.replace(...theirs));

  it('keeps comments, line ends, and keys and sections of which it knows nothing', async () => {
    const ours = BASE.replace('  - a\n', '').replace('first', 'First').replace('x', '"x"');
    const theirs = BASE.replace('  - b\n', '  - b\n  - c\n').replace('second', 'Second').replace('x', 'y');
    const wanted = BASE.replace('  - a\n  - b\n', '  - b\n  - c\n').replace('first\nsecond', 'First\nSecond').replace('x', 'y');
    const crlf = (text) => text.replaceAll('\n', '\r\n');
    assert.equal(await merged(BASE, crlf(ours), theirs), crlf(wanted));
  });

  it('finds a clash where one thing was changed both ways by hand', async () => {
    assert.deepEqual(await both(['x', 'y'], ['x', 'z']), ['owner']);
    assert.deepEqual(await both(['owner: x\n', ''], ['x', 'z']), ['owner']);
    assert.deepEqual(await both(['One', 'Uno'], ['One', 'Eins']), ['a criterion']);
    assert.deepEqual(await both(['- [ ] #1 One\n', ''], ['One', 'Eins']), ['a criterion']);
    assert.deepEqual(await both(['first', 'a'], ['first', 'b']), ['Mine']);
  });

  it('does not pass a tick on to a new wording', async () => {
    assert.equal(await both(['[ ] #1', '[x] #1'], ['One', 'Eins']), BASE.replace('One', 'Eins'));
  });

  it('does not guess at a list without a base', async () => {
    const labelled = (labels) => `---\nid: "01"\nlabels: [${labels}]\n---\n`;
    assert.deepEqual(await merged(undefined, labelled('a'), labelled('a, b')), ['labels']);
  });
});
