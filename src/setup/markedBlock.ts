import { FormatError, lineAt } from '../format/formatError';
import { type EditStep, insertAt, linesOf } from '../format/splices';

/** Replaces what is between the two marker lines, or adds the block at the end. */
export function markedBlock(begin: string, end: string, content: string): EditStep {
  const block = `${begin}\n${content}\n${end}\n`;
  return (text) => {
    const [opening, closing, ...more] = linesOf(text).filter((line) => [begin, end].includes(line.text.trim()));
    if (!opening) return [insertAt(text.length, (text === '' || text.endsWith('\n\n') ? '' : '\n') + block)];
    if (opening.text.trim() !== begin || closing?.text.trim() !== end || more.length > 0) {
      throw new FormatError(`There must be one "${begin}" line, and one "${end}" line after it.`, lineAt(text, opening.start));
    }
    return [{ start: opening.start, end: closing.end, text: block }];
  };
}

/** Takes the block out, with the blank line that was put before it. */
export function withoutBlock(begin: string, end: string): EditStep {
  return (text) => {
    const [found] = markedBlock(begin, end, '')(text).filter((splice) => splice.end > splice.start);
    return found ? [{ start: found.start - Number(text.slice(0, found.start).endsWith('\n\n')), end: found.end, text: '' }] : [];
  };
}
