export const LIMITS = {
  fileBytes: 2 * 1024 * 1024,
  titleCharacters: 500,
  nameCharacters: 100,
  tasksPerCreate: 500,
  nesting: 32,
  yamlAliases: 100,
} as const;
