import { normalizeId, safeId } from '../../tasks/model/ids';
import { matchStatus, type Settings, stateOf, statusFor } from '../../tasks/model/settings';
import { isFinished, type State, type TaskContent } from '../../tasks/model/task';
import { bodySteps, readBody } from '../body/body';
import { authorship } from '../documents/note';
import { frontMatterOf } from '../documents/prose';
import { assignmentsFor, readFields, readId, type Spelling } from '../fields';
import { assignFrontMatter, interpretYaml, locateFrontMatter } from '../frontMatter';
import { type EditStep, editText } from '../splices';
import { spell } from '../yaml/edit';
import { type Config, ownStatuses, settingsWith } from './backlogMdConfig';
import { baseName, cutToBytes, type Dialect, isMarkdown, type NewFile, type NewNote } from './dialect';
import { ownDocumentKind } from './native';
import { OUR_FIELDS, pickFields, readTracked, statusSteps, trackedSteps, type Tracking } from './tracking';

// The dialect of MrLesk/Backlog.md. That tool rebuilds the front matter on every edit, from the keys it knows.

const SHELF = /^(tasks|completed|drafts|archive\/tasks|archive\/drafts)\/(.*)$/s;
const style = { shared: true, marked: true };

const spellTime = (time: string): string => `'${time.slice(0, 16).replace('T', ' ')}'`;

