import { type Command, Option } from 'commander';
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { BacklogError } from '../basics/errors';
import { decode } from '../format/encoding';
import { causeOf, explained } from '../store/failures';

let stdinTaken = false;

/** The text of a file, or of standard input for `-`. PowerShell writes UTF-16, so the encoding is detected. */
export async function readText(file: string): Promise<string> {
  if (file === '-' && stdinTaken) throw new BacklogError('invalid', 'Only one value can come from standard input.');
  stdinTaken ||= file === '-';
  let bytes: Buffer;
  try {
    bytes = file === '-' ? await buffer(process.stdin) : readFileSync(file);
  } catch (error) {
    throw new BacklogError('invalid', `Could not read ${file}: ${causeOf(error)}.`);
  }
  return explained(file === '-' ? 'Standard input' : file, () => decode(bytes).text);
}

export function orStdin(value: string): Promise<string> | string {
  return value === '-' ? readText(value) : value;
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
