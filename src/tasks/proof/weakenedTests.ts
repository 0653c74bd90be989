import { plural } from '../../basics/text';
import { ASSERTION, assertionsAsTests, codeLines, declaredTests, skipsIn, type TestCase } from './testCases';
import { hasTestName, isTestFile } from './testFiles';

// Whether a change deletes or skips tests. Moving, renaming and rewriting them is none of that.

/** A file that is not there is empty. */
export interface FileVersions {
  file: string;
  before: string;
  after: string;
}

const TABLE = /\.each\b|parametrize|ParameterizedTest|\[Theory|\.forEach\(|^for\b/;
const ALWAYS_PASSES = /^\s*(?:true|:|exit 0|node -e ["']?0?["']?|echo\b[^&|;]*)?\s*$|(?:\|\||;)\s*(?:true|exit 0)\s*$/;
const SOURCE = /\.(?:[cm]?[jt]sx?|py|rb|go|rs|java|kts?|scala|swift|cc?|cpp|cs|php|dart|exs?|sh|bats)$/i;
/** The calls that any test makes, which say nothing of what it tests. */
const OF_ANY_TEST =
  /^(?:it|test\w*|describe|function|require|import|assert\w*|expect|to[A-Z]\w*|\w*[eE]quals?|eq|ok|is|if|for|Errorf?|Fatalf?)$/;

const bodyOf = ({ title, lines }: TestCase): string => (lines[0] === title ? title : lines.join('\n').replace(title, ''));
const callsIn = (test: TestCase): string[] =>
  (bodyOf(test).match(/\b[a-z_]\w*(?=\()/gi) ?? []).filter((name) => !OF_ANY_TEST.test(name));
const valuesIn = (test: TestCase): string =>
  bodyOf(test)
    .replaceAll('"', "'")
    .match(/'[^'\n]+'|\b\d[\d.]*/g)
    ?.join() ?? '';

/** A test under a new title still tries the same values, or calls the same things. */
function isRewritten(old: TestCase, now: TestCase): boolean {
  const [before, after] = [callsIn(old), callsIn(now)];
  return (
    (valuesIn(old) !== '' && valuesIn(old) === valuesIn(now)) ||
    (before.length > 0 && before.every((name) => after.includes(name)))
  );
}

/** Its assertions are gone, and nothing has come in their place. */
function isEmptied(old: TestCase, now: TestCase): boolean {
  const asserts = (test: TestCase): boolean => ASSERTION.test(bodyOf(test));
  return (
    asserts(old) && !asserts(now) && (bodyOf(now).match(/\w+(?=\()/g) ?? []).every((name) => bodyOf(old).includes(`${name}(`))
  );
}

function testsIn(file: string, text: string): TestCase[] {
  const declared = declaredTests(text);
  // A helper asserts too, but inside a function.
  const isScript = hasTestName(file) || (isTestFile(file) && /^(?:assert|expect)/m.test(text));
  return declared.length === 0 && isScript ? assertionsAsTests(text) : declared;
}

function deletions(files: readonly FileVersions[]): string[] {
  const unmatched = files.flatMap(({ file, after }) => testsIn(file, after));
  const take = (matches: (now: TestCase) => boolean): TestCase | undefined => {
    const index = unmatched.findIndex(matches);
    return index === -1 ? undefined : unmatched.splice(index, 1)[0];
  };
  const tables = (text: string): number => codeLines(text).filter((line) => TABLE.test(line)).length;
  const compared = files.map((versions) => ({
    ...versions,
    old: testsIn(versions.file, versions.before).map((test) => ({ test, now: take(({ title }) => title === test.title) })),
  }));
  return compared.flatMap(({ file, before, after, old }) => {
    // The assertions of a script may all have gone into one test.
    const isStillThere = ({ title, lines }: TestCase): boolean => lines[0] === title && codeLines(after).includes(title);
    const lost = old.filter(({ test, now }) =>
      now ? isEmptied(test, now) : !isStillThere(test) && !take((other) => isRewritten(test, other)),
    );
    return lost.length > 0 && tables(after) <= tables(before) ? `deletes ${plural(lost.length, 'test')} in ${file}` : [];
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
  const tests = files.filter(({ file }) => SOURCE.test(file));
  return [...deletions(tests), ...skips(tests), ...files.filter(({ file }) => isManifest(file)).flatMap(disarmsScript)];
}
