import { stringify } from 'yaml';
import { didYouMean } from '../../basics/didYouMean';
import { mapTexts, type Sketch, SKETCH_LISTS, SKETCH_TEXTS, type Template } from '../../tasks/planning/templates';
import { baseName } from '../dialects/dialect';
import { PATH_SEPARATOR } from '../fields';
import { FormatError } from '../formatError';
import { interpretYaml, wholeYaml } from '../frontMatter';
import { FieldError, isMapping, keyForm, Mapping } from '../yaml/keys';
import { maskVariables, unmask } from '../yaml/mask';

const SEPARATORS: Partial<Record<(typeof SKETCH_LISTS)[number], RegExp>> = {
  dependencies: /,/,
  labels: /,/,
  assignee: /,/,
  stages: /,/,
  files: PATH_SEPARATOR,
};

const KEYS = [...SKETCH_TEXTS, ...SKETCH_LISTS, 'review'];

function readSketch(data: Mapping, besides: readonly string[] = []): Sketch {
  const unknown = data.keys.find((key) => ![...KEYS, ...besides].includes(keyForm(key)));
  if (unknown !== undefined) throw new FormatError(`"${unknown}" is not a field of a task.${didYouMean(unknown, KEYS)}`);
  const title = data.text('title');
  if (title === undefined) throw new FormatError('Every task in a template needs a "title".');
  const entries = [
    ...SKETCH_TEXTS.map((key) => [key, data.text(key)] as const),
    ...SKETCH_LISTS.map((key) => [key, data.has(key) ? data.list(key, SEPARATORS[key]) : undefined] as const),
  ];
  const given = Object.fromEntries<string | string[] | undefined>(entries.filter(([, value]) => value !== undefined));
  return mapTexts({ ...given, title, review: data.flag('review') }, unmask);
}

/** Several tasks under `tasks`, or the fields of one. */
export function readTemplate(file: string, typed: string): Template {
  const text = maskVariables(typed);
  return interpretYaml(text, wholeYaml(text), (data) => {
    const listed = data.raw('tasks');
    if (listed !== undefined && !(Array.isArray(listed) && listed.length > 0 && listed.every(isMapping)))
      throw new FieldError('tasks', 'a list of tasks, each starting as "- title: …"');
    const variables = data.mapping('variables', 'version: 1.0');
    return {
      document: 'template',
      file,
      name: baseName(file).replace(/\.ya?ml$/i, ''),
      description: unmask(data.text(listed ? 'description' : 'title') ?? ''),
      defaults: Object.fromEntries(
        variables.keys.flatMap((name) => [variables.text(name) ?? []].flat().map((value) => [name, unmask(value)])),
      ),
      tasks: listed ? listed.map((each) => readSketch(new Mapping(each))) : [readSketch(data, ['variables'])],
    };
  });
}

export function templateText(description: string, tasks: readonly Sketch[]): string {
  const help =
    '# Write {name} wherever a value is to be asked for. {date} is the day of use.\n# variables: { name: a default }\n';
  return help + stringify({ description, tasks }, { lineWidth: 0, aliasDuplicateObjects: false });
}
