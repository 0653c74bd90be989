import { shorten } from '../../basics/text';
import type { Backlog } from '../../tasks/model/backlog';
import { isFinished, type Task } from '../../tasks/model/task';
import { networkOf } from '../../tasks/planning/dependencyNetwork';
import { isEpic } from '../../tasks/status/health';
import type { GraphView, PanelState } from '../../webview/panelProtocol';
import { rowFacts } from '../taskLook';
import { rowOf } from './rows';

/** More than this can neither be laid out at once nor read. */
const NODES = 200;

export function graphView(backlog: Backlog, state: PanelState): GraphView {
  const { graph } = backlog;
  const focus = graph.get(state.focus);
  const { tasks, edges, critical } = networkOf(backlog, { focus, finished: state.finished });
  const marked = new Set(critical);
  const joined = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const rank = (task: Task): number => (marked.has(task.id) ? 0 : 2 * Number(isFinished(task)) + (joined.has(task.id) ? 1 : 2));
  const kept = new Set((focus ? tasks : tasks.toSorted((a, b) => rank(a) - rank(b))).slice(0, NODES).map(({ id }) => id));
  const epics = graph.tasks.filter(
    (task) => task === focus || (!task.archived && isEpic(graph, task) && (state.finished || !isFinished(task))),
  );
  return {
    tab: 'graph',
    nodes: {
      items: graph.tasks.flatMap((task) =>
        kept.has(task.id) && graph.get(task.id) === task
          ? { ...rowOf(backlog, task, rowFacts(backlog, task)), state: task.state, critical: marked.has(task.id) }
          : [],
      ),
      total: tasks.length,
    },
    edges: edges.filter(({ from, to }) => kept.has(from) && kept.has(to)),
    epics: epics
      .filter((task, index) => index < NODES || task === focus)
      .map(({ id, title }) => ({ value: id, label: shorten(`${id} ${title}`, 60) })),
  };
}
