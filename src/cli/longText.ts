import { type Command, Option } from 'commander';
import { createReadStream } from 'node:fs';
import { BacklogError } from '../basics/errors';
import { decode } from '../format/encoding';
import { causeOf, explained } from '../store/failures';
import { readUpTo } from '../system/readUpTo';
import { LIMITS, megabytes } from '../tasks/model/limits';

let stdinTaken = false;

/** The text of a file, or of standard input for `-`. PowerShell writes UTF-16, so the encoding is detected. */
export async function readText(file: string, most: number = LIMITS.fileBytes): Promise<string> {
  if (file === '-' && stdinTaken) throw new BacklogError('invalid', 'Only one value can come from standard input.');
  stdinTaken ||= file === '-';
  let bytes: Buffer | undefined;
  try {
    bytes = await readUpTo(file === '-' ? process.stdin : createReadStream(file), most);
  } catch (error) {
    throw new BacklogError('invalid', `Could not read ${file}: ${causeOf(error)}.`);
  }
  const name = file === '-' ? 'Standard input' : file;
  if (!bytes) throw new BacklogError('invalid', `${name} is too long: it can hold at most ${megabytes(most)}.`);
  return explained(name, () => decode(bytes).text);
}

export function orStdin(value: string, most?: number): Promise<string> | string {
  return value === '-' ? readText(value, most) : value;
}

/** Adds `--name <text>`, where `-` stands for standard input, and `--name-file <path>`. Either sets the option `name`. */
export function addLongText(command: Command, flags: string, description: string): void {
  const text = new Option(`${flags} <text>`, `${description} (- for stdin)`);
  const file = new Option(`${text.long}-file <path>`, 'the same, from a file').conflicts(text.attributeName());
  command.addOption(text).addOption(file);
  command.hook('preAction', async () => {
    const [path, value] = [file, text].map((option) => command.getOptionValue(option.attributeName()) as string | undefined);
    command.setOptionValue(text.attributeName(), await (path === undefined ? value && orStdin(value) : readText(path)));
    command.setOptionValue(file.attributeName(), undefined);
  });
}
