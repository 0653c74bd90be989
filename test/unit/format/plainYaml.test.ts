import fc from 'fast-check';
import assert from 'node:assert/strict';
import { readPlainYaml } from '../../../src/format/yaml/plain';
import { parseYaml } from '../../../src/format/yaml/read';
import { seeded } from '../../support/seeded';

const SIGNS = [...'\'"[]{},:#-?&*!|>%@`~\\. \t\u00a0\u0085\u2028\ufeffé日', ': ', ' #', ', ', '---', 'null', '<<'];
const word = fc
  .array(fc.oneof({ weight: 5, arbitrary: fc.constantFrom('a', 'B1', 'x y') }, fc.constantFrom(...SIGNS)), { maxLength: 4 })
  .map((parts) => parts.join(''));
const scalar = fc.oneof(
  word,
  word.map((each) => `'${each}'`),
  word.map((each) => `"${each}"`),
);
const key = fc.constantFrom('id', 'title', 'labels', 'due-date', 'a_b', 'constructor', 'x', 'y');
const items = fc.array(scalar, { maxLength: 3 });
const entry = fc.oneof(
  fc.tuple(key, scalar).map(([name, value]) => `${name}: ${value}\n`),
  fc.tuple(key, items).map(([name, values]) => `${name}: [${values.join(', ')}]\n`),
  fc
    .tuple(key, fc.array(fc.tuple(fc.constantFrom('', '  ', '  ', '  '), scalar), { maxLength: 3 }))
    .map(([name, values]) => `${name}:\n${values.map(([space, value]) => `${space}- ${value}\n`).join('')}`),
);

describe('the short cut for plain YAML', () => {
  it('reads what the parser reads, or declines', () => {
    let taken = 0;
    const sameAsParser = (entries) => {
      const plain = readPlainYaml(entries.join(''));
      if (!plain) return;
      taken++;
      assert.deepEqual(plain, parseYaml(entries.join('')));
    };
    fc.assert(fc.property(fc.array(entry, { minLength: 1, maxLength: 3 }), sameAsParser), seeded(6000));
    assert.ok(taken > 600, `only ${taken} cases took the short cut`);
  });
});
