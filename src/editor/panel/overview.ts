import { shownDay } from '../../basics/dates';
import { ago } from '../../basics/durations';
import { gist, plural } from '../../basics/text';
import { briefFor } from '../../operations/activity/brief';
import type { Session } from '../../operations/session';
import { describeStage, lastCheckpoint, listFiles, readCheckpoint, snapshotOf } from '../../tasks/activity/checkpoints';
import { lastSeen } from '../../tasks/activity/recentChanges';
import { actorsOf, timelineOf } from '../../tasks/activity/timeline';
import type { Hold } from '../../tasks/claims/claims';
import { whyNext } from '../../tasks/claims/readiness';
import type { Backlog } from '../../tasks/model/backlog';
import { criteriaMet, isFinished, type Task } from '../../tasks/model/task';
import { assuranceCounts, assuranceSentence } from '../../tasks/proof/assurance';
import { epicsOf, overdueTasks, stalledTasks } from '../../tasks/status/health';
import { progressOf } from '../../tasks/status/progress';
import { describeHolder } from '../../tasks/status/rowFacts';
import type { OverviewView, PanelState } from '../../webview/panelProtocol';
import { excerpt } from '../taskLook';
import { rowOf, some } from './rows';

const ROWS = 8;
const EPICS = 20;

function heldRow(backlog: Backlog, task: Task, hold: Hold, git?: string): OverviewView['lists']['mine']['items'][number] {
  const [checkpoint, snapshot] = [lastCheckpoint(task), snapshotOf(backlog, task)];
  const facts = [
    describeHolder(backlog, hold),
    hold.since && ago(hold.since, Date.now()),
    describeStage(task),
    criteriaMet(task),
  ];
  const details = [
    checkpoint && excerpt(checkpoint.text, 240),
    checkpoint?.next && `Next: ${excerpt(checkpoint.next, 240)}`,
    git,
    snapshot && gist(`Changed with no checkpoint: ${listFiles(snapshot)}`, 240),
  ];
  return { ...rowOf(backlog, task, facts.filter(Boolean).join(' · ')), details: details.flatMap((each) => each || []) };
}

export async function overviewView(session: Session, backlog: Backlog, state: PanelState): Promise<OverviewView> {
  const seen = lastSeen(backlog, session.actor);
  const brief = await briefFor(session, backlog, seen && seen + 1000);
  const since = state.days > 0 ? Date.now() - state.days * 86_400_000 : undefined;
  const visits = timelineOf(backlog, { actor: state.actor, kind: state.kind || undefined, since }, state.visits + 1);
  const { mission } = backlog.documents;
  // A few finished epics show how far the work has come. Many would bury the open ones.
  const epics = epicsOf(backlog).filter(({ task, progress }) => progress.total > 0 || !isFinished(task));
  const [open, finished] = [epics.filter(({ task }) => !isFinished(task)), epics.filter(({ task }) => isFinished(task))];
  return {
    tab: 'overview',
    mission: mission?.goal ? { goal: mission.goal, criteria: mission.criteria, constraints: mission.constraints } : undefined,
    summary: brief.summary,
    assurance: assuranceSentence(assuranceCounts(backlog)),
    byState: progressOf(backlog.graph.tasks).byState,
    lastSeen: seen,
    lists: {
      mine: some(brief.mine, ROWS, ({ task, hold, drift }) =>
        heldRow(backlog, task, hold, drift?.moved ? drift.text : undefined),
      ),
      others: some(brief.others, ROWS, ({ task, hold }) => heldRow(backlog, task, hold)),
      blockers: some(brief.blockers, ROWS, ({ task, reason, holdsUp }) => ({
        ...rowOf(backlog, task, holdsUp > 0 ? `holds up ${holdsUp}` : undefined),
        details: [reason],
      })),
      needs: some(brief.needs, ROWS, ({ task, reason }) => rowOf(backlog, task, reason)),
      ready: some(brief.ready, 5, (task) => rowOf(backlog, task, whyNext(backlog, task))),
      overdue: some(overdueTasks(backlog), ROWS, (task) => rowOf(backlog, task, `due ${shownDay(task.due ?? '')}`)),
      stalled: some(stalledTasks(backlog), ROWS, ({ task, days }) =>
        rowOf(backlog, task, `untouched for ${plural(days, 'day')}`),
      ),
      changed: some(brief.changed ?? [], ROWS, ({ task, news }) => rowOf(backlog, task, excerpt(news(), 160))),
    },
    epics: some([...open, ...finished.reverse()], Math.min(EPICS, open.length + 3), ({ task, progress: { done, total } }) => ({
      ...rowOf(backlog, task),
      done,
      total,
    })),
    actors: actorsOf(backlog),
    visits: visits.slice(0, state.visits).map(({ task, time, entries }) => ({
      ...rowOf(backlog, task),
      time,
      entries: entries.slice(0, 6).map((entry) => ({
        ...entry,
        text: excerpt(entry.kind === 'checkpoint' ? readCheckpoint(entry).text : entry.text, 240),
      })),
    })),
    moreVisits: visits.length > state.visits,
  };
}