function nameFor(id: string, title: string): string {
  const words = title.replace(/['(),!@#$%^&+=[\]{};]/g, '').replace(/[<>:"/\\|?*\s\p{Cc}-]+/gu, '-');
  return `${safeId(id).toLowerCase()} - ${cutToBytes(words.replace(/^-/, ''), 120).replace(/[-.]+$/, '') || 'Untitled'}.md`;
}

/** A decision is one of the tool's decisions, and any other note one of its docs. */
function newNote(note: NewNote, files: readonly string[]): NewFile {
  const prefix = note.kind === 'decision' ? 'decision' : 'doc';
  const numbers = files.map((file) => Number(new RegExp(`^${prefix}s/(?:.*/)?${prefix}-(\\d{1,9})`, 'i').exec(file)?.[1] ?? 0));
  const id = `${prefix}-${numbers.reduce((a, b) => Math.max(a, b), 0) + 1}`;
  const time = spellTime(note.time);
  const [keys, body] =
    prefix === 'decision'
      ? [{ date: time, status: 'accepted' }, `## Context\n\n## Decision\n\n${note.text}\n\n## Consequences`]
      : [{ type: 'other', created_date: time, tags: `[${note.kind}]` }, note.text];
  return {
    file: `${prefix}s/${nameFor(id, note.title)}`,
    text: `${frontMatterOf({ id, title: spell(note.title, 'value'), ...keys, ...authorship(note) })}\n${body}\n`,
  };
}

export function backlogMd(ours: Settings, config: Config, files: readonly string[]): Dialect {
  const settings = settingsWith(config, ours, files);
  const stateFor = (status: string | undefined): State => stateOf(settings, status ?? 'todo') ?? 'draft';
  const spelling: Spelling = {
    ids: settings.ids,
    keys: { parent: 'parent_task_id', due: 'due_date', createdAt: 'created_date', updatedAt: 'updated_date' },
    order: [
      'title',
      'status',
      'assignee',
      'createdAt',
      'updatedAt',
      'due',
      'labels',
      'milestone',
      'dependencies',
      'parent',
      'priority',
      'type',
      'ordinal',
    ],
    id: (id) => spell(id, 'value'),
    time: spellTime,
    dayFirst: true,
    priorities: config.priorities,
  };
  const tracking: Tracking = { spelling, style, fields: OUR_FIELDS };

  /** A status of the tool's own for each of ours. */
  function standInFor(status: string): string {
    const own = ownStatuses(config);
    const nearest = { draft: 'todo', blocked: 'todo', review: 'in-progress', cancelled: 'done' } as const;
    const state = stateFor(status);
    const inState = (wanted: State): string | undefined => matchStatus(own, statusFor(settings, wanted));
    return (
      matchStatus(own, status) ??
      inState(state) ??
      (state in nearest ? inState(nearest[state as keyof typeof nearest]) : undefined) ??
      (isFinished({ state }) ? undefined : own[0]) ??
      status
    );
  }

  /** The folder has the last word: a file in `drafts/` is a draft, and one in `completed/` is finished. */
  function statusOnShelf(file: string, status: string | undefined): string | undefined {
    const shelf = SHELF.exec(file)?.[1];
    if (shelf?.endsWith('drafts')) return statusFor(settings, 'draft');
    return shelf === 'completed' && !isFinished({ state: stateFor(status) }) ? statusFor(settings, 'done') : status;
  }

  /** The tool reads these from the front matter alone, once a file has any. */
  function startFrontMatter({ id, title, status }: TaskContent): EditStep {
    return (text) => {
      if (locateFrontMatter(text)) return [];
      const steps = [
        ...assignmentsFor(spelling, { title }, id).map(assignFrontMatter),
        ...statusSteps(tracking, status, standInFor(status)),
      ];
      return [{ start: 0, end: text.length, text: editText(text, steps) }];
    };
  }

  return {
    name: 'backlog-md',
    settings,
    spelling,
    writesField: (field) => field === 'due' || !tracking.fields.includes(field),
    writesStatus: (status) => standInFor(status) === status,
    isTaskFile: (file) => SHELF.test(file) && isMarkdown(file),
    documentKind(file) {
      if (/^(archive\/)?milestones\//.test(file) && isMarkdown(file)) return 'milestone';
      return /^(docs|decisions)\//.test(file) && isMarkdown(file) ? 'note' : ownDocumentKind(file);
    },
    timeboxFile: (kind, id, title) => `${kind}s/${nameFor(id, title).toLowerCase()}`,
    archiveFolder: 'archive/',
    newNote,
    isArchived: (file) => file.startsWith('archive/'),
    holdsFinished: (file) => file.startsWith('completed/'),

    idFromFileName(file) {
      const name = baseName(file).replace(/\.md$/i, '');
      const id = /^[a-z]+-\d+(\.\d+)*(?=$|[-_ ])/i.exec(name)?.[0] ?? /^[a-z]+-\S+(?= - )/i.exec(name)?.[0];
      return id && normalizeId(settings.ids, id);
    },

    fileFor({ id, title, status }, { file = 'tasks/', archived, renumbered }) {
      const [, shelf = 'tasks', inside = ''] = SHELF.exec(file) ?? [];
      const state = stateFor(status);
      const kind = shelf.endsWith('drafts') && state === 'draft' ? 'drafts' : 'tasks';
      const target = archived ? `archive/${kind}` : shelf === 'completed' && isFinished({ state }) ? shelf : kind;
      return `${target}/${inside === '' || renumbered ? inside.slice(0, inside.lastIndexOf('/') + 1) + nameFor(id, title) : inside}`;
    },

    needsNewId: (id, file) => id.startsWith('DRAFT-') && file.startsWith('tasks/'),

    read(parsed) {
      const own = interpretYaml(parsed.text, parsed.frontMatter, (data) =>
        Object.assign(readFields(spelling, data), { id: readId(spelling, data) }),
      );
      const tracked = readTracked(tracking, parsed, own);
      // The tool keeps a due date's day alone. The time is ours for as long as the day is the same.
      const due = own.due !== undefined && tracked.due?.startsWith(own.due) ? tracked.due : own.due;
      const status = statusOnShelf(parsed.file, tracked.status ?? own.status);
      return Object.assign(own, tracked, { due, status }, readBody(parsed, style));
    },

    blank: (id) => `---\nid: ${spelling.id(id)}\nassignee: []\nlabels: []\ndependencies: []\n---\n`,

    edit(task, patch) {
      const { fields = {} } = patch;
      const own = pickFields(fields, (name) => name !== 'status' && !tracking.fields.includes(name));
      const day = 'due' in fields ? { due: fields.due?.slice(0, 10) } : {};
      return [
        startFrontMatter(task),
        ...bodySteps(task, patch, style),
        ...assignmentsFor(spelling, { ...own, ...day }, patch.id).map(assignFrontMatter),
        ...(fields.status === undefined ? [] : statusSteps(tracking, fields.status, standInFor(fields.status))),
        ...trackedSteps(tracking, 'due' in fields && day.due === fields.due ? { ...fields, due: undefined } : fields),
      ];
    },

    locks: {
      edit: (id) => `.locks/task-${safeId(id).toLowerCase()}`,
      create: { inFolder: '.locks/create', inGit: config.usesGit ? 'backlog.md/locks/create' : undefined },
    },
  };
}
