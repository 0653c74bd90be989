import * as z from 'zod';
import { BacklogError } from '../../basics/errors';
import { shorten } from '../../basics/text';
import { replaceCriteria, splitCriteria } from '../../format/body/checklist';
import type { TrackerSettings } from '../../tasks/model/settings';
import { stateMeant } from '../../tasks/model/synonyms';
import { isFinished, sameName, type State } from '../../tasks/model/task';
import { type Http, Refused, unlessAbsent } from '../http';
import { type Adapter, type Changes, type Issue, Missing, type RemoteStatus, type TrackerKind } from '../tracker';
import { ADF, type AdfNode, documentOf } from './adf';
import { throughJira, toAdf } from './toAdf';
import { toMarkdown } from './toMarkdown';

const API = '/rest/api/3';
const FIELDS = ['summary', 'description', 'status', 'assignee', 'labels', 'priority', 'updated'];
/** The issue property that has the mark. */
const PROPERTY = 'dotbacklog';
const BULK = 100;
const SUMMARY_LENGTH = 255;

const USER = z.object({ accountId: z.string().optional(), displayName: z.string().optional() });
const STATUS = z.object({ name: z.string(), statusCategory: z.object({ key: z.string() }).optional() });
const ISSUE = z.object({
  id: z.string(),
  key: z.string(),
  fields: z.object({
    summary: z.string(),
    description: ADF.nullish(),
    status: STATUS,
    assignee: USER.nullish(),
    labels: z.array(z.string()).nullish(),
    priority: z.object({ name: z.string() }).nullish(),
    updated: z.string(),
  }),
  properties: z.object({ [PROPERTY]: z.object({ mark: z.string() }).optional().catch(undefined) }).nullish(),
});
const FOUND = z.object({
  issues: z.array(z.object({ id: z.string(), key: z.string().optional() })),
  nextPageToken: z.string().nullish(),
  isLast: z.boolean().optional(),
});
const COMMENTS = z.object({
  total: z.number(),
  comments: z.array(z.object({ author: USER.nullish(), created: z.string(), body: ADF })),
});

type JiraIssue = Issue & { blocks: AdfNode[] };

/** The category says whether it is finished, and the name may say more. */
function statusOf({ name, statusCategory }: z.infer<typeof STATUS>): RemoteStatus {
  const category: State =
    statusCategory?.key === 'done' ? 'done' : statusCategory?.key === 'indeterminate' ? 'in-progress' : 'todo';
  const state = stateMeant(name);
  return { name, state: state && isFinished({ state }) === (category === 'done') ? state : category };
}

const labelOf = (label: string): string => label.replace(/\s+/g, '-');

