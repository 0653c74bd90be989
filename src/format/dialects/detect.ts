import { BacklogError } from '../../basics/errors';
import { groupBy } from '../../basics/groupBy';
import { matchStatus, type Settings } from '../../tasks/model/settings';
import { SETTINGS_FILE } from '../settingsFile';
import { idInName } from '../untidy/names';
import { backlogMd } from './backlogMd';
import { parseConfig, TASK_NAME } from './backlogMdConfig';
import { baseName, type Dialect, DIALECT_NAMES, freeName } from './dialect';
import { goBacklog } from './goBacklog';
import { native, ownDocumentKind } from './native';

export interface FolderContents {
  /** Paths inside it, with forward slashes. */
  files: readonly string[];
  /** Backlog.md's config, from the project's root or from the folder. */
  config: Uint8Array | undefined;
}

export function isBacklogMd({ files, config }: FolderContents): boolean {
  const isTask = (file: string): boolean =>
    /^(archive\/)?(tasks|completed|drafts)\//.test(file) && TASK_NAME.test(baseName(file));
  return (
    files.some(isTask) ||
    (config !== undefined &&
      /^(project_name|statuses|default_status|task_prefix):/m.test(
        Buffer.from(config)
          .toString()
          .replace(/^\ufeff/, ''),
      ))
  );
}

/** Who else a folder without our settings may belong to. Nothing in it is then read or written. */
function otherOwner(files: readonly string[]): string | undefined {
  if (files.some((file) => /^(config(\.local)?\.json|(tasks|archive)\/(TASK|EPIC)-\d{4}\.md)$/.test(file))) return 'backlog-mcp';
  const stray = files.find(
    (file) =>
      !ownDocumentKind(file) && !/\.(md|txt|png|jpe?g|gif|svg|pdf)$|^license|^(thumbs\.db|desktop\.ini)$/i.test(baseName(file)),
  );
  return stray === undefined ? undefined : `another tool (it has ${stray})`;
}

function nameOf(settings: Settings, folder: FolderContents): Dialect['name'] {
  const { files } = folder;
  if (settings.dialect !== undefined) {
    const named = matchStatus(DIALECT_NAMES, settings.dialect);
    if (named) return named;
    throw new BacklogError('bad_settings', `${SETTINGS_FILE}: "dialect" must be one of ${DIALECT_NAMES.join(', ')}.`);
  }
  const hasNumberedFiles = files.some((file) => /^(archived\/)?T\d+(\.\d+)*-.*\.md$/.test(file));
  if (files.includes(SETTINGS_FILE)) return !hasNumberedFiles && isBacklogMd(folder) ? 'backlog-md' : 'native';
  if (isBacklogMd(folder)) return 'backlog-md';
  if (hasNumberedFiles) return 'go-backlog';
  const owner = otherOwner(files);
  if (owner === undefined) return 'native';
  throw new BacklogError(
    'foreign',
    `This folder belongs to ${owner}, and is left alone. If it is meant for Dotbacklog, put an empty ${SETTINGS_FILE} in it.`,
  );
}

/** Other tools reuse archived ids, so the archive may already have a file of the same name. The newcomer gets a suffix. */
function avoidingClashes(dialect: Dialect, files: readonly string[]): Dialect {
  return {
    ...dialect,
    fileFor(task, placing) {
      const wanted = dialect.fileFor(task, placing);
      return !placing.archived || dialect.isArchived(placing.file ?? '') ? wanted : freeName(wanted, files);
    },
  };
}

function dialectOf(settings: Settings, folder: FolderContents): Dialect {
  const name = nameOf(settings, folder);
  if (name === 'backlog-md') return backlogMd(settings, parseConfig(folder.config), folder.files);
  return name === 'native' ? native(settings) : goBacklog(settings);
}

export function detectDialect(settings: Settings, folder: FolderContents): Dialect {
  const dialect = avoidingClashes(dialectOf(settings, folder), folder.files);
  let named: Map<string | undefined, string[]> | undefined;
  const byId = (): Map<string | undefined, string[]> =>
    groupBy(folder.files, (file) => (dialect.isTaskFile(file) ? idInName(dialect, file) : undefined));
  return { ...dialect, filesFor: (id) => (named ??= byId()).get(id) };
}
