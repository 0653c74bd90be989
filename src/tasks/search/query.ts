import { fold } from './foldText';

export interface Term {
  /** Folded. */
  text: string;
  /** As it was typed, without quotes. */
  typed: string;
  phrase: boolean;
  negated: boolean;
  field: string | undefined;
}

/** Every clause must hold, and a clause holds if any of its terms does. */
export type Query = Term[][];

export const SEARCH_HINT = 'Words, "a phrase", -word, a OR b, label:api, state:todo, is:ready';

const MOST_TERMS = 32;
const TOKEN = /(-(?=[^\s-]))?(?:([a-z]+):(?!\s))?(?:["“”]([^"“”]*)["“”]?|(\S*))/gi;

/** Any text is a query: half-typed syntax is read as far as it goes, and a word with an unknown field is a word. */
export function parseQuery(typed: string, fields: readonly string[]): Query {
  const clauses: Query = [];
  let joins = false;
  for (const [whole, minus, name, quoted, word = ''] of [...typed.slice(0, 2000).matchAll(TOKEN)]
    .filter(([each]) => each !== '')
    .slice(0, MOST_TERMS)) {
    if (whole === 'OR' || whole === '|' || whole === 'AND') {
      joins = whole !== 'AND' && clauses.length > 0;
      continue;
    }
    const field = fields.find((each) => each === name?.toLowerCase());
    const text = ((name !== undefined && !field ? `${name}:` : '') + (quoted ?? word.replace(/(?<=.)\*$/, '')))
      .trim()
      .replace(/\s+/g, ' ');
    if (text === '' || fields.some((each) => `${each}:` === text.toLowerCase())) continue;
    const term = { text: fold(text), typed: text, phrase: quoted !== undefined, negated: minus !== undefined, field };
    if (joins) clauses.at(-1)?.push(term);
    else clauses.push([term]);
    joins = false;
  }
  return clauses;
}