function open(http: Http, { project, issueType = 'Task' }: TrackerSettings): Adapter<JiraIssue> {
  const at = ({ id }: Pick<Issue, 'id'>): string => `${API}/issue/${encodeURIComponent(id)}`;

  function issueOf({ id, key, fields, properties }: z.infer<typeof ISSUE>): JiraIssue {
    const blocks = fields.description?.content ?? [];
    const { text: description, criteria } = splitCriteria(toMarkdown(blocks));
    const assignee = [fields.assignee?.displayName ?? []].flat();
    return {
      ...{ id, key, blocks, url: `${http.base}/browse/${key}`, stamp: fields.updated, mark: properties?.[PROPERTY]?.mark },
      fields: {
        title: fields.summary,
        description,
        criteria,
        status: statusOf(fields.status),
        assignee,
        labels: fields.labels ?? [],
        priority: fields.priority?.name,
      },
    };
  }

  async function readMany(ids: readonly string[]): Promise<JiraIssue[]> {
    const found: JiraIssue[] = [];
    for (let start = 0; start < ids.length; start += BULK) {
      const body = { issueIdsOrKeys: ids.slice(start, start + BULK), fields: FIELDS, properties: [PROPERTY] };
      const { issues } = await http.send('POST', `${API}/issue/bulkfetch`, body, z.object({ issues: z.array(ISSUE) }), {
        reads: true,
      });
      found.push(...issues.map(issueOf));
    }
    return found;
  }

  async function find(condition: string, order: string, most = Infinity): Promise<z.infer<typeof FOUND>['issues']> {
    const found: z.infer<typeof FOUND>['issues'] = [];
    const jql = `project = "${project}"${condition && ` AND (${condition})`} ${order}`;
    for (let nextPageToken: string | undefined; ;) {
      const body = { jql, fields: ['key'], maxResults: Math.min(most, BULK), nextPageToken };
      const page = await http.send('POST', `${API}/search/jql`, body, FOUND, { reads: true });
      found.push(...page.issues);
      if (page.isLast || !page.nextPageToken || page.nextPageToken === nextPageToken || found.length >= most) return found;
      nextPageToken = page.nextPageToken;
    }
  }

  /** `null` takes the assignee away, and nothing leaves them. */
  async function accountOf([name]: readonly string[]): Promise<{ accountId: string } | null | undefined> {
    if (name === undefined) return null;
    const users = await http.get(
      `${API}/user/assignable/search?project=${project}&query=${encodeURIComponent(name.replace(/^@/, ''))}`,
      z.array(USER),
    );
    const [user, namesake] = users.filter(({ displayName }) => sameName(displayName ?? '', name));
    return user?.accountId && !namesake ? { accountId: user.accountId } : undefined;
  }

  async function payload(changes: Changes, before?: JiraIssue): Promise<Record<string, unknown>> {
    const {
      title,
      description = toMarkdown(before?.blocks),
      criteria = before?.fields.criteria ?? [],
      labels,
      priority,
      assignee,
    } = changes;
    const blocks =
      (changes.description ?? changes.criteria) === undefined
        ? undefined
        : toAdf(replaceCriteria(description, criteria), before?.blocks);
    return {
      summary: title && shorten(title, SUMMARY_LENGTH),
      description: blocks && (blocks.length > 0 ? documentOf(blocks) : null),
      labels: labels?.map(labelOf),
      priority: priority && { name: priority },
      assignee: assignee && (await accountOf(assignee)),
    };
  }

  /** A project's screens may lack a field, or a value for it. The rest is then sent without it. */
  async function sendFields<Result>(fields: Record<string, unknown>, send: (fields: object) => Promise<Result>): Promise<Result> {
    try {
      return await send(fields);
    } catch (error) {
      const faulty = (name: string): boolean => error instanceof Refused && error.status === 400 && error.fields.includes(name);
      const dropped = ['priority', 'labels', 'assignee'].filter((name) => fields[name] !== undefined && faulty(name));
      if (dropped.length === 0) throw error;
      return send({ ...fields, ...Object.fromEntries(dropped.map((name) => [name, undefined])) });
    }
  }

  return {
    readMany,

    async check() {
      const { displayName = '' } = await http.get(`${API}/myself`, USER);
      const found = await unlessAbsent(
        http.get(`${API}/project/${project}`, z.object({ issueTypes: z.array(z.object({ name: z.string() })).optional() })),
      );
      if (!found) throw new BacklogError('not_found', `Jira has no project ${project} that ${displayName} can see.`);
      const types = found.issueTypes?.map(({ name }) => name) ?? [issueType];
      return {
        account: displayName,
        warnings: types.includes(issueType)
          ? []
          : [`${project} has no type ${issueType}. Set "issueType" to one of ${types.join(', ')}.`],
      };
    },

    idOf(typed) {
      const [, key = project, number] = /^(?:.*\/browse\/)?(?:([a-z]\w*)-)?(\d+)$/i.exec(typed.trim()) ?? [];
      if (number === undefined) throw new BacklogError('invalid', `"${typed}" is not an issue key such as ${project}-12.`);
      return `${key.toUpperCase()}-${number}`;
    },

    async read(id) {
      const raw =
        /^[\w-]+$/.test(id) &&
        (await unlessAbsent(http.get(`${at({ id })}?fields=${FIELDS.join()}&properties=${PROPERTY}`, ISSUE)));
      if (!raw) throw new Missing('The issue was deleted, or this token cannot see it.');
      return issueOf(raw);
    },

    async search(query) {
      const [condition = '', order = 'created ASC'] = query.split(/\border by\b/i).map((part) => part.trim());
      return (await find(condition || 'statusCategory != Done', `ORDER BY ${order}`)).map(({ id }) => id);
    },

    async recent(since) {
      const found = await readMany((await find(`created >= ${since}`, 'ORDER BY created ASC')).map(({ id }) => id));
      // A search lags behind, but reading by key does not, and keys are given in order.
      const [last] = await find('', 'ORDER BY key DESC', 1);
      for (let number = Number(last?.key?.split('-').at(-1) ?? 0); ; number += BULK) {
        const newer = await readMany(Array.from({ length: BULK }, (_, step) => `${project}-${number + step + 1}`));
        if (newer.length === 0) return found;
        found.push(...newer);
      }
    },

    async create(changes, mark) {
      const fields = await payload(changes);
      const stated = Object.entries(fields).filter(
        ([, value]) => value !== null && !(Array.isArray(value) && value.length === 0),
      );
      const whole = { ...Object.fromEntries(stated), project: { key: project }, issuetype: { name: issueType } };
      const properties = [{ key: PROPERTY, value: { mark } }];
      return (
        await sendFields(whole, (sent) =>
          http.send('POST', `${API}/issue`, { fields: sent, properties }, z.object({ id: z.string() })),
        )
      ).id;
    },

    async update(issue, changes) {
      const isEmpty = (fields: object): boolean => Object.values(fields).every((value) => value === undefined);
      await sendFields(
        await payload(changes, issue),
        async (fields) => isEmpty(fields) || (await http.send('PUT', at(issue), { fields }, z.unknown())),
      );
    },

    async moves(issue) {
      const path = `${at(issue)}/transitions`;
      const { transitions } = await http.get(path, z.object({ transitions: z.array(z.object({ id: z.string(), to: STATUS })) }));
      return transitions.map(({ id, to }) => ({
        status: statusOf(to),
        make: async () => void (await http.send('POST', path, { transition: { id } }, z.unknown())),
      }));
    },

    async comments(issue) {
      const found: z.infer<typeof COMMENTS>['comments'] = [];
      for (let more = true; more;) {
        const { comments, total } = await http.get(`${at(issue)}/comment?startAt=${found.length}&maxResults=${BULK}`, COMMENTS);
        more = found.push(...comments) < total && comments.length > 0;
      }
      return found.map(({ author, created, body }) => ({
        author: author?.displayName ?? 'somebody',
        time: created,
        text: toMarkdown(body.content),
      }));
    },

    addComment: async (issue, text) =>
      void (await http.send('POST', `${at(issue)}/comment`, { body: documentOf(toAdf(text)) }, z.unknown())),
  };
}

export const jira: TrackerKind = {
  name: 'jira',
  label: 'Jira',
  project: { pattern: /^[A-Z][A-Z\d_]*$/, example: 'WEB' },
  variables: { token: ['JIRA_API_TOKEN'], url: 'JIRA_URL', user: 'JIRA_EMAIL' },
  headers: ({ user, token }) => ({
    authorization: `Basic ${Buffer.from(`${user}:${token}`).toString('base64')}`,
    accept: 'application/json',
  }),
  writeGapMs: 0,
  standIns: { draft: ['todo'], blocked: ['in-progress', 'todo'], review: ['in-progress'], cancelled: ['done'] },
  priorities: { critical: 'Highest', high: 'High', medium: 'Medium', low: 'Low' },
  normal: { text: throughJira, label: (label) => labelOf(label).toLowerCase() },
  usualPriority: 'medium',
  soleAssignee: true,
  open,
};
