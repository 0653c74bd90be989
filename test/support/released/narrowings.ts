// How one public surface takes or offers less than an earlier one. Each finding is a sentence. Adding is never one.
import { isDeepStrictEqual } from 'node:util';

const missingFrom = (now, before) => before.filter((each) => !now.includes(each));

/** No list of choices allows every value. */
function lostChoices(place, before, now) {
  if (!now) return [];
  return before ? missingFrom(now, before).map((value) => `${place} no longer takes ${value}`) : [`${place} takes fewer values`];
}

const changed = (place, what, before, now) =>
  before === undefined || isDeepStrictEqual(before, now) ? [] : [`${place} has another ${what}`];

function eachOf(before = {}, now = {}, placeOf, compare) {
  return Object.keys(before).flatMap((name) =>
    Object.hasOwn(now, name) ? compare(placeOf(name), before[name], now[name]) : `${placeOf(name)} is gone`,
  );
}

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];
const OTHER_LIMITS = ['pattern', 'format', 'const', 'anyOf', 'oneOf', 'allOf', 'not'];

/** `true` and an absent schema allow anything, and `false` nothing. */
function inSchema(place, before = true, now = true) {
  if (before === false || now === true) return [];
  if (now === false) return [`${place} is no longer allowed`];
  const types = ({ type }) => type && [type].flat().flatMap((each) => (each === 'number' ? [each, 'integer'] : each));
  const tightened = [
    ...LOWER_BOUNDS.filter((key) => now[key] > (before[key] ?? -Infinity)),
    ...UPPER_BOUNDS.filter((key) => now[key] < (before[key] ?? Infinity)),
    ...OTHER_LIMITS.filter((key) => key in now && !isDeepStrictEqual(now[key], before[key])),
  ];
  return [
    ...lostChoices(place, types(before), types(now)),
    ...lostChoices(place, before.enum, now.enum),
    ...tightened.map((key) => `${place} has a tighter ${key}`),
    ...changed(place, 'default', before.default, now.default),
    ...missingFrom(before.required ?? [], now.required ?? []).map((name) => `${place} now requires ${name}`),
    ...eachOf(before.properties, now.properties, (name) => `${place}.${name}`, inSchema),
    ...eachOf(before.patternProperties, now.patternProperties, (name) => `${place}.${name}`, inSchema),
    ...inSchema(`${place}[]`, before.items, now.items),
    ...inSchema(`${place}.*`, before.additionalProperties, now.additionalProperties),
  ];
}

function inFlag(place, before, now) {
  return [
    ...(before.value === 'required' && now.value === 'optional' ? [] : changed(place, 'form', before.value, now.value)),
    ...lostChoices(place, before.choices, now.choices),
    ...changed(place, 'default', before.default, now.default),
    ...changed(place, 'variable', before.variable, now.variable),
  ];
}

function inOperand(place, before, now) {
  return [
    ...(before.variadic && !now.variadic ? [`${place} no longer takes several values`] : []),
    ...lostChoices(place, before.choices, now.choices),
  ];
}

function inCommand(place, before, now) {
  const operand = (index) => `operand ${Number(index) + 1}`;
  const required = ({ operands, flags }) => [
    ...operands.flatMap((each, index) => (each.required ? operand(index) : [])),
    ...Object.keys(flags).filter((name) => flags[name].mandatory),
  ];
  return [
    ...missingFrom(required(before), required(now)).map((name) => `${place} now requires ${name}`),
    ...eachOf(before.operands, now.operands, (index) => `${place} ${operand(index)}`, inOperand),
    ...eachOf(before.flags, now.flags, (name) => `${place} ${name}`, inFlag),
  ];
}

export function narrowings(before, now) {
  return [
    ...eachOf(before.schemas, now.schemas, String, inSchema),
    ...eachOf(before.commandLine, now.commandLine, String, inCommand),
    ...eachOf(before.exitCodes, now.exitCodes, String, (code, old, exit) => changed(code, 'exit code', old, exit)),
    ...missingFrom(now.editorIds, before.editorIds).map((id) => `${id} is gone`),
  ];
}

/** Both map the name of a call to the list that `fieldsOf` makes of its reply. */
export function lostFields(before, now) {
  return eachOf(before, now, String, (call, old, fields) => missingFrom(fields, old).map((field) => `${call} lacks ${field}`));
}
