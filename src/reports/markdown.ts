import { cleanLine } from '../basics/text';

/** Task text on one line of a document, where it must stay text. */
export function plain(text: string): string {
  return cleanLine(text).replace(/[\\`*_[\]<>|~&$]|^[#+-]|(?<=^\d+)[.)]/g, '\\$&');
}

/** Somebody else's text of any length, set off so that it cannot pose as a part of the document. */
export function quoted(text: string): string {
  return text.replace(/^/gm, '> ').replace(/ +$/gm, '');
}

export function bullets(items: readonly (string | false | undefined)[]): string {
  return items.flatMap((item) => (item ? `- ${item.replaceAll('\n', '\n  ')}` : [])).join('\n');
}

/** A heading with its paragraphs, or nothing if there are none. */
export function section(heading: string, ...paragraphs: readonly (string | false | undefined)[]): string {
  const body = paragraphs.filter(Boolean).join('\n\n');
  return body && `## ${heading}\n\n${body}`;
}

/** The cells are escaped here. */
export function markdownTable(head: readonly string[], rows: readonly (readonly (string | number | undefined)[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const body = rows.map((row) => line(row.map((cell) => plain(String(cell ?? '')))));
  return rows.length === 0 ? '' : [line(head), line(head.map(() => '---')), ...body].join('\n');
}

export function document(...parts: readonly string[]): string {
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
