import { timestamp } from '../../basics/dates';
import { gist, shorten } from '../../basics/text';
import { driftOf, hasPast } from '../../operations/activity/drift';
import type { Store } from '../../store/store';
import { type Checkpoint, checkpointSummary, lastCheckpoint, setbacks, snapshotOf } from '../../tasks/activity/checkpoints';
import { outcomeOf, taskContextOf } from '../../tasks/activity/taskContext';
import { minutesSpent } from '../../tasks/activity/timeSpent';
import { describeUnmerged, describeCheckout } from '../../tasks/claims/checkouts';
import { activeHold } from '../../tasks/claims/claims';
import { isReady, waitingReasons } from '../../tasks/claims/readiness';
import type { Backlog } from '../../tasks/model/backlog';
import { syncStatusOf } from '../../tasks/model/issueLinks';
import { criteriaMet, type Criterion, type Entry, isFinished, type Problem, type Task } from '../../tasks/model/task';
import { linksOf } from '../../tasks/planning/dependencyNetwork';
import { repeatsAt } from '../../tasks/planning/recurrence';
import { proofOf } from '../../tasks/proof/gate';
import { unreviewedEasings } from '../../tasks/proof/requirements';
import { feedbackOn, rechecks, signOffsOf, subjectOf } from '../../tasks/proof/review';
import { latestRuns } from '../../tasks/proof/verifyRuns';
import { isOverdue } from '../../tasks/status/health';
import { blockedReason, flawOf } from '../../tasks/status/needsPerson';
import type { Call, Json } from '../tool';
import { noteStub } from './noteShapes';
import { fitReply, fits, largest } from './sizeLimit';

// The JSON forms of a task. Their field names are public.

export function taskStub({ id, title, status, state }: Task): Json {
  return { id, title, status, state };
}

export const unlessEmpty = <Item>(items: readonly Item[]): readonly Item[] | undefined => (items.length > 0 ? items : undefined);

export function taskRow(backlog: Backlog, task: Task): Json {
  const hold = activeHold(backlog, task);
  const outcome = backlog.unmerged.get(task.id);
  const sync = syncStatusOf(backlog, task);
  return {
    ...taskStub(task),
    priority: task.priority,
    parent: task.parent,
    points: task.points,
    sprint: task.sprint,
    milestone: task.milestone,
    labels: unlessEmpty(task.labels),
    assignee: unlessEmpty(task.assignee),
    holder: hold?.name,
    heldIn: hold?.claim && describeCheckout(backlog, hold.claim),
    unmerged: outcome && describeUnmerged(backlog, outcome),
    criteriaMet: criteriaMet(task),
    overdue: isOverdue(backlog, task) || undefined,
    ready: isReady(backlog, task) || undefined,
    waiting: isFinished(task)
      ? undefined
      : [blockedReason(task) ?? [], waitingReasons(backlog, task)].flat().join('; ') || undefined,
    proof: proofOf(backlog, task),
    issue: sync?.key,
    sync: sync?.state,
    archived: task.archived || undefined,
    problem: flawOf(backlog, task),
  };
}

export function entryShape({ time, actor, kind, text }: Entry): Json {
  return { time: time || undefined, actor: actor?.name, kind, text: text || undefined };
}

export function problemShape(store: Store, { file, line, message }: Problem): Json {
  return { path: store.projectPath(file), line, message };
}

const criterionShape = ({ number, text, checked, evidence }: Criterion): Json => ({
  number,
  text,
  checked,
  evidence: evidence?.text ?? null,
});

function checkpointShape(checkpoint: Checkpoint): Json {
  const { next, stage, refs, tree } = checkpoint;
  return { ...entryShape({ ...checkpoint, text: checkpointSummary(checkpoint) }), next, stage, refs: unlessEmpty(refs), ...tree };
}

const withOutcome = (task: Task): Json => ({ ...taskStub(task), outcome: gist(outcomeOf(task) ?? '', 300) || undefined });

