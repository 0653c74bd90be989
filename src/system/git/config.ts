import os from 'node:os';
import { gitAnswer, gitOutput } from './runGit';

export function systemUserName(): string {
  try {
    return os.userInfo().username;
  } catch {
    return 'user';
  }
}

/** Empty if it is not set. */
export async function readConfig(folder: string, key: string): Promise<string> {
  return (await gitAnswer(folder, ['config', key]))?.trim() ?? '';
}

export async function writeConfig(folder: string, key: string, value: string): Promise<void> {
  await gitOutput(folder, ['config', key, value]);
}

export async function removeConfigSection(folder: string, section: string): Promise<void> {
  await gitOutput(folder, ['config', '--remove-section', section]);
}

/** A backlog needs no git, so without it a person goes by their account's name. */
export async function gitUserName(folder: string): Promise<string> {
  return (await readConfig(folder, 'user.name').catch(() => '')) || systemUserName();
}
