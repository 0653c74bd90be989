import { plural } from '../../basics/text';
import { isTestFile } from './testFiles';

// Whether a change deletes or skips tests. Moving, renaming and rewriting them is none of that.

/** A file that is not there is empty. */
export interface FileVersions {
  file: string;
  before: string;
  after: string;
}

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'));

// All of these are tried on a trimmed line. One that is commented out no longer matches.
const DECLARATION = anyOf(
  /^(?:await )?(?:[xf]?it|x?test|specify|scenario|t\.test|Deno\.test)(?:\.(?:only|skip|fixme|concurrent|serial))?\s*(?:\(\s*(?:['"`]|$)|['"])/,
  /^(?:async )?def test\w*|^func Test\w*\(|^(?:public )?(?:func|function) test\w*\(|^TEST(?:_[FP]|_CASE)?\(/,
  /^(?:@Test\b|#\[(?:\w+::)?test\b|\[(?:Fact|Test|TestMethod)\b)/,
);
const ASSERTION = /^(?:await |self\.|t\.)?(?:assert|expect|Assert|require\.[A-Z])|^if\b.*\b(?:throw|process\.exit|exit 1)\b/;
const NO_STATEMENT = /^(?:\/[/*]|[#*]|import\b|from\b)|\brequire\(/;
const TABLE = /\.each\b|parametrize|ParameterizedTest|\[Theory|\.forEach\(|^for\b/;
const SKIP = anyOf(
  /^(?:it|test|describe|suite|context)(?:\.describe)?\.(?:skip|fixme|only)(?:\.each\b|\s*\(\s*(?:['"`]|$))/,
  /^(?:x(?:it|test|describe|context)|f(?:it|describe))\s*[('"]/,
  /^(?:it|test|describe|suite)\(.*\{\s*(?:skip|todo):\s*(?:true|['"`])/,
  /^(?:@pytest\.mark\.(?:skip|xfail)|@(?:unittest\.)?skip|@Disabled|@Ignore|#\[ignore|\[Ignore|\[\w+\(Skip)\b/,
  /^pytestmark = pytest\.mark\.skip\b/,
);
/** These skip for good only as a test's first statement. Further down they stand under a condition. */
const SKIP_CALL = /^(?:(?:t|this|ctx|pytest|test)\.[sS]kip(?:Now|f)?\(|self\.skipTest\(|return;?$|skip\b)/;
const ALWAYS_PASSES = /^\s*(?:true|:|exit 0|node -e ["']?0?["']?|echo\b[^&|;]*)?\s*$|(?:\|\||;)\s*(?:true|exit 0)\s*$/;

const linesIn = (text: string): string[] => text.split('\n').flatMap((line) => line.trim().slice(0, 500) || []);
const matching = (pattern: RegExp, text: string): string[] => linesIn(text).filter((line) => pattern.test(line));

function skipsIn(text: string): number {
  const opensTest = (line = ''): boolean => DECLARATION.test(line) && /[{:]$|\bdo$/.test(line);
  return linesIn(text).filter((line, index, all) => SKIP.test(line) || (SKIP_CALL.test(line) && opensTest(all[index - 1])))
    .length;
}

/** What identifies a test wherever it moves: its title, or else its line. */
const keyOf = (line: string): string =>
  /(['"`])(.{3,}?)\1/.exec(DECLARATION.test(line) ? line : '')?.[2] ?? line.replace(/[\s;'"]/g, '');

/** The tests of a file before and after. In a plain script, or where nothing is asserted any more, each assertion is one. */
function testsIn({ before, after }: FileVersions): [string[], string[]] {
  const asserts = (text: string): boolean =>
    matching(/assert|expect|should|throw/i, text).some((line) => !NO_STATEMENT.test(line) && !DECLARATION.test(line));
  const isGutted = matching(DECLARATION, after).length > 0 && matching(ASSERTION, before).length > 0 && !asserts(after);
  const pattern = isGutted || matching(DECLARATION, `${before}\n${after}`).length === 0 ? ASSERTION : DECLARATION;
  return [matching(pattern, before).map(keyOf), matching(pattern, after).map(keyOf)];
}

/** The items of `list` that are left once each of `others` has taken one away. */
function without(list: readonly string[], others: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const each of others) counts.set(each, (counts.get(each) ?? 0) + 1);
  return list.filter((each) => {
    const left = counts.get(each) ?? 0;
    counts.set(each, left - 1);
    return left <= 0;
  });
}

function deletions(files: readonly FileVersions[]): string[] {
  const compared = files.map((versions) => ({ ...versions, tests: testsIn(versions) }));
  const added = compared.flatMap(({ tests: [before, after] }) => without(after, before));
  return compared.flatMap(({ file, before, after, tests: [old, now] }) => {
    const becameTable = matching(TABLE, after).length > matching(TABLE, before).length;
    const renamed = without(now, old).length;
    const lost = without(without(old, now), added).length - renamed;
    return lost > 0 && !becameTable ? `deletes ${plural(lost, 'test')} in ${file}` : [];
  });
}

function skips(files: readonly FileVersions[]): string[] {
  const gains = files.map(({ file, before, after }) => ({ file, gain: skipsIn(after) - skipsIn(before) }));
  const total = gains.reduce((sum, { gain }) => sum + gain, 0);
  return total > 0 ? gains.flatMap(({ file, gain }) => (gain > 0 ? `skips tests in ${file}` : [])) : [];
}

function disarmsScript({ file, before, after }: FileVersions): string[] {
  const [old, now] = [before, after].map((text) => /"test"\s*:\s*"((?:[^"\\]|\\.)*)"/.exec(text)?.[1]?.replaceAll('\\"', '"'));
  const disarmed = old !== undefined && now !== undefined && !ALWAYS_PASSES.test(old) && ALWAYS_PASSES.test(now);
  return disarmed ? [`makes the test script in ${file} always pass`] : [];
}

const isManifest = (file: string): boolean => /(^|\/)package\.json$/.test(file);

/** Rust keeps its tests beside the code. */
export const mayHoldTests = (file: string): boolean => isTestFile(file) || file.endsWith('.rs') || isManifest(file);

/** What the change does to weaken the tests, each as the end of a sentence. */
export function weakenedTests(files: readonly FileVersions[]): string[] {
  const code = files.filter(({ file }) => !/\.(md|json|txt|snap|ya?ml|html)$/i.test(file));
  const tests = code.filter(
    ({ file, before, after }) => isTestFile(file) || matching(DECLARATION, `${before}\n${after}`).length > 0,
  );
  return [...deletions(tests), ...skips(tests), ...files.filter(({ file }) => isManifest(file)).flatMap(disarmsScript)];
}