/** What lies around the task and behind it, for somebody who comes to it new. */
async function contextOf(store: Store, backlog: Backlog, task: Task): Promise<Json> {
  const { goal, dependencies, related, notes } = taskContextOf(backlog, task);
  const checkpoint = lastCheckpoint(task);
  const drift = hasPast(task) ? await driftOf(store, backlog, task) : undefined;
  const attempts = setbacks(task).slice(-3);
  return {
    checkpoint: checkpoint && checkpointShape(checkpoint),
    gitMoved: drift?.moved,
    git: drift?.text,
    snapshot: snapshotOf(backlog, task),
    attempts: unlessEmpty(attempts.map((entry) => entryShape({ ...entry, text: shorten(entry.text, 400) }))),
    minutesSpent: minutesSpent(backlog, task) || undefined,
    parentTitle: backlog.graph.parent(task)?.title,
    parentGoal: goal && shorten(goal.description, 500),
    subtasks: unlessEmpty(
      backlog.graph
        .children(task)
        .filter((child) => !child.archived)
        .map(taskStub),
    ),
    dependsOn: unlessEmpty(dependencies.map(withOutcome)),
    dependants: unlessEmpty(backlog.graph.dependants(task).map(taskStub)),
    related: unlessEmpty(related.map(({ task: other, why }) => ({ ...taskStub(other), why }))),
    decisions: unlessEmpty(notes.map(noteStub)),
  };
}

export async function taskInFull(store: Store, backlog: Backlog, task: Task): Promise<Json> {
  const feedback = feedbackOn(task);
  const texts = (entries: Entry[]): readonly string[] | undefined => unlessEmpty(entries.map(({ text }) => text));
  return {
    feedback: feedback && entryShape(feedback),
    ...taskRow(backlog, task),
    path: store.projectPath(task.file),
    type: task.type,
    priority: task.priority ?? null,
    labels: task.labels,
    assignee: task.assignee,
    dependencies: task.dependencies,
    links: unlessEmpty(linksOf(backlog, task)),
    due: task.due,
    start: task.start,
    schedule: task.schedule,
    repeatsAt: [repeatsAt(task) ?? []].flat().map(timestamp)[0],
    stages: unlessEmpty(task.stages),
    verify: unlessEmpty(task.verify),
    files: unlessEmpty(task.files),
    runs: unlessEmpty(latestRuns(backlog, task).map(({ command, run }) => run ?? { command })),
    review: task.review,
    awaits: subjectOf(backlog, task),
    signOffs: task.state === 'review' ? unlessEmpty(signOffsOf(backlog, task)) : undefined,
    goalposts: texts(unreviewedEasings(task)),
    recheck: texts(rechecks(task)),
    importedFrom: task.importedFrom,
    createdAt: task.createdAt,
    updatedAt: task.updatedAt,
    description: task.description,
    criteria: task.criteria.filter(({ standard }) => !standard).map(criterionShape),
    definitionOfDone: unlessEmpty(task.criteria.filter(({ standard }) => standard).map(criterionShape)),
    plan: task.plan,
    notes: task.notes,
    sections: unlessEmpty(task.sections),
    ...(await contextOf(store, backlog, task)),
    activity: task.activity.map(entryShape),
  };
}

const RECENT_ACTIVITY = 12;

/** A reply that holds the task in full, or as much of it as fits. Old activity is the first to go. */
export async function fullReply({ store, limit }: Call, backlog: Backlog, task: Task, extra: Json = {}): Promise<Json> {
  const full = await taskInFull(store, backlog, task);
  const rest = (part: string): string => `Call backlog_view {"id":"${task.id}","part":"${part}"}.`;
  const reply = (recent: number): Json => {
    const earlier = Math.max(0, task.activity.length - recent);
    const activity = task.activity.slice(earlier).map(entryShape);
    return {
      task: { ...full, activity, earlierActivity: earlier > 0 ? `${earlier} more. ${rest('activity')}` : undefined },
      ...extra,
    };
  };
  if (limit === Infinity) return reply(Infinity);
  return fitReply(reply(largest(2, RECENT_ACTIVITY, (count) => fits(reply(count), limit))), limit, rest('<field>'));
}
