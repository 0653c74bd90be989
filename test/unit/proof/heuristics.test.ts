import fc from 'fast-check';
import assert from 'node:assert/strict';
import { isApproved } from '../../../src/tasks/proof/approvedCommands';
import { citationsIn } from '../../../src/tasks/proof/citations';
import { thinnessOf } from '../../../src/tasks/proof/thinEvidence';
import { weakenedTests } from '../../../src/tasks/proof/weakenedTests';
import { seeded } from '../../support/seeded';

describe('thin evidence', () => {
  for (const evidence of [
    'Done.',
    'Task completed successfully',
    'It should work now',
    'OK',
    'lgtm',
    '...',
    'criterion 2 met',
    'Listo',
    'Готово',
    '完了しました',
    'The page loads',
    'page loaded, verified',
  ])
    it(`is "${evidence}"`, () => assert.ok(thinnessOf('The page loads', evidence)));
  for (const evidence of [
    '200',
    '✓ the page loads',
    'tests pass',
    '12/12',
    'no errors',
    'The page loads in 80 ms',
    '页面在浏览器中打开',
    'index.html',
    'page 2',
  ])
    it(`is not "${evidence}"`, () => assert.equal(thinnessOf('The page loads', evidence), undefined));

  it('is any criterion said again', () =>
    fc.assert(
      fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), (text) => void assert.ok(thinnessOf(text, `Done: ${text}`))),
      seeded(300),
    ));
});

describe('citations', () => {
  const cited = (text) => citationsIn(text).map(({ path, line, lastLine }) => [path, line, lastLine].filter(Boolean).join(' '));
  for (const [text, expected] of Object.entries({
    'in `src/a.ts:12`, and (./lib/b.py:3:9).': ['src/a.ts 12', 'lib/b.py 3'],
    '[it](src/a.tsx#L4-L9)': ['src/a.tsx 4 9'],
    'src/a.rs line 7': ['src/a.rs 7'],
    'pytest tests/test_a.py::test_b': ['tests/test_a.py'],
    'see auth.ts': ['auth.ts'],
    'src/a.ts (lines 4-9)': ['src/a.ts 4 9'],
    'C:\\work\\a.cs(12)': ['C:/work/a.cs 12'],
    'src/**/*.ts, ${dir}/a.js, <root>/b.js and pages/[id].tsx': [],
    'Node.js:20, example.com:443, 1.2.3, and/or, console.log(x), application/json, github.com/a/b/c.js': [],
    'removed src/old.js': [],
    'No docs/a.md here; listening on api.example.sh:443': [],
    'src/a.json.bak and src/a.tsx_old': [],
  }))
    it(text, () => assert.deepEqual(cited(text), expected));

  it('are parts of any text', () =>
    fc.assert(
      fc.property(
        fc.array(fc.constantFrom('a', '/', '\\', '.', 'js', ':', '1', ' ', '-', '#L', '語'), { maxLength: 30 }),
        (parts) => {
          for (const { text } of citationsIn(parts.join(''))) assert.ok(parts.join('').includes(text));
        },
      ),
      seeded(500),
    ));
});

