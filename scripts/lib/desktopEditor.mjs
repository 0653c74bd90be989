import { realpathSync } from 'node:fs';
import { findOnPath } from './run.mjs';

const REMOTE_VARIABLES = [
  'VSCODE_IPC_HOOK_CLI',
  'WSL_DISTRO_NAME',
  'WSL_INTEROP',
  'SSH_CONNECTION',
  'REMOTE_CONTAINERS',
  'CODESPACES',
];

/**
 * The `code` command, if it starts an editor on this machine. Under WSL, SSH or a container it only talks to the user's own
 * window, ignores the flags for a separate profile, and would install into the real one.
 */
export function findDesktopEditor() {
  const code = REMOTE_VARIABLES.some((name) => process.env[name]) ? undefined : findOnPath('code');
  return code && !realpathSync(code).includes('remote-cli') ? code : undefined;
}
