const MB = 1024 * 1024;

export const LIMITS = {
  fileBytes: 2 * MB,
  /** A full file may grow by this much more, so that its task can still be finished or given up. */
  closingBytes: MB / 4,
  /** A file with less room than this is full. */
  workingBytes: 16 * 1024,
  /** One call of a tool, as JSON. */
  callBytes: 8 * MB,
  titleCharacters: 500,
  nameCharacters: 100,
  /** One note, checkpoint, summary or piece of evidence. */
  entryCharacters: 200_000,
  listItems: 5000,
  tasksPerCreate: 500,
  tasksPerImport: 100_000,
  nesting: 32,
  yamlAliases: 100,
} as const;

/** The largest file that is read. */
export const READABLE_BYTES = LIMITS.fileBytes + LIMITS.closingBytes;

export const megabytes = (bytes: number): string => `${bytes / MB} MB`;
