/** Editors wrap at this column or a later one. */
const NARROWEST = 72;
const STARTS_BLOCK = /^(?:$|\s|#+ |<!--|>|\||```|~~~|[-*+] |\d+[.)] |[-=*_]{3}|\*\*[^*]+:?\*\*:?$)/;

/** Whether a line that is not indented carries on the one above, because its first word would not have fitted there. */
export function isWrappedFrom(above: string, line: string): boolean {
  return !STARTS_BLOCK.test(line) && above.length + 1 + line.search(/\s|$/) > NARROWEST;
}
