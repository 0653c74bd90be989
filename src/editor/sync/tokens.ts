import * as vscode from 'vscode';
import { BacklogError } from '../../basics/errors';
import type { Credentials, TrackerTarget } from '../../sync/connect';
import type { Credential } from '../../sync/tracker';
import { escapeUi } from '../escapeUi';

/** A token is kept under its address, so settings that name another find none. */
const keyOf = ({ kind, url }: TrackerTarget): string => `${kind.name} ${url}`;

/** Shows the address first: it comes from a file that anyone may have written. An empty answer forgets the token. */
export async function askForToken(secrets: vscode.SecretStorage, target: TrackerTarget): Promise<Credential | undefined> {
  const { kind, url } = target;
  const detail = escapeUi(
    `This project's settings name ${url} as its ${kind.label}. Your token will be sent there, and nowhere else.`,
  );
  const question = escapeUi(`Give a ${kind.label} token to ${new URL(url).host}?`);
  if (url !== kind.defaultUrl && !(await vscode.window.showWarningMessage(question, { modal: true, detail }, 'Continue')))
    return undefined;
  const ask = (title: string, options: vscode.InputBoxOptions): Thenable<string | undefined> =>
    vscode.window.showInputBox({ title, ignoreFocusOut: true, ...options });
  const user = kind.variables.user && (await ask(`${kind.label} Account`, { placeHolder: 'Your email address' }))?.trim();
  if (kind.variables.user && !user) return undefined;
  const token = (
    await ask(`${kind.label} Token`, {
      password: true,
      prompt: "It is kept in the editor's secret storage. Leave it empty to forget it.",
    })
  )?.trim();
  if (token !== undefined)
    await (token === '' ? secrets.delete(keyOf(target)) : secrets.store(keyOf(target), JSON.stringify({ user, token })));
  return token ? { user, token } : undefined;
}

async function signedIn(asks: boolean): Promise<Credential | undefined> {
  const session = await Promise.resolve(
    vscode.authentication.getSession('github', ['repo'], asks ? { createIfNone: true } : { silent: true }),
  ).catch(() => undefined);
  return session && { token: session.accessToken };
}

/** From the secret storage, the environment, or the editor's GitHub sign-in, which is for github.com alone. */
export function credentialsIn(secrets: vscode.SecretStorage, { asks }: { asks: boolean }): Credentials {
  return async (target) => {
    const { kind, url } = target;
    const stored = await secrets.get(keyOf(target));
    const found =
      (stored ? (JSON.parse(stored) as Credential) : undefined) ??
      (await import('../../sync/sync')).inEnvironment(target) ??
      (kind.name === 'github' && url === kind.defaultUrl ? await signedIn(asks) : undefined) ??
      (asks ? await askForToken(secrets, target) : undefined);
    if (found) return found;
    throw new BacklogError(
      'unapproved',
      `There is no ${kind.label} token for ${url}. "Backlog: Set Tracker Token" asks for one.`,
    );
  };
}
