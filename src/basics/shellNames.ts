/** The shells in which a command line can be run. */
export const SHELL_NAMES = ['auto', 'sh', 'bash', 'cmd', 'powershell'] as const;
export type ShellName = (typeof SHELL_NAMES)[number];
