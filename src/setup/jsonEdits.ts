import { findNodeAtLocation, getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { sameValue } from '../basics/compare';
import { FormatError, lineAt } from '../format/formatError';
import { insertAt, type EditStep, type Splice } from '../format/splices';

// Edits to other programs' JSON, which may have comments. Each changes no character but those that it must.

/** A number is an item of a list, which must exist. */
export type JsonPlace = readonly (string | number)[];

/** The nodes on the way to a place, as far as they exist, starting with the root. All but the last of a whole way are objects or lists. */
function nodesTo(text: string, place: JsonPlace): Node[] {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (error) throw new FormatError(`Invalid JSON: ${printParseErrorCode(error.error)}.`, lineAt(text, error.offset));
  const nodes = [[], ...place.map((_, index) => place.slice(0, index + 1))].flatMap(
    (each) => (root && findNodeAtLocation(root, each)) ?? [],
  );
  const wrong = nodes
    .slice(0, place.length)
    .find(({ type }, index) => type !== (typeof place[index] === 'number' ? 'array' : 'object'));
  if (wrong) throw new FormatError('Expected an object here.', lineAt(text, wrong.offset));
  return nodes;
}

const nodeAt = (text: string, place: JsonPlace): Node | undefined =>
  text.trim() === '' ? undefined : nodesTo(text, place)[place.length];

export function valueAt(text: string, place: JsonPlace): unknown {
  const node = nodeAt(text, place);
  return node && JSON.parse(JSON.stringify(getNodeValue(node)));
}

/** Adds a property or an item after the last one, laid out as the file is. */
function addChild(text: string, parent: Node, key: JsonPlace[number] | undefined, value: unknown): Splice[] {
  const unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const outer = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', parent.offset) + 1))?.[0] ?? '';
  const child = `\n${key === undefined ? '' : `"${key}": `}${JSON.stringify(value, undefined, unit)}`.replaceAll(
    '\n',
    `\n${outer}${unit}`,
  );
  const last = parent.children?.at(-1);
  const close = parent.offset + parent.length - 1;
  if (!last)
    return [
      insertAt(
        text.slice(0, close).trimEnd().length,
        child + (text.slice(parent.offset, close).includes('\n') ? '' : `\n${outer}`),
      ),
    ];
  const end = last.offset + last.length;
  // A comment on the last child's line stays with that child.
  const [trailer = '', comma] = /^(,)?(?:[ \t]*\/\/.*)?/.exec(text.slice(end, close)) ?? [];
  return [insertAt(end, comma ? '' : ','), insertAt(end + trailer.length, child)];
}

function removeChild(text: string, parent: Node, child: Node): Splice[] {
  const siblings = parent.children ?? [];
  const [previous, end] = [siblings[siblings.indexOf(child) - 1], child.offset + child.length];
  const comma = /^\s*,/.exec(text.slice(end))?.[0] ?? '';
  const own = { start: text.slice(0, child.offset).replace(/\n?[ \t]*$/, '').length, end: end + comma.length, text: '' };
  const before = previous && comma === '' ? text.indexOf(',', previous.offset + previous.length) : -1;
  return before === -1 ? [own] : [{ start: before, end: before + 1, text: '' }, own];
}

/** Gives a place this value, with the objects around it that are missing. */
export function setAt(place: JsonPlace, value: unknown): EditStep {
  const nested = (keys: JsonPlace): unknown => keys.reduceRight((inner, key) => ({ [key]: inner }), value);
  return (text) => {
    if (text.trim() === '') return [insertAt(text.length, `${JSON.stringify(nested(place), undefined, 2)}\n`)];
    const nodes = nodesTo(text, place);
    const [last] = nodes.slice(-1);
    if (!last) throw new FormatError('Expected an object here.', 1);
    if (nodes.length <= place.length) return addChild(text, last, place[nodes.length - 1], nested(place.slice(nodes.length)));
    return sameValue(valueAt(text, place), value)
      ? []
      : [{ start: last.offset, end: last.offset + last.length, text: JSON.stringify(value) }];
  };
}

export function setIfAbsent(place: JsonPlace, value: unknown): EditStep {
  return (text) => (nodeAt(text, place) ? [] : setAt(place, value)(text));
}

/** Adds an item to the list at a place, unless it has one like it. */
export function addToList(place: JsonPlace, item: unknown): EditStep {
  return (text) => {
    const list = nodeAt(text, place);
    if (!list) return setAt(place, [item])(text);
    if (list.type !== 'array') throw new FormatError('Expected a list here.', lineAt(text, list.offset));
    return (valueAt(text, place) as unknown[]).some((each) => sameValue(each, item)) ? [] : addChild(text, list, undefined, item);
  };
}

/** Removes the first item of a list that passes the test. */
export function removeFromList(place: JsonPlace, test: (item: unknown) => boolean): EditStep {
  return (text) => {
    const [list, items] = [nodeAt(text, place), valueAt(text, place)];
    const child = Array.isArray(items) ? list?.children?.[items.findIndex(test)] : undefined;
    return list && child ? removeChild(text, list, child) : [];
  };
}

export function removeAt(place: JsonPlace, { onlyIfEmpty = false } = {}): EditStep {
  return (text) => {
    const node = nodeAt(text, place);
    const isEmpty = node !== undefined && /^[[{]\s*[\]}]$/.test(text.slice(node.offset, node.offset + node.length));
    return node?.parent?.parent && (isEmpty || !onlyIfEmpty) ? removeChild(text, node.parent.parent, node.parent) : [];
  };
}

/** Removes what is empty at a place, and then each object around it that this leaves empty. */
export function pruneAt(place: JsonPlace): EditStep[] {
  return place.map((_, index) => removeAt(place.slice(0, place.length - index), { onlyIfEmpty: true }));
}
