// The tests in a source file, read line by line, by the conventions of the common languages.

export interface TestCase {
  title: string;
  /** From its declaration to the next, trimmed, without comments. */
  lines: string[];
}

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'));

const DECLARATION = anyOf(
  /^(?:await )?(?:[xf]?it|x?test|specify|scenario|t\.test|Deno\.test)(?:\.(?:only|skip|fixme|concurrent|serial))?\s*(?:\(\s*(?:['"`]|$)|['"])/,
  /^(?:async )?def test\w*|^func Test\w*\(|^(?:public )?(?:func|function) test\w*\(|^TEST(?:_[FP]|_CASE)?\(/,
  /^(?:@Test\b|#\[(?:\w+::)?test\b|\[(?:Fact|Test|TestMethod)\b)/,
);
export const ASSERTION =
  /\b(?:assert|expect|Assert|should\b|require\.[A-Z])(?!['"])|\bt\.(?:Error|Fatal|is\(|equal\()|^if\b.*\b(?:throw|process\.exit|exit 1)\b/;
const IMPORT = /^(?:import|from|use)\b|^(?:const|let|var) .*= require\([^)]*\);?$/;
const SKIP = anyOf(
  /^(?:it|test|describe|suite|context)(?:\.describe)?\.(?:skip|fixme|only)(?:\.each\b|\s*\(\s*(?:['"`]|$))/,
  /^(?:x(?:it|test|describe|context)|f(?:it|describe))\s*[('"]/,
  /^(?:it|test|describe|suite)\(.*\{\s*(?:skip|todo):\s*(?:true|['"`])/,
  /^(?:@pytest\.mark\.(?:skip|xfail)|@(?:unittest\.)?skip|@Disabled|@Ignore|#\[ignore|\[Ignore|\[\w+\(Skip)\b/,
  /^pytestmark = pytest\.mark\.skip\b/,
);
/** These skip for good only as a test's first statement. Further down they stand under a condition. */
const SKIP_CALL = /^(?:(?:t|this|ctx|pytest|test)\.[sS]kip(?:Now|f)?\(|self\.skipTest\(|return;?$|skip\b)/;

/** The lines that run. A block comment counts as one only if it starts a line, or follows a space or a brace, as a glob does not. */
export function codeLines(text: string): string[] {
  const lines: string[] = [];
  let inComment = false;
  for (const whole of text.split('\n')) {
    let line = whole
      .slice(0, 1000)
      .trim()
      .replace(/(^|[\s{])\/\*.*?\*\//g, '$1');
    if (inComment && !line.includes('*/')) continue;
    if (inComment) line = line.slice(line.indexOf('*/') + 2).trim();
    inComment = line.startsWith('/*');
    if (!inComment && line !== '' && !/^(?:\/\/|#(?!\[))/.test(line)) lines.push(line);
  }
  return lines;
}

export function declaredTests(text: string): TestCase[] {
  const tests: string[][] = [];
  for (const line of codeLines(text)) {
    if (DECLARATION.test(line)) tests.push([]);
    tests.at(-1)?.push(line);
  }
  const titleIn = (head: string): string =>
    /^[^\n]*?\(?\s*(['"`])(.+?)\1/.exec(head)?.[2] ?? /(\w+)\s*\(/.exec(head)?.[1] ?? head;
  return tests.map((lines) => ({ title: titleIn(lines.slice(0, 3).join('\n')), lines }));
}

/** A plain script has no tests but its assertions. */
export function assertionsAsTests(text: string): TestCase[] {
  return codeLines(text).flatMap((line) => (ASSERTION.test(line) && !IMPORT.test(line) ? [{ title: line, lines: [line] }] : []));
}

export function skipsIn(text: string): number {
  const opensTest = (line = ''): boolean => DECLARATION.test(line) && /[{:]$|\bdo$/.test(line);
  return codeLines(text).filter((line, index, all) => SKIP.test(line) || (SKIP_CALL.test(line) && opensTest(all[index - 1])))
    .length;
}
