import path from 'node:path';
import { shellWord } from '../basics/text';

/**
 * The `dotbacklog` command for each kind of shell, by file name, to be put in `folder`. It runs `script` on this very Node.
 * An update of the editor can move that, and then the one on PATH stands in.
 */
export function launcherScripts(
  folder: string,
  script: string,
  flags: readonly string[] = [],
  variables: Record<string, string> = {},
): Record<string, string> {
  const shell = [
    '#!/bin/sh',
    `node=${shellWord(process.execPath)}`,
    '[ -x "$node" ] || node=node',
    ...Object.entries(variables).map(([name, value]) => `export ${name}=${shellWord(value)}`),
    `ELECTRON_RUN_AS_NODE=1 exec "$node" ${[shellWord(script), ...flags].join(' ')} "$@"`,
  ];
  const batch = [
    '@echo off',
    'setlocal',
    'set ELECTRON_RUN_AS_NODE=1',
    // The path is written as UTF-8, which cmd reads only under that code page.
    'for /f "tokens=2 delims=:." %%p in (\'chcp\') do set "page=%%p"',
    'chcp 65001 >nul',
    `set "node=${process.execPath.replaceAll('%', '%%')}"`,
    `set "script=${path.dirname(script) === folder ? `%~dp0${path.basename(script)}` : script.replaceAll('%', '%%')}"`,
    ...Object.entries(variables).map(([name, value]) => `set "${name}=${value.replace(/["\r\n]/g, ' ').replaceAll('%', '%%')}"`),
    'chcp %page% >nul',
    'if not exist "%node%" set "node=node"',
    ['"%node%" "%script%"', ...flags, '%*'].join(' '),
  ];
  return { dotbacklog: `${shell.join('\n')}\n`, 'dotbacklog.cmd': `${batch.join('\r\n')}\r\n` };
}
