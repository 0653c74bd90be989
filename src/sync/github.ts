import * as z from 'zod';
import { BacklogError } from '../basics/errors';
import { cleanText } from '../basics/text';
import { replaceCriteria, splitCriteria } from '../format/body/checklist';
import { PRIORITIES, sameName } from '../tasks/model/task';
import { type Http, unlessAbsent } from './http';
import { type Adapter, type Changes, type Issue, Missing, type RemoteStatus, type TrackerKind } from './tracker';

const USER = z.object({ login: z.string() });
const ISSUE = z.object({
  number: z.number(),
  html_url: z.string(),
  title: z.string(),
  body: z.string().nullish(),
  state: z.string(),
  state_reason: z.string().nullish(),
  labels: z.array(z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)])),
  assignees: z.array(USER).nullish(),
  comments: z.number(),
  updated_at: z.string(),
  pull_request: z.unknown().optional(),
});
const COMMENT = z.object({ user: USER.nullish(), created_at: z.string(), body: z.string().nullish() });
const REPOSITORY = z.object({ has_issues: z.boolean().optional(), permissions: z.object({ push: z.boolean() }).optional() });

const STATUSES: RemoteStatus[] = [
  { name: 'open', state: 'todo' },
  { name: 'completed', state: 'done' },
  { name: 'not_planned', state: 'cancelled' },
  { name: 'duplicate', state: 'cancelled' },
];
const MARK = /\s*<!-- dotbacklog:(\w+) -->/;
const PAGE = 100;

/** The body is without its mark. */
type GitHubIssue = Issue & { body: string; commentCount: number };

