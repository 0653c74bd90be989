import { stringify } from 'yaml';
import { shownDay, timeOf, timestamp } from '../basics/dates';
import { duration } from '../basics/durations';
import { groupBy } from '../basics/groupBy';
import { gist } from '../basics/text';
import { checkpointSummary, lastCheckpoint } from '../tasks/activity/checkpoints';
import { finishedAt } from '../tasks/activity/entries';
import { lessonsOf } from '../tasks/activity/notes';
import { outcomeOf } from '../tasks/activity/taskContext';
import { minutesIn, minutesSpent, stintsOf } from '../tasks/activity/timeSpent';
import { describeUsage, usageOf } from '../tasks/activity/usage';
import { readyTasks, whyNext } from '../tasks/claims/readiness';
import type { Backlog } from '../tasks/model/backlog';
import { criteriaMet, type Task } from '../tasks/model/task';
import { assuranceOf, assuranceSentence, countAssurances } from '../tasks/proof/assurance';
import { doubtsOf, nameDoubts } from '../tasks/proof/doubts';
import { proofOf } from '../tasks/proof/gate';
import { epicsOf, overdueTasks, stalledTasks } from '../tasks/status/health';
import { needsPerson } from '../tasks/status/needsPerson';
import { heldTasks, progressOf } from '../tasks/status/progress';
import { describeHolder } from '../tasks/status/rowFacts';
import { progressSentence } from '../tasks/status/statusSummary';
import { bullets, document, plain, section, markdownTable } from './markdown';

export const REPORT_FORMATS = ['markdown', 'json', 'yaml'] as const;

const NEXT = 10;

/** With `since`, what is finished, the time spent and the decisions are those from then on. The field names are public. */
export function reportOf(backlog: Backlog, since?: number) {
  const stub = ({ id, title, status, state }: Task) => ({ id, title, status, state });
  const isRecent = (time: number): boolean => since === undefined || time >= since;
  const { mission } = backlog.documents;
  const stints = groupBy(
    backlog.graph.tasks.flatMap((task) => stintsOf(backlog, task)),
    ({ by }) => by,
  );
  const finished = backlog.graph.tasks
    .filter((task) => task.state === 'done' && isRecent(finishedAt(task)) && (since !== undefined || !task.archived))
    .sort((a, b) => (finishedAt(b) || 0) - (finishedAt(a) || 0));
  return {
    now: timestamp(backlog.now),
    since: since === undefined ? undefined : timestamp(since),
    mission: mission && { goal: mission.goal, criteria: mission.criteria, constraints: mission.constraints },
    summary: progressSentence(backlog),
    progress: progressOf(backlog.graph.tasks),
    epics: epicsOf(backlog).map(({ task, progress: { done, total, percent } }) => ({
      ...stub(task),
      done,
      total,
      percent,
      usage: usageOf(backlog, task),
    })),
    assurance: countAssurances(finished.map((task) => assuranceOf(backlog, task))),
    finished: finished.map((task) => ({
      ...stub(task),
      time: Number.isNaN(finishedAt(task)) ? undefined : timestamp(finishedAt(task)),
      proof: proofOf(backlog, task),
      assurance: assuranceOf(backlog, task),
      doubts: doubtsOf(backlog, task),
      minutes: minutesSpent(backlog, task),
      usage: usageOf(backlog, task),
      outcome: gist(outcomeOf(task) ?? '', 300) || undefined,
    })),
    inProgress: heldTasks(backlog).map(({ task, hold }) => {
      const checkpoint = lastCheckpoint(task);
      return {
        ...stub(task),
        holder: describeHolder(backlog, hold),
        criteriaMet: criteriaMet(task),
        minutes: minutesSpent(backlog, task),
        checkpoint: checkpoint && gist(checkpointSummary(checkpoint), 300),
      };
    }),
    needsPerson: needsPerson(backlog).map(({ task, reason }) => ({ ...stub(task), reason })),
    overdue: overdueTasks(backlog).map((task) => ({ ...stub(task), due: task.due })),
    stalled: stalledTasks(backlog).map(({ task, days }) => ({ ...stub(task), days })),
    ready: readyTasks(backlog)
      .slice(0, NEXT)
      .map((task) => ({ ...stub(task), reason: whyNext(backlog, task) || 'next by id' })),
    notes: lessonsOf(backlog)
      .filter(({ time }) => isRecent(timeOf(time)))
      .map(({ id, kind, title, time, by }) => ({ id, kind, title, time, by })),
    timeSpent: [...stints]
      .map(([name, own]) => ({ name, minutes: minutesIn(own, since) }))
      .filter(({ minutes }) => minutes > 0)
      .sort((a, b) => b.minutes - a.minutes),
  };
}

export type ProgressReport = ReturnType<typeof reportOf>;

function asMarkdown(report: ProgressReport): string {
  const task = ({ id, title }: { id: string; title: string }): string => `${id} ${title}`;
  const hasUsage = report.epics.some(({ usage }) => usage);
  const spent = (minutes: number): string => (minutes > 0 ? duration(minutes) : '');
  return document(
    `# Progress report, ${shownDay(report.now)}`,
    plain(report.mission?.goal ?? ''),
    `**${report.summary}**${report.since ? ` Finished work, decisions and time are those since ${report.since}.` : ''}`,
    section(
      'Epics',
      markdownTable(
        ['Epic', 'Done', 'Progress', ...(hasUsage ? ['Usage'] : [])],
        report.epics.map((each) => [
          task(each),
          `${each.done} of ${each.total}`,
          `${each.percent}%`,
          ...(hasUsage ? [each.usage && describeUsage(each.usage)] : []),
        ]),
      ),
    ),
    section(
      'Needs a person',
      markdownTable(
        ['Task', 'Why'],
        report.needsPerson.map((each) => [task(each), each.reason]),
      ),
    ),
    section(
      'Overdue',
      markdownTable(
        ['Task', 'Due'],
        report.overdue.map((each) => [task(each), each.due]),
      ),
    ),
    section(
      'Stalled',
      markdownTable(
        ['Task', 'Days without a change'],
        report.stalled.map((each) => [task(each), each.days]),
      ),
    ),
    section(
      'In progress',
      markdownTable(
        ['Task', 'Holder', 'Criteria', 'Time', 'Last checkpoint'],
        report.inProgress.map((each) => [task(each), each.holder, each.criteriaMet, spent(each.minutes), each.checkpoint]),
      ),
    ),
    section(
      'Finished',
      assuranceSentence(report.assurance),
      markdownTable(
        ['Task', 'On', 'Assurance', 'Doubts', 'Time', 'Outcome'],
        report.finished.map((each) => [
          task(each),
          each.time && shownDay(each.time),
          each.assurance,
          nameDoubts(each.doubts),
          spent(each.minutes),
          each.outcome,
        ]),
      ),
    ),
    section(
      'Ready next',
      markdownTable(
        ['Task', 'Why'],
        report.ready.map((each) => [task(each), each.reason]),
      ),
    ),
    section('Decisions and learnings', bullets(report.notes.map(({ title, kind }) => `${plain(title)} (${kind})`))),
    section(
      'Time spent',
      markdownTable(
        ['Who', 'Time'],
        report.timeSpent.map(({ name, minutes }) => [name, duration(minutes)]),
      ),
    ),
  );
}

export function reportText(report: ProgressReport, format: (typeof REPORT_FORMATS)[number]): string {
  if (format === 'markdown') return asMarkdown(report);
  return format === 'json'
    ? `${JSON.stringify(report, undefined, 2)}\n`
    : stringify(report, { lineWidth: 0, compat: 'yaml-1.1' });
}
