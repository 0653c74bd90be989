/*
 * Other tools find their headings and markers by plain search, wherever those stand: in a note, a code fence, a title.
 * In their folders, such text is stored with its first letter as a character reference, which renders the same.
 * A reference that was typed there gains a leading zero, so that every text reads back as it was.
 */
const WORDS =
  'escription|cceptance Criteria|efinition of Done|mplementation (?:Plan|Notes)|omments|inal Summary|otes|C:|OD:|ECTION:|OMMENTS?:';
const LOOKALIKE = new RegExp(`(##[ \\t]{1,20}|<!--[ \\t]{0,20})(?:([a-z])|&#(0*)([1-9]\\d{1,2});)(?=${WORDS})`, 'gi');

export function escapeMarkers(text: string): string {
  return text.replace(LOOKALIKE, (_whole, lead: string, letter?: string, zeros?: string, code?: string) =>
    letter === undefined ? `${lead}&#0${zeros}${code};` : `${lead}&#${letter.charCodeAt(0)};`,
  );
}

export function unescapeMarkers(text: string): string {
  return text.replace(LOOKALIKE, (whole, lead: string, letter?: string, zeros?: string, code?: string) => {
    if (letter !== undefined) return whole;
    return zeros ? `${lead}&#${zeros.slice(1)}${code};` : lead + String.fromCharCode(Number(code));
  });
}

/** The same for a YAML string in double quotes, with YAML's own escape. */
export function escapeMarkersInYaml(quoted: string): string {
  return quoted.replace(LOOKALIKE, (whole, lead: string, letter?: string) =>
    letter === undefined ? whole : `${lead}\\x${letter.charCodeAt(0).toString(16)}`,
  );
}
