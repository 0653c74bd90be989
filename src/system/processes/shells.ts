import path from 'node:path';
import { BacklogError } from '../../basics/errors';
import type { ShellName } from '../../basics/shellNames';
import { findProgram, isProgram, windowsProgram } from './findProgram';
import { findGitProgram } from './gitProgram';

export interface ShellCall {
  file: string;
  args: string[];
  /** The arguments are quoted already, as `cmd.exe` needs them. */
  verbatim?: boolean;
  env?: Record<string, string>;
}

/** These programs give quotes, dollars and semicolons a meaning of their own. */
const HAS_OWN_SYNTAX = /(^|[&|]\s*)@?((powershell|pwsh|findstr)(\.exe)?\s|for\s+(\/|%))/i;
/** What `sh` would misread in turn. */
const ONLY_FOR_CMD = /(^|[&|]\s*)(set\s+"?\w+=|call\s|if\s+(not|exist|errorlevel|defined)\s)|%[a-z_]\w+%|>\s*nul\b|[\w.:]\\\w/i;

/** What `cmd.exe` would take for plain text, outside double quotes and in any place. */
const OUTSIDE_QUOTES: [RegExp, string][] = [
  [/(^|[\s=(]|\s-\w)'[^']*'/, 'single quotes'],
  [/;(\s|$|(exit|echo|test|cd|node|np[mx]|git|false|true)\b)/, 'a semicolon between commands'],
  [/`[^`]*`|(^|[\s=/])\$[{a-z_?]/i, 'a variable or a substitution'],
  [/(^|[&|]\s*)([a-z_]\w*=|! |\[\[? |export |set -|\.\/)/i, 'shell syntax'],
  [/[<>]\s*\/dev\/null/, '/dev/null'],
];
const ANYWHERE: [RegExp, string][] = [
  [/\n/, 'several lines'],
  [/(?<!\w)\$(\{?[A-Z][A-Z_\d]+\b|\([a-z])/, 'a variable or a substitution'],
];

const withoutQuoted = (command: string): string => command.replace(/"(?:\\"|[^"])*"/g, '""');

/** Why `cmd.exe` would misread the command, if it would. It could then pass without having checked anything. */
export function misreadByCmd(command: string): string | undefined {
  const unquoted = withoutQuoted(command);
  if (HAS_OWN_SYNTAX.test(unquoted) && !command.includes('\n')) return undefined;
  const found = OUTSIDE_QUOTES.find(([pattern]) => pattern.test(unquoted)) ?? ANYWHERE.find(([pattern]) => pattern.test(command));
  return found?.[1];
}

/** Whether the command has syntax that only `cmd.exe` understands. */
export const needsCmd = (command: string): boolean => ONLY_FOR_CMD.test(withoutQuoted(command).replace(/'[^']*'/g, "''"));

/** Git for Windows has its shells in `bin`, one or two folders above git itself. The `bash` in System32 is WSL's. */
function gitShell(name: 'sh' | 'bash'): string | undefined {
  const git = findGitProgram();
  const beside = git === undefined ? [] : ['..', '../..'].map((up) => path.resolve(path.dirname(git), up, 'bin', `${name}.exe`));
  const sh = findProgram('sh');
  return [...beside, ...(sh === undefined ? [] : [path.join(path.dirname(sh), `${name}.exe`)])].find(isProgram);
}

function missing(shell: string, command: string, why: string): BacklogError {
  return new BacklogError(
    'refused',
    `${JSON.stringify(command)} was not run: ${why}, and ${shell} was not found.`,
    'Tell the user.',
  );
}

/** How to run a command line. `cmd` and `powershell` are wishes for Windows, and mean `sh` where they do not exist. */
export function shellCall(command: string, wanted: ShellName): ShellCall {
  const windows = process.platform === 'win32';
  const powershell =
    wanted === 'powershell' &&
    (findProgram('pwsh') ?? (windows && windowsProgram('WindowsPowerShell', 'v1.0', 'powershell.exe')));
  if (powershell)
    return {
      file: powershell,
      args: ['-NoProfile', '-NonInteractive', '-EncodedCommand', Buffer.from(command, 'utf16le').toString('base64')],
    };
  const misreading = windows && wanted === 'auto' ? misreadByCmd(command) : undefined;
  if (windows && (wanted === 'cmd' || (wanted === 'auto' && misreading === undefined)))
    return { file: windowsProgram('cmd.exe'), args: ['/d', '/s', '/c', `"${command}"`], verbatim: true };
  if (misreading !== undefined && needsCmd(command))
    throw new BacklogError(
      'refused',
      `${JSON.stringify(command)} was not run: it has ${misreading}, which cmd.exe would misread, and syntax that only cmd.exe knows. Write it for one shell, or set "shell" in settings.yml.`,
      'Tell the user.',
    );
  const name = wanted === 'bash' ? 'bash' : 'sh';
  const file = windows ? gitShell(name) : name === 'sh' ? '/bin/sh' : findProgram(name);
  if (file === undefined && misreading !== undefined)
    throw missing(
      "Git for Windows's sh",
      command,
      `it has ${misreading}, which cmd.exe would misread (set "shell: cmd" in settings.yml to run it there anyway)`,
    );
  if (file === undefined) throw missing(name, command, `settings.yml has "shell: ${wanted}"`);
  // That shell undoes the quoting of its Windows command line by rules of its own, so the command goes in a variable.
  return windows
    ? { file, args: ['-c', 'eval "$DOTBACKLOG_COMMAND"'], env: { DOTBACKLOG_COMMAND: command } }
    : { file, args: ['-c', command] };
}
