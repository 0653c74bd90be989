import { shellWord } from '../basics/text';

export interface LauncherOptions {
  flags?: readonly string[];
  variables?: Record<string, string>;
  /** A Node to prefer to this very one. */
  node?: string | undefined;
}

/** Named in full, because cmd.exe looks in the working folder first. It would read our standard input if it were let. */
const CHCP = String.raw`%SystemRoot%\System32\chcp.com`;

/** What the batch file runs. Text is safe in it from code pages and from cmd.exe's quoting. */
const STARTER = 'dotbacklog-start.cjs';

const inBatch = (file: string): string => file.replaceAll('%', '%%');

/**
 * The `dotbacklog` command for each kind of shell, by file name, to be put in one folder. It runs `script` on this very Node.
 * An update of the editor can move that, and then the one on PATH stands in.
 */
export function launcherScripts(
  script: string,
  { flags = [], variables = {}, node }: LauncherOptions = {},
): Record<string, string> {
  const [first = '', ...others] = node === undefined ? [process.execPath] : [node, process.execPath];
  const shell = [
    '#!/bin/sh',
    `node=${shellWord(first)}`,
    ...[...others, 'node'].map((each) => `[ -x "$node" ] || node=${shellWord(each)}`),
    ...Object.entries(variables).map(([name, value]) => `export ${name}=${shellWord(value)}`),
    `ELECTRON_RUN_AS_NODE=1 exec "$node" ${[shellWord(script), ...flags].join(' ')} "$@"`,
  ];
  const batch = [
    '@echo off',
    'setlocal',
    'set ELECTRON_RUN_AS_NODE=1',
    // Node's path is written as UTF-8, which cmd reads only under that code page.
    `for /f "tokens=2 delims=:." %%p in ('${CHCP} ^<nul') do set "dotbacklog_page=%%p"`,
    `${CHCP} 65001 <nul >nul`,
    `set "dotbacklog_node=${inBatch(first)}"`,
    ...others.map((each) => `if not exist "%dotbacklog_node%" set "dotbacklog_node=${inBatch(each)}"`),
    `${CHCP} %dotbacklog_page% <nul >nul`,
    'if not exist "%dotbacklog_node%" for %%n in (node.exe) do set "dotbacklog_node=%%~$PATH:n"',
    [`"%dotbacklog_node%" "%~dp0${STARTER}"`, ...flags, '%*'].join(' '),
    'exit /b %errorlevel%',
  ];
  const starter = [
    `Object.assign(process.env, ${JSON.stringify(variables)});`,
    `require((process.argv[1] = ${JSON.stringify(script)}));`,
  ];
  return {
    [STARTER]: `${starter.join('\n')}\n`,
    dotbacklog: `${shell.join('\n')}\n`,
    'dotbacklog.cmd': `${batch.join('\r\n')}\r\n`,
  };
}
