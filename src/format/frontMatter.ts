import { decode } from './encoding';
import { FormatError, lineAt } from './formatError';
import { insertAt, toLf, type EditStep, type Range } from './splices';
import { type Assignment, assignYaml, yamlLine } from './yaml/edit';
import { FieldError, keyForm, Mapping } from './yaml/keys';
import { type FrontMatter, readYaml } from './yaml/read';

/** The range of the YAML between the `---` lines, or `undefined` if the file has none. */
export function locateFrontMatter(text: string): FrontMatter | undefined {
  const first = text.search(/\S/);
  if (first === -1 || !/^---(?!-)/.test(text.slice(first, first + 4))) return undefined;
  const start = text.indexOf('\n', first) + 1;
  const language = text.slice(first + 3, start).trim();
  if (!/^(ya?ml)?$/i.test(language)) {
    throw new FormatError(`Front matter must be YAML, but this opens with "---${language.slice(0, 20)}".`, lineAt(text, first));
  }
  const closing = /\n---[ \t]*\n/g;
  closing.lastIndex = start - 1;
  const match = closing.exec(text);
  if (!match) throw new FormatError('The front matter has no closing "---" line.', lineAt(text, first));
  return { opening: first, start, end: match.index + 1, bodyStart: closing.lastIndex };
}

export function lineOfKey(text: string, range: Range, keys: readonly string[]): number | undefined {
  const found = text
    .slice(range.start, range.end)
    .split('\n')
    .map((line) => line.slice(0, Math.max(line.indexOf(':'), 0)).trim());
  const [index] = keys
    .flatMap((key) => [found.indexOf(key), found.findIndex((each) => keyForm(each) === keyForm(key))])
    .filter((each) => each !== -1);
  return index === undefined ? undefined : lineAt(text, range.start) + index;
}

/** The range of a file that is YAML throughout, past the `---` with which it may open. */
export function wholeYaml(text: string): Range {
  return { start: /^(?:[ \t]*(?:#.*)?\n)*---[ \t]*\n/.exec(text)?.[0].length ?? 0, end: text.length };
}

/** Reads the YAML in `range` and interprets it, giving a wrong value's error the line of its key. */
export function interpretYaml<Result>(text: string, range: Range | undefined, interpret: (data: Mapping) => Result): Result {
  if (!range) return interpret(new Mapping());
  try {
    return interpret(readYaml(text, range));
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    throw new FormatError(error.message, lineOfKey(text, range, [error.key]) ?? lineAt(text, range.start));
  }
}

export function assignFrontMatter(assignment: Assignment): EditStep {
  return (text) => {
    const range = locateFrontMatter(text);
    if (range) return assignYaml(text, range, assignment);
    const line = yamlLine(assignment);
    return line ? [insertAt(0, `---\n${line}---\n`)] : [];
  };
}

/** For a file that is known to be readable. Nearly all open with their dashes, and need not be decoded to tell. */
export function hasFrontMatter(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4).search(/^---\s/) === 0 || locateFrontMatter(toLf(decode(bytes).text)) !== undefined;
}
