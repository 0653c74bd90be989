import { cli } from '../processes';

/** Fields whose values programs switch on. */
const ENUMERATED =
  /(^|\.)(ok|state|status|proof|code|subject|awaits|event|result|stopped|severity|change|sync|logged|link|unit|exit)$|(problems|repaired|edges|notes)\[\]\.kind$/;

/** Every field of a reply, as `task.criteria[].number: number`. An enumerated one has its value instead of its type. */
export function fieldsOf(value, place = '') {
  if (Array.isArray(value)) return [`${place}: array`, ...value.flatMap((item) => fieldsOf(item, `${place}[]`))];
  if (value === null) return [`${place}: null`];
  if (typeof value === 'object')
    return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, place ? `${place}.${key}` : key));
  return [ENUMERATED.test(place) && !/\s/.test(value) ? `${place} = ${value}` : `${place}: ${typeof value}`];
}

/** Makes calls, and collects the fields of their replies under the name of each tool and command. */
export class ReplyLog {
  fields = {};

  add(name, reply) {
    this.fields[name] = [...new Set([...(this.fields[name] ?? []), ...fieldsOf(reply)])].sort();
    return reply;
  }

  /** `tool` calls as Copilot does. `command` runs a command line with --json, whose words are split at spaces. */
  on(backlog, env = {}) {
    return {
      tool: async (name, input) => this.add(`backlog_${name}`, await backlog.call(name, input)),
      command: async (name, words = '') => {
        const line = `${name} ${words}`.trim().split(' ');
        const { code, stdout, stderr } = await cli(backlog.root, '--json', ...line, { env });
        if (!stdout) throw new Error(`dotbacklog ${line.join(' ')} printed no JSON: ${stderr}`);
        return this.add(`dotbacklog ${name}`, { ...JSON.parse(stdout), exit: code });
      },
    };
  }
}
