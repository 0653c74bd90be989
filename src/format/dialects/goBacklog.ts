import { safeId } from '../../tasks/model/ids';
import { type Settings, stateOf } from '../../tasks/model/settings';
import type { Entry, State } from '../../tasks/model/task';
import { bodySteps, EMPTY_BODY, interleave, readBody } from '../body/body';
import { assignmentsFor, readFields, readId } from '../fields';
import { assignFrontMatter, interpretYaml } from '../frontMatter';
import { isMapping, type Mapping } from '../yaml/keys';
import type { Dialect } from './dialect';
import { native, placeFile } from './native';
import { OUR_FIELDS, pickFields, readTracked, statusSteps, trackedSteps, type Tracking } from './tracking';

// The dialect of veggiemonk/backlog. That tool drops keys it does not know, and lists nothing if one status is not its own.

const STAND_INS: Record<State, string> = {
  draft: 'todo',
  todo: 'todo',
  'in-progress': 'in-progress',
  blocked: 'todo',
  review: 'in-progress',
  done: 'done',
  cancelled: 'cancelled',
};

/**
 * The tool hands the whole file to its YAML parser, which reads a little past the front matter and trips over
 * many a first paragraph. The guard, invisible when rendered, stops it.
 */
const style = { shared: true, guard: '[//]: # ()' };

function slugOf(title: string): string {
  const words = title.toLowerCase().replace(/[^a-z0-9_.()[\]]+/g, '_');
  return words.replace(/^_+|_+$/g, '').slice(0, 50) || 'untitled_task';
}

function readHistory(data: Mapping): Entry[] {
  const history = data.raw('history');
  return (Array.isArray(history) ? history : []).filter(isMapping).flatMap(({ timestamp, change }) => {
    if (typeof change !== 'string') return [];
    return [{ time: typeof timestamp === 'string' ? timestamp : '', actor: undefined, kind: 'history', text: change }];
  });
}

export function goBacklog(settings: Settings): Dialect {
  const base = native(settings);
  const { spelling } = base;
  const tracking: Tracking = { spelling, style, fields: ['type', 'milestone', 'ordinal', ...OUR_FIELDS] };
  return {
    ...base,
    name: 'go-backlog',
    writesField: (field) => !tracking.fields.includes(field),
    writesStatus: (status) => Object.values(STAND_INS).includes(status),

    // The tool derives the name from the title on every write, and leaves a second file behind if ours differs.
    fileFor: ({ id, title }, { file, archived, retitled, renumbered }) =>
      placeFile(
        file ?? '',
        archived,
        file === undefined || retitled || renumbered || (base.isArchived(file) && !archived)
          ? `${safeId(id)}-${slugOf(title)}.md`
          : undefined,
      ),

    read(parsed) {
      const { history, ...own } = interpretYaml(parsed.text, parsed.frontMatter, (data) => ({
        id: readId(spelling, data),
        history: readHistory(data),
        ...readFields(spelling, data),
      }));
      const body = readBody(parsed, style);
      return { ...own, ...readTracked(tracking, parsed, own), ...body, activity: interleave(body.activity, history) };
    },

    blank: (id) => `---\nid: ${spelling.id(id)}\npriority: unknown\n---\n${EMPTY_BODY}`,

    edit(task, patch, archived) {
      const { fields = {} } = patch;
      const own = pickFields(fields, (name) => name !== 'status' && !tracking.fields.includes(name));
      const status = fields.status ?? task.status;
      const standIn = archived ? 'archived' : STAND_INS[stateOf(settings, status) ?? 'draft'];
      return [
        ...bodySteps(task, patch, style),
        ...assignmentsFor(spelling, 'priority' in own ? { ...own, priority: own.priority ?? 'unknown' } : own, patch.id).map(
          assignFrontMatter,
        ),
        ...(fields.status !== undefined || patch.archived !== undefined ? statusSteps(tracking, status, standIn) : []),
        ...trackedSteps(tracking, fields),
      ];
    },
  };
}
