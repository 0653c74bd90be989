import { trimBlankLines } from '../../basics/text';
import { type Outline, outlineOf } from '../body/outline';
import { FormatError } from '../formatError';
import { interpretYaml, locateFrontMatter } from '../frontMatter';
import { Mapping } from '../yaml/keys';

export interface DocumentText {
  data: Mapping;
  body: string;
  outline: Outline;
}

/** A note is for reading. Front matter that makes no sense is part of its text, and no reason to hide it. */
export function readDocumentText(text: string): DocumentText {
  let [data, start] = [new Mapping(), 0];
  try {
    const frontMatter = locateFrontMatter(text);
    data = interpretYaml(text, frontMatter, (read) => read);
    start = frontMatter?.bodyStart ?? 0;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
  return { data, body: trimBlankLines(text.slice(start)), outline: outlineOf(text, start) };
}

/** The first of these keys that has a plain value or a list of them. */
export function valuesOf(data: Mapping, ...keys: string[]): string[] {
  for (const key of keys) {
    try {
      if (data.list(key).length > 0) return data.list(key);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
    }
  }
  return [];
}

/** Front matter of the keys that have a value, each already spelled as YAML. */
export function frontMatterOf(values: Record<string, string | undefined>): string {
  return `---\n${Object.entries(values)
    .flatMap(([key, value]) => (value ? `${key}: ${value}\n` : []))
    .join('')}---\n`;
}
