import { BacklogError } from '../basics/errors';
import { cleanLine, cleanText } from '../basics/text';
import type { Box } from '../format/body/checklist';
import { SETTINGS_FILE } from '../format/settingsFile';
import { fittedTitle } from '../tasks/model/incomingTask';
import { priorityNamed, usualPriority } from '../tasks/model/priorities';
import { matchStatus, type Settings, stateOf, statusFor, statusMeant, type TrackerSettings } from '../tasks/model/settings';
import { priorityMeant } from '../tasks/model/synonyms';
import { nameKey, sameName, type Task } from '../tasks/model/task';
import type { Changes, IssueFields, RemoteStatus, TrackerKind } from './tracker';

/** What is synced of a task or an issue, in our words. An issue's status has the tracker's name. */
export interface Shared extends Omit<IssueFields, 'status' | 'priority'> {
  status: string;
  /** Empty for none. */
  priority: string;
}

export const FIELDS = ['title', 'description', 'criteria', 'status', 'assignee', 'labels', 'priority'] as const;
export type Field = (typeof FIELDS)[number];

const ours = (pairs: readonly [string, string][], name: string): string | undefined =>
  pairs.find(([each]) => sameName(each, name))?.[1];
const theirs = (pairs: readonly [string, string][], name: string): string | undefined =>
  pairs.find(([, each]) => sameName(each, name))?.[0];

/** Translates between one backlog and one tracker. */
export class FieldMapping {
  private readonly statuses: Map<string, string>;

  constructor(
    readonly kind: TrackerKind,
    private readonly tracker: TrackerSettings,
    private readonly settings: Settings,
  ) {
    const known = (name: string): string => {
      const status = statusMeant(settings, name);
      if (status !== undefined) return status;
      throw new BacklogError(
        'bad_settings',
        `${SETTINGS_FILE}: "${name}", under the statuses of ${kind.label}, is not a status here.`,
      );
    };
    this.statuses = new Map(tracker.statuses.map(([remote, local]) => [remote, known(local)]));
  }

  ofTask({ title, description, criteria, status, assignee, labels, priority = '' }: Task): Shared {
    const boxes = criteria.filter(({ standard }) => !standard).map(({ text, checked }) => ({ text, checked }));
    return {
      title,
      description,
      criteria: boxes,
      status,
      assignee,
      labels,
      priority: usualPriority(this.settings, priority) ?? priority,
    };
  }

  /** The task's priority once the tracker has this one. It keeps its own if that amounts to the same. */
  priorityHere(task: Task, shared: string | undefined): string | undefined {
    if (shared === undefined || shared === this.ofTask(task).priority) return task.priority;
    return shared === '' ? undefined : (priorityNamed(this.settings, shared) ?? shared);
  }

  ofIssue({ title, description, criteria, status, assignee, labels, priority = '' }: IssueFields): Shared {
    const meant = ours(this.tracker.priorities, priority) ?? theirs(Object.entries(this.kind.priorities), priority) ?? priority;
    return {
      title: fittedTitle(title),
      description: cleanText(description),
      criteria,
      status: status.name,
      assignee: assignee.map((name) => cleanLine(ours(this.tracker.people, name) ?? name)),
      labels: labels.map(cleanLine).filter(Boolean),
      priority: priorityMeant(meant) ?? '',
    };
  }

  toIssue({ assignee, priority, ...values }: Partial<Omit<Shared, 'status'>>): Changes {
    const named = priority && (theirs(this.tracker.priorities, priority) ?? this.kind.priorities[priority]);
    return {
      ...values,
      ...(assignee && { assignee: assignee.map((name) => theirs(this.tracker.people, name) ?? name) }),
      ...(priority !== undefined && { priority: named || undefined }),
    };
  }

  statusHere({ name, state }: RemoteStatus): string {
    const mapped = this.statuses.get(matchStatus(this.statuses.keys(), name) ?? '');
    const namesake = matchStatus(this.settings.statuses.keys(), name);
    return mapped ?? namesake ?? statusFor(this.settings, state);
  }

  /** 0 if the remote status means this one, 1 if it is of the same state, more if it only stands in for it, and infinite if not even that. */
  distance(status: string, remote: RemoteStatus): number {
    const here = this.statusHere(remote);
    const [own = 'draft', other] = [status, here].map((each) => stateOf(this.settings, each));
    if (here === status) return 0;
    const places = [other === own ? 0 : -1, [own, ...(this.kind.standIns[own] ?? [])].indexOf(remote.state)];
    const place = places.find((each) => each !== -1);
    return place === undefined ? Infinity : place + (other === own ? 1 : 2);
  }

  /** Items with the same key are the same to the tracker. */
  readonly keys = {
    labels: (label: string): string => this.kind.normal.label(label),
    assignee: nameKey,
    criteria: ({ text }: Box): string => this.kind.normal.text(`- [ ] ${text}`),
  };
}
