import { timestamp } from '../basics/dates';
import { BacklogError, messageOf } from '../basics/errors';
import { cleanLine } from '../basics/text';
import { locateFrontMatter } from '../format/frontMatter';
import { toLf } from '../format/splices';
import { isMapping, keyForm } from '../format/yaml/keys';
import { readYaml } from '../format/yaml/read';
import { explained } from '../store/failures';

function asText(value: unknown): string | undefined {
  if (value === undefined || value === null || value === 'null') return undefined;
  if (typeof value === 'string') return value.trim() === '' ? undefined : value;
  if (Array.isArray(value) && value.every((each) => typeof each !== 'object')) return value.join(', ') || undefined;
  const isEmpty = typeof value === 'object' && Object.values(value).every((each) => each === null || each === '');
  return isEmpty ? undefined : JSON.stringify(value);
}

/** One record of another tool. It notes which keys have been asked for, so that the rest can be kept. */
export class Item {
  private readonly unread: Map<string, string>;
  private readonly values: Map<string, unknown>;

  constructor(data: unknown) {
    const entries = Object.entries(isMapping(data) ? data : {});
    this.values = new Map(entries.map(([key, value]) => [keyForm(key), value]));
    this.unread = new Map(entries.map(([key]) => [keyForm(key), key]));
  }

  has(...keys: string[]): boolean {
    return keys.every((key) => this.values.has(keyForm(key)));
  }

  raw(key: string): unknown {
    this.unread.delete(keyForm(key));
    return this.values.get(keyForm(key));
  }

  /** Of the first key that has a value. */
  text(...keys: string[]): string | undefined {
    for (const key of keys) {
      const text = asText(this.raw(key));
      if (text !== undefined) return text;
    }
    return undefined;
  }

  /** A list, which some tools keep as JSON inside a string. */
  list(key: string): unknown[] {
    const value = this.raw(key) ?? [];
    try {
      return [typeof value === 'string' && /^\[.*\]$/s.test(value) ? (JSON.parse(value) as unknown) : value].flat();
    } catch {
      return [value];
    }
  }

  texts(key: string): string[] {
    return this.list(key).flatMap((each) => asText(each) ?? []);
  }

  items(key: string): Item[] {
    return this.list(key).map((each) => new Item(typeof each === 'string' ? { text: each } : each));
  }

  /** A date as it is typed, or from milliseconds. */
  time(...keys: string[]): string | undefined {
    const text = this.text(...keys);
    return text !== undefined && /^\d{12,13}$/.test(text) ? timestamp(Number(text)) : text;
  }

  /** For keys whose meaning is carried by others. */
  skip(...keys: string[]): this {
    for (const key of keys) this.raw(key);
    return this;
  }

  /** To be called last. */
  rest(): [string, string][] {
    return [...this.unread].flatMap(([form, key]) => {
      const text = asText(this.values.get(form));
      const name = key
        .replace(/(?<=[a-z])(?=[A-Z])|[_-]+/g, ' ')
        .trim()
        .toLowerCase();
      return text === undefined ? [] : [[name.replace(/^./, (first) => first.toUpperCase()), text]];
    });
  }
}

export function parseJson(place: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new BacklogError('invalid', `${place} is not valid JSON: ${cleanLine(messageOf(error))}.`);
  }
}

/** A Markdown file's front matter, and what follows it. */
export function markdownItem(file: string, raw: string): { item: Item; body: string } {
  const text = toLf(raw);
  return explained(file, () => {
    const range = locateFrontMatter(text);
    const data = range && readYaml(text, range);
    return {
      item: new Item(data && Object.fromEntries(data.keys.map((key) => [key, data.raw(key)]))),
      body: text.slice(range?.bodyStart),
    };
  });
}
