import os from 'node:os';
import { git } from './runGit';

export function systemUserName(): string {
  try {
    return os.userInfo().username;
  } catch {
    return 'user';
  }
}

export async function gitUserName(folder: string): Promise<string> {
  return (await git(folder, ['config', 'user.name'])).stdout.trim() || systemUserName();
}