describe('weakened tests', () => {
  const judge = (file, before, after) => weakenedTests([{ file, before, after }]).join();
  const PYTHON = 'def test_a():\n    assert f(1)\n\ndef test_b():\n    assert f(2)\n';
  const GO = 'func TestA(t *testing.T) {\n\tcheck(t)\n}\n';
  const JS = "test('one', () => {\n  expect(f(1)).toBe(1);\n});\ntest('two', () => {\n  expect(f(2)).toBe(2);\n});\n";
  const SCRIPT = "const assert = require('assert');\nassert.ok(f(1));\nassert.ok(f(2));\n";
  for (const [name, file, before, after, expected] of [
    ['a removed Python test', 'test_a.py', PYTHON, PYTHON.split('\n\n')[0], /deletes 1 test in/],
    ['a skipped Python test', 'test_a.py', PYTHON, `@pytest.mark.skip\n${PYTHON}`, /skips/],
    ['a Python test for one system', 'test_a.py', PYTHON, `@pytest.mark.skipif(WINDOWS)\n${PYTHON}`, /^$/],
    ['a skipped Go test', 'a_test.go', GO, GO.replace('\tcheck', '\tt.Skip("later")\n\tcheck'), /skips/],
    ['a Go test under a condition', 'a_test.go', GO, GO.replace('\tcheck', '\tif short {\nt.Skip("slow")\n}\n\tcheck'), /^$/],
    ['an ignored Rust test', 'src/lib.rs', '#[test]\nfn a() {}\n', '#[test]\n#[ignore]\nfn a() {}\n', /skips/],
    ['Rust code that asserts less', 'src/lib.rs', 'assert!(a);\nassert!(b);\n', 'assert!(a);\n', /^$/],
    ['a disabled Java test', 'ATest.java', '@Test\nvoid a() {}\n', '@Disabled\n@Test\nvoid a() {}\n', /skips/],
    ['only one test', 'a.spec.js', JS, JS.replace('test(', 'test.only('), /skips/],
    ["Node's skip option", 'a.spec.js', JS, JS.replace("'one',", "'one', { skip: true },"), /skips/],
    ['an early return', 'a.spec.js', JS, JS.replace('{\n', '{\n  return;\n'), /skips/],
    ['tests that no longer assert', 'a.spec.js', JS, JS.replace(/ +expect.*\n/g, ''), /deletes 2 tests/],
    ['a removed assertion of a plain script', 'test.js', SCRIPT, SCRIPT.replace('assert.ok(f(2));\n', ''), /deletes 1 test/],
    ['a corrected assertion', 'test.js', SCRIPT, SCRIPT.replace('f(2)', 'f(3)'), /^$/],
    ['a script that becomes tests', 'test.js', SCRIPT, JS, /^$/],
    ['tests that become a table', 'a.spec.js', JS, "test.each([1, 2])('%d', (n) => {\n  expect(f(n)).toBe(n);\n});\n", /^$/],
    ['other line ends and quotes', 'a.spec.js', JS, JS.replaceAll('\n', '\r\n').replaceAll("'", '"'), /^$/],
    ['a test that runs again', 'a.spec.js', JS.replace('test(', 'test.skip('), JS, /^$/],
    [
      'a test that gives way to another',
      'a.spec.js',
      JS,
      JS.replace(/'two'[^]*/, "'new', () => {\n  expect(g(5)).toBe(7);\n});\n"),
      /deletes 1 test/,
    ],
    ['a test in a block comment', 'a.spec.js', JS, `${JS.replace("test('two'", "/*\ntest('two'")}*/\n`, /deletes 1 test/],
    ['an assertion in a comment', 'a.spec.js', JS, JS.replace('expect', '// expect'), /deletes 1 test/],
    ['a test that is to do', 'a.spec.js', JS, JS.replace('test(', 'test.todo('), /deletes 1 test/],
    ['new titles', 'a.spec.js', JS, JS.replace('one', 'takes 1').replace('two', 'takes 2'), /^$/],
    ['a renamed function', 'a.spec.js', JS, JS.replaceAll('f(', 'g(').replace('one', 'g one'), /^$/],
    ['assertions through a helper', 'a.spec.js', JS, JS.replaceAll('expect(', 'same(').replaceAll(').toBe(', ', '), /^$/],
    ['a deleted helper', 'test/helper.js', 'exports.same = (a, b) => {\n  assert.equal(a, b);\n};\n', '', /^$/],
    ['a deleted fixture', 'test/fixtures/a.js', 'module.exports = 1;\n', '', /^$/],
  ])
    it(name, () => assert.match(judge(file, before, after), expected));

  it('are not found however tests are moved between files', () =>
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(2), fc.nat(2), fc.boolean())), (moves) => {
        const fileAt = (side, place) =>
          moves
            .flatMap((move, n) =>
              move[side] === place ? `it${move[2] ? '.skip' : ''}('case ${n}', () => {\n  expect(${n});\n});\n` : [],
            )
            .join('');
        assert.deepEqual(
          weakenedTests(
            [0, 1, 2].map((place) => ({ file: `${place}.test.js`, before: fileAt(0, place), after: fileAt(1, place) })),
          ),
          [],
        );
      }),
      seeded(200),
    ));
});

describe('an approved prefix', () => {
  const approvals = { commands: ['rm *'], prefixes: ['node --test *'], withPersonFlag: [] };
  it('covers plain words and paths', () => {
    for (const command of ['node --test', 'node --test test/a.js test/größe.js', 'node --test --test-name-pattern=a'])
      assert.ok(isApproved(approvals, command), command);
  });

  it('covers no other program, and an exact approval is never a prefix', () => {
    for (const command of ['node --tester a', 'x node --test a', 'rm a']) assert.ok(!isApproved(approvals, command), command);
  });

  it('covers nothing with shell syntax in it', () =>
    fc.assert(
      fc.property(
        fc.stringMatching(/^[a-z /.]*$/),
        fc.constantFrom(...';&|<>`$(){}[]\'"\\\n\r\t*?!#~%^'),
        fc.string(),
        (a, syntax, b) => {
          assert.ok(!isApproved(approvals, `node --test x${a}${syntax}${b}`));
        },
      ),
      seeded(500),
    ));
});
