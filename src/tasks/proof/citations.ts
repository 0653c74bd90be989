import { isTestFile } from './testFiles';

// The files that evidence cites. Much else looks like a path, so whatever could be something else is passed over.

export interface Citation {
  /** As it was typed. */
  text: string;
  /** With forward slashes. */
  path: string;
  line: number | undefined;
  lastLine: number | undefined;
}

const EXTENSIONS =
  `[cm]?[jt]sx? py rb go rs java kts? scala swift c cc cpp h hpp cs fs php lua dart exs? erl hs ml clj zig sh bash ps1 sql
  vue svelte astro html? s?css less json ya?ml toml xml ini cfg tf proto graphql mdx? rst txt csv log png jpe?g svg pdf`.replace(
    /\s+/g,
    '|',
  );

const NAME = String.raw`[\p{L}\p{N}_@~$+.\-]`;
/** Without a slash before it, so that it is not the end of an address, a glob or a template. */
const CITATION = new RegExp(
  String.raw`(?<![\p{L}\p{N}_@~$+.\-/\\*}>\])%])((?:[a-z]:)?[/\\]?(?:${NAME}+[/\\])*${NAME}+\.(?:${EXTENSIONS}))` +
    String.raw`(?![\w/\\*-]|\.\w|\((?!\d))(?:(?::|#L|,? \(?lines? |\()(\d+)(?::\d+)?(?:[-–]L?(\d+))?)?`,
  'giu',
);
/** Chinese and Japanese put no space between a word and a path. */
const SCRIPT_CHANGE = /(?<=[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー])(?=[a-z])/giu;
const WEB_ADDRESS = /\b[a-z][a-z+]+:\/\/\S+|\b(?:www\.|[\w-]+\.(?:com|org|net|io|dev)\/)\S+/gi;
const LIBRARY = /^(?:[A-Z][A-Za-z]*|node|next|nuxt|vue|three|d3|chart|express|react|nest|p5|pdf)\.js$/;
const HOST = /^(?:api|www|app)\.[\w.-]+\.(?:sh|rs|py|md|ml|cc)$/;
const SAYS_ABSENT =
  /\b(?:remov|delet|renam|mov(?:ed|ing)|drop|gone|missing|absent|non-?existent|no (?:longer|such|more)|not (?:found|exist|there|present)|n't exist|ENOENT|404|temp|tmp|rm\b)/i;

/** `console.log` and `res.json` are no files, so a name with no folder or line counts only if it is a test's, or nearly all that is said. */
function isSurelyFile(name: string, rest: string): boolean {
  if (LIBRARY.test(name) || /\.(?:json|log|html?|css|c|h|go|sql|csv|txt|xml)$/i.test(name)) return false;
  return isTestFile(name) || /^\W*(?:(?:see|in|added|implemented|done)\W+)*$/i.test(rest);
}

export function citationsIn(evidence: string): Citation[] {
  const text = evidence
    .slice(0, 20_000)
    .replace(WEB_ADDRESS, ' ')
    .replace(SCRIPT_CHANGE, ' ')
    .replace(/\S{500,}/g, ' ');
  const rest = text.replace(CITATION, ' ');
  return [...text.matchAll(CITATION)].flatMap(({ 0: whole, 1: name = '', 2: line, 3: lastLine, index }) => {
    const path = name.replaceAll('\\', '/').replace(/^(\.\/)+/, '');
    const isFile = line !== undefined ? !LIBRARY.test(name) && !HOST.test(name) : path.includes('/') || isSurelyFile(name, rest);
    const counts =
      isFile &&
      !(line === undefined ? SAYS_ABSENT : /\bno longer\b/i).test(rest) &&
      !/\bno $/i.test(text.slice(Math.max(0, index - 4), index));
    const [first, last] = [line, lastLine].map((number) => (number === undefined ? undefined : Number(number)));
    return counts ? [{ text: whole.includes('(') ? `${whole})` : whole, path, line: first, lastLine: last }] : [];
  });
}
