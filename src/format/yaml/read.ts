import matter from 'gray-matter';
import jsYaml from 'js-yaml';
import { messageOf } from '../../basics/errors';
import { LIMITS } from '../../tasks/model/limits';
import { FormatError, lineAt } from '../formatError';
import type { Range } from '../splices';
import { isMapping, Mapping } from './keys';
import { maskMisreadings, maskMistakes, unmask } from './mask';

function refuseCode(): never {
  throw new Error('Front matter must be YAML.');
}

// Passing options turns gray-matter's cache off. The failsafe schema keeps every scalar as typed: `01.10` stays text.
const OPTIONS = { schema: jsYaml.FAILSAFE_SCHEMA, engines: { js: refuseCode, javascript: refuseCode } };

/** The YAML between a file's two `---` lines. */
export interface FrontMatter extends Range {
  /** Where the first `---` is. */
  opening: number;
  bodyStart: number;
}

interface Source {
  text: string;
  parse: (text: string) => unknown;
  /** The parser's number for the first line of the YAML. */
  firstLine: number;
}

/** gray-matter reads front matter. Settings, templates and Tracking have no `---` lines, so they go straight to its parser. */
function sourceOf(text: string, range: Range | FrontMatter): Source {
  if ('opening' in range)
    return { text: text.slice(range.opening, range.bodyStart), parse: (head) => matter(head, OPTIONS).data, firstLine: 1 };
  const [firstDocument = ''] = text.slice(range.start, range.end).split(/(?<=^|\n)---/);
  return { text: firstDocument, parse: (yaml) => jsYaml.safeLoad(yaml, OPTIONS), firstLine: 0 };
}

/** Goes no deeper than fields are read, so aliases are never expanded. */
function unmaskValues(value: unknown, depth: number): unknown {
  if (typeof value === 'string') return unmask(value);
  if (depth === 0 || typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => unmaskValues(item, depth - 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unmaskValues(item, depth - 1)]));
}

function loadForgivingly({ text: yaml, parse }: Source): unknown {
  const loadMasked = (masked: string): unknown => (masked === yaml ? parse(yaml) : unmaskValues(parse(masked), 2));
  const meant = maskMisreadings(yaml);
  try {
    return loadMasked(meant);
  } catch (error) {
    if (maskMistakes(meant) === meant) throw error;
    return loadMasked(maskMistakes(meant));
  }
}

export function readYaml(text: string, range: Range | FrontMatter): Mapping {
  const yaml = text.slice(range.start, range.end);
  const source = sourceOf(text, range);
  const firstLine = (): number => lineAt(text, range.start);
  if (/[\s[,]&\S/.test(yaml) && (yaml.match(/[\s[,]\*\w/g)?.length ?? 0) > LIMITS.yamlAliases) {
    throw new FormatError(`The YAML has more than ${LIMITS.yamlAliases} aliases.`, firstLine());
  }
  // gray-matter takes quadratic time over a run of blank lines.
  if (/(?<!\s)\s{1000}/.test(yaml)) throw new FormatError('The YAML has over 1,000 blank characters in a row.', firstLine());
  let data: unknown;
  try {
    data = loadForgivingly(source) ?? {};
  } catch (error) {
    const { reason = messageOf(error), mark } = error as { reason?: string; mark?: { line: number } };
    const line = Math.min(
      firstLine() + Math.max((mark?.line ?? 0) - source.firstLine, 0),
      lineAt(text, Math.max(range.start, range.end - 1)),
    );
    throw new FormatError(`Invalid YAML: ${reason}.`, line);
  }
  if (!isMapping(data)) throw new FormatError('Invalid YAML: expected lines of the form "key: value".', firstLine());
  return new Mapping(data);
}
