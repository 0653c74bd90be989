import matter from 'gray-matter';
import jsYaml from 'js-yaml';
import { messageOf } from '../../basics/errors';
import { LIMITS } from '../../tasks/model/limits';
import { FormatError, lineAt } from '../formatError';
import type { Range } from '../splices';
import { isMapping, Mapping } from './keys';
import { maskMisreadings, maskMistakes, unmask } from './mask';
import { readPlainYaml } from './plain';

function refuseCode(): never {
  throw new Error('Front matter must be YAML.');
}

// Passing options turns gray-matter's cache off. The failsafe schema keeps every scalar as typed: `01.10` stays text.
const OPTIONS = {
  engines: {
    yaml: (yaml: string) => ({ value: jsYaml.safeLoad(yaml, { schema: jsYaml.FAILSAFE_SCHEMA }) }),
    js: refuseCode,
    javascript: refuseCode,
  },
};

export function parseYaml(yaml: string): unknown {
  return matter(`---\n${yaml}\n---\n`, OPTIONS).data['value'];
}

/** Goes no deeper than fields are read, so aliases are never expanded. */
function unmaskValues(value: unknown, depth: number): unknown {
  if (typeof value === 'string') return unmask(value);
  if (depth === 0 || typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => unmaskValues(item, depth - 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unmaskValues(item, depth - 1)]));
}

function loadForgivingly(yaml: string): unknown {
  const loadMasked = (masked: string): unknown => (masked === yaml ? parseYaml(yaml) : unmaskValues(parseYaml(masked), 2));
  const meant = maskMisreadings(yaml);
  try {
    return loadMasked(meant);
  } catch (error) {
    if (maskMistakes(meant) === meant) throw error;
    return loadMasked(maskMistakes(meant));
  }
}

export function readYaml(text: string, range: Range): Mapping {
  const yaml = text.slice(range.start, range.end);
  const plain = maskMisreadings(yaml) === yaml ? readPlainYaml(yaml) : undefined;
  if (plain) return new Mapping(plain);
  const firstLine = (): number => lineAt(text, range.start);
  if (/[\s[,]&\S/.test(yaml) && (yaml.match(/[\s[,]\*\w/g)?.length ?? 0) > LIMITS.yamlAliases) {
    throw new FormatError(`The YAML has more than ${LIMITS.yamlAliases} aliases.`, firstLine());
  }
  // gray-matter takes quadratic time over a run of blank lines.
  if (/(?<!\s)\s{1000}/.test(yaml)) throw new FormatError('The YAML has over 1,000 blank characters in a row.', firstLine());
  let data: unknown;
  try {
    data = loadForgivingly(yaml) ?? {};
  } catch (error) {
    const { reason = messageOf(error), mark } = error as { reason?: string; mark?: { line: number } };
    // The parser is given the text from the newline that ends the opening `---`, so its line 1 is our first.
    const line = Math.min(firstLine() + Math.max((mark?.line ?? 1) - 1, 0), lineAt(text, Math.max(range.start, range.end - 1)));
    throw new FormatError(`Invalid YAML: ${reason}.`, line);
  }
  if (!isMapping(data)) throw new FormatError('Invalid YAML: expected lines of the form "key: value".', firstLine());
  return new Mapping(data);
}
