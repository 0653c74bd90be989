import * as z from 'zod';
import { timestamp } from '../../basics/dates';
import { gist, shorten } from '../../basics/text';
import { type Brief, briefFor } from '../../operations/activity/brief';
import type { Store } from '../../store/store';
import {
  checkpointSummary,
  describeStage,
  lastCheckpoint,
  listFiles,
  setbacks,
  snapshotOf,
} from '../../tasks/activity/checkpoints';
import { timeMeant } from '../../tasks/activity/recentChanges';
import { describeCheckout } from '../../tasks/claims/checkouts';
import { whyNext } from '../../tasks/claims/readiness';
import { criteriaMet, type Task } from '../../tasks/model/task';
import { variablesOf } from '../../tasks/planning/templates';
import { activeSprints } from '../../tasks/planning/timeboxes';
import { assuranceCounts } from '../../tasks/proof/assurance';
import { needsPerson } from '../../tasks/status/needsPerson';
import { heldTasks, progressOf } from '../../tasks/status/progress';
import { type BriefSize, shrinkToFit } from '../replies/briefSizes';
import { fitReply, fits } from '../replies/sizeLimit';
import { problemShape, taskStub, unlessEmpty } from '../replies/taskShapes';
import { ARGUMENTS, defineTool, type Json } from '../tool';

const BRIEF_LIMIT = 3950;

function advice({ mine: [mine], ready: [ready], backlog }: Brief): string {
  const { done, total } = progressOf(backlog.graph.tasks);
  if (mine)
    return `If ${mine.task.id} is your work, call backlog_claim {"id":"${mine.task.id}","resume":true} and go on. Otherwise call backlog_claim.`;
  if (ready) return `Call backlog_claim to take ${ready.id}.`;
  return total > done
    ? 'Nothing is ready. Tell the user what is waiting.'
    : 'Nothing is open. Plan new work with backlog_create.';
}

/** What stays the same however far the rest is folded. */
function frameOf(brief: Brief): Json {
  const { backlog } = brief;
  const { done, total, percent, byState } = progressOf(backlog.graph.tasks);
  const [sprint] = activeSprints(backlog.documents);
  return {
    now: timestamp(backlog.now),
    summary: brief.summary,
    progress: { done, total, percent },
    assurance: done > 0 ? assuranceCounts(backlog) : undefined,
    sprint: sprint && {
      id: sprint.id,
      title: shorten(sprint.title, 60),
      goal: gist(sprint.goal, 160) || undefined,
      end: sprint.end,
    },
    counts: {
      ...byState,
      ready: brief.ready.length,
      held: heldTasks(backlog).length,
      unmerged: backlog.unmerged.size || undefined,
      needsPerson: needsPerson(backlog).length,
      problems: backlog.unreadable.length,
      changed: brief.changed?.length,
    },
    next: advice(brief),
  };
}