function open(http: Http, repository: string, priorities: readonly string[]): Adapter<GitHubIssue> {
  const issues = `/repos/${repository}/issues`;
  const isPriority = (label: string): boolean => priorities.some((name) => sameName(name, label));
  const keyOf = (number: number | string): string => `${repository}#${number}`;
  const isOurs = (id: string): boolean => id.toLowerCase().startsWith(keyOf('').toLowerCase()) && /^[^#]+#\d+$/.test(id);
  const numberOf = (id: string): number => Number(id.split('#')[1]);
  const at = ({ id }: Issue): string => `${issues}/${numberOf(id)}`;

  const issuesIn = (page: z.infer<typeof ISSUE>[]): GitHubIssue[] =>
    page
      .filter((raw) => !raw.pull_request)
      .map((raw) => {
        const body = (raw.body ?? '').replace(MARK, '');
        const { text: description, criteria } = splitCriteria(body);
        const name =
          raw.state === 'open'
            ? 'open'
            : STATUSES.slice(2).some((each) => each.name === raw.state_reason)
              ? raw.state_reason
              : 'completed';
        const status = STATUSES.find((each) => each.name === name) as RemoteStatus;
        const priority = raw.labels.find(isPriority);
        const [assignee, labels] = [
          raw.assignees?.map(({ login }) => login) ?? [],
          raw.labels.filter((label) => !isPriority(label)),
        ];
        return {
          ...{ id: keyOf(raw.number), key: keyOf(raw.number), url: raw.html_url, body, commentCount: raw.comments },
          stamp: `${raw.updated_at} ${raw.comments}`,
          mark: MARK.exec(raw.body ?? '')?.[1],
          fields: { title: raw.title, description, criteria, status, assignee, labels, priority },
        };
      });

  async function list(query: string): Promise<GitHubIssue[]> {
    const found: GitHubIssue[] = [];
    for await (const page of http.pages(`${issues}?${query}&sort=created&per_page=${PAGE}`, z.array(ISSUE)))
      found.push(...issuesIn(page));
    return found;
  }

  /** Naming somebody who cannot be assigned would fail the whole request. */
  async function assignable(names: readonly string[], present: readonly string[]): Promise<string[]> {
    const kept: string[] = [];
    for (const name of names.map((each) => each.replace(/^@/, ''))) {
      const ask = (): Promise<unknown> =>
        unlessAbsent(http.get(`/repos/${repository}/assignees/${name}`, z.unknown()).then(() => true));
      if (present.some((each) => sameName(each, name)) || (/^[\w-]{1,60}$/.test(name) && (await ask()))) kept.push(name);
    }
    return kept;
  }

  async function payload(changes: Changes, before: GitHubIssue | undefined, mark: string | undefined): Promise<object> {
    const { description, criteria = [], labels = [], priority } = { ...before?.fields, ...changes };
    // Ticking a box leaves the text around the list as it is.
    const text = 'description' in changes ? description : before?.body;
    return {
      title: changes.title,
      body:
        (changes.description ?? changes.criteria) !== undefined
          ? `${replaceCriteria(text ?? '', criteria)}${mark ? `\n\n<!-- dotbacklog:${mark} -->` : ''}`
          : undefined,
      labels: changes.labels || 'priority' in changes ? [...labels, ...(priority ? [priority] : [])] : undefined,
      assignees: changes.assignee && (await assignable(changes.assignee, before?.fields.assignee ?? [])),
    };
  }

  return {
    async check() {
      const found = await unlessAbsent(http.get(`/repos/${repository}`, REPOSITORY));
      if (!found)
        throw new BacklogError(
          'not_found',
          `GitHub has no repository ${repository} that this token can see. It may have been renamed.`,
        );
      // The token of a workflow has no user.
      const user = await http.get('/user', USER).catch(() => undefined);
      const warnings = [
        ...(found.has_issues === false ? [`Issues are turned off in ${repository}.`] : []),
        ...(found.permissions?.push === false ? ['Without push access, GitHub drops labels, priorities and assignees.'] : []),
      ];
      return { account: user?.login ?? 'a token without a user', warnings };
    },

    idOf(typed) {
      const [, named = repository, number] =
        /^(?:(?:https?:\/\/[^/]+\/)?([\w.-]+\/[\w.-]+)(?:#|\/issues\/)|#)?(\d+)\/?$/.exec(typed.trim()) ?? [];
      if (number === undefined || !isOurs(`${named}#${number}`))
        throw new BacklogError('invalid', `"${typed}" is not an issue of ${repository}. Give its number or its address.`);
      return keyOf(Number(number));
    },

    async read(id) {
      // A task file must not be able to point the token at another repository.
      if (!isOurs(id)) throw new Missing(`${id} is not in ${repository}, which the settings name.`);
      const raw = await unlessAbsent(http.get(`${issues}/${numberOf(id)}`, ISSUE));
      const [issue] = issuesIn(raw ? [raw] : []);
      if (!issue)
        throw new Missing(raw ? `${id} is a pull request.` : `${id} was deleted or moved, or this token cannot see it.`);
      return issue;
    },

    async readMany(ids) {
      const wanted = new Set(ids.filter(isOurs).map(numberOf));
      const found: GitHubIssue[] = [];
      if (wanted.size < 3) return found;
      for await (const page of http.pages(`${issues}?state=all&sort=created&direction=desc&per_page=${PAGE}`, z.array(ISSUE))) {
        found.push(...issuesIn(page.filter(({ number }) => wanted.delete(number))));
        // Once there are more pages to go than issues, one by one is cheaper.
        if (((page.at(-1)?.number ?? 0) - Math.min(...wanted)) / PAGE >= wanted.size || wanted.size === 0) break;
      }
      return found;
    },

    async search(query) {
      if (query.trim() === '') return (await list('state=open&direction=asc')).map(({ id }) => id);
      const results = z.object({ total_count: z.number(), items: z.array(ISSUE.extend({ repository_url: z.string() })) });
      const ids: string[] = [];
      const words = encodeURIComponent(`repo:${repository} is:issue ${query}`);
      for await (const { total_count: total, items } of http.pages(
        `/search/issues?q=${words}&sort=created&order=asc&per_page=${PAGE}`,
        results,
      )) {
        if (total > 1000)
          throw new BacklogError('invalid', `That finds ${total} issues, and GitHub gives 1,000 at most. Narrow the query.`);
        const own = items.filter((item) => item.repository_url.toLowerCase().endsWith(`/${repository.toLowerCase()}`));
        ids.push(...issuesIn(own).map(({ id }) => id));
      }
      return ids;
    },

    recent: (since) => list(`state=all&direction=desc&since=${new Date(since).toISOString()}`),

    create: async (fields, mark) =>
      keyOf((await http.send('POST', issues, await payload(fields, undefined, mark), ISSUE)).number),

    update: async (issue, changes) =>
      void (await http.send('PATCH', at(issue), await payload(changes, issue, issue.mark), z.unknown())),

    moves(issue) {
      const set = (name: string): Promise<unknown> =>
        http.send('PATCH', at(issue), name === 'open' ? { state: name } : { state: 'closed', state_reason: name }, z.unknown());
      const make = async (name: string): Promise<void> => {
        // The reason is ignored unless the state changes with it.
        if (name !== 'open' && issue.fields.status.name !== 'open') await set('open');
        await set(name);
      };
      return Promise.resolve(STATUSES.slice(0, 3).map((status) => ({ status, make: () => make(status.name) })));
    },

    async comments(issue) {
      const found: z.infer<typeof COMMENT>[] = [];
      if (issue.commentCount > 0)
        for await (const page of http.pages(`${at(issue)}/comments?per_page=${PAGE}`, z.array(COMMENT))) found.push(...page);
      return found.map(({ user, created_at: time, body }) => ({ author: user?.login ?? 'ghost', time, text: body ?? '' }));
    },

    addComment: async (issue, body) => void (await http.send('POST', `${at(issue)}/comments`, { body }, z.unknown())),
  };
}

/** GitHub has no priorities, so they are labels. */
const priorities = Object.fromEntries(PRIORITIES.map((priority) => [priority, `priority: ${priority}`]));

export const github: TrackerKind = {
  name: 'github',
  label: 'GitHub',
  defaultUrl: 'https://api.github.com',
  project: { pattern: /^\w[\w.-]*\/(?!\.\.?$)[\w.-]+$/, example: 'acme/web' },
  variables: { token: ['GH_TOKEN', 'GITHUB_TOKEN'], url: 'GITHUB_API_URL' },
  headers: ({ token }) => ({
    authorization: `Bearer ${token}`,
    accept: 'application/vnd.github+json',
    'x-github-api-version': '2022-11-28',
  }),
  writeGapMs: 1000,
  standIns: { draft: ['todo'], 'in-progress': ['todo'], blocked: ['todo'], review: ['todo'] },
  priorities,
  normal: { text: cleanText, label: (label) => label.toLowerCase() },
  soleAssignee: false,
  open: (http, settings) =>
    open(http, settings.project, [...settings.priorities.map(([theirs]) => theirs), ...Object.values(priorities)]),
};