function shapeOf(store: Store, brief: Brief, { next, ...frame }: Json, { items, own, text }: BriefSize): Json {
  const { backlog } = brief;
  const { mission, templates } = backlog.documents;
  const folded: Record<string, number> = {};
  const some = <Item>(name: string, list: readonly Item[], most = items): Item[] => {
    if (list.length > most) folded[name] = list.length - most;
    return list.slice(0, most);
  };
  const stub = (task: Task): Json => ({ ...taskStub(task), title: shorten(task.title, Math.min(100, text / 2)) });
  const line = (said: string): string => gist(said, text / 3);
  const progressRow = (task: Task, room: number): Json => {
    const checkpoint = lastCheckpoint(task);
    const next = checkpoint?.next && shorten(checkpoint.next, room);
    return {
      ...stub(task),
      criteriaMet: criteriaMet(task),
      checkpoint: checkpoint && checkpointSummary({ text: shorten(checkpoint.text, room), next, refs: [] }),
      stage: checkpoint?.stage && line(describeStage(task) ?? ''),
    };
  };
  const shape = {
    mission:
      mission?.goal || mission?.criteria.length
        ? {
            goal: shorten(mission.goal, text),
            criteria: unlessEmpty(some('mission.criteria', mission.criteria, own + 1).map(line)),
            constraints: unlessEmpty(some('mission.constraints', mission.constraints, own + 2).map(line)),
          }
        : undefined,
    ...frame,
    mine: some('mine', brief.mine, own).map(({ task, hold, drift }) => {
      const [checkpoint, snapshot, stop] = [lastCheckpoint(task), snapshotOf(backlog, task), setbacks(task).at(-1)];
      return {
        ...progressRow(task, text),
        checkpointAt: checkpoint?.time,
        refs: unlessEmpty(some('refs', checkpoint?.refs ?? [], own + 1).map(line)),
        stopped:
          stop && checkpoint?.kind === 'checkpoint' && stop.time >= checkpoint.time
            ? line(`${stop.kind}: ${stop.text}`)
            : undefined,
        heldIn: hold.claim && describeCheckout(backlog, hold.claim),
        lapsed: hold.lapsed || undefined,
        gitMoved: drift?.moved,
        git: drift?.moved ? shorten(drift.text, text / 2) : undefined,
        snapshot: snapshot && shorten(`${snapshot.time}: changed ${listFiles(snapshot)}`, text / 2),
      };
    }),
    held: some('held', brief.others).map(({ task, hold }) => ({
      ...stub(task),
      holder: hold.name,
      heldIn: hold.claim && describeCheckout(backlog, hold.claim),
      since: hold.since && timestamp(hold.since),
    })),
    blockers: unlessEmpty(
      some('blockers', brief.blockers).map(({ task, reason, holdsUp }) => ({ ...stub(task), reason: line(reason), holdsUp })),
    ),
    needsPerson: some('needsPerson', brief.needs).map(({ task, reason }) => ({ ...stub(task), reason: line(reason) })),
    ready: some('ready', brief.ready, Math.max(1, items)).map((task) => ({
      ...progressRow(task, text / 3),
      reason: whyNext(backlog, task) || 'next by id',
    })),
    changed:
      brief.changed && some('changed', brief.changed, 2 * items).map(({ task, news }) => ({ ...stub(task), what: line(news()) })),
    notes: unlessEmpty(
      some('notes', brief.lessons, Math.min(items, 3)).map(({ id, kind, title }) => ({ id, kind, title: line(title) })),
    ),
    templates: unlessEmpty(some('templates', templates).map((each) => line(`${each.name}(${variablesOf(each).join(', ')})`))),
    problems: unlessEmpty(
      some('problems', backlog.unreadable).map((problem) => problemShape(store, { ...problem, message: line(problem.message) })),
    ),
  };
  return { ...shape, folded: Object.keys(folded).length > 0 ? folded : undefined, next };
}

export function briefReply(store: Store, brief: Brief): Json {
  const frame = frameOf(brief);
  const reply = shrinkToFit(
    (fold) => shapeOf(store, brief, frame, fold),
    (each) => fits(each, BRIEF_LIMIT),
  );
  return fitReply(reply, BRIEF_LIMIT, 'Call backlog_list or backlog_view.');
}

export const brief = defineTool({
  name: 'backlog_brief',
  title: 'Backlog Brief',
  summary: 'Where things stand, and what to do next',
  description:
    "Start here, and after losing context: the project's mission, where its task backlog stands, the tasks you hold with their last checkpoint, blockers, what needs a person, and the best ready tasks.",
  icon: 'compass',
  readOnly: true,
  input: () => ({ agent: ARGUMENTS.agent, since: z.string().optional().describe('Also list what changed since this ISO time') }),
  progress: () => 'Reading where the backlog stands',
  async run(call, { since }) {
    const backlog = await call.store.read();
    return briefReply(call.store, await briefFor(call, backlog, since === undefined ? undefined : timeMeant(since, backlog.now)));
  },
});
