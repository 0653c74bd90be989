import { shorten } from '../basics/text';
import type { State, Task } from '../tasks/model/task';
import type { Edge, Network } from '../tasks/planning/dependencyNetwork';

// The graph as text for other programs. Nodes are numbered, so an id or a title is only ever inside a quoted label.

const FILLS: Record<State, string> = {
  draft: '#f6f8fa',
  todo: '#ffffff',
  'in-progress': '#cfe6ff',
  blocked: '#ffd8d3',
  review: '#ecd8ff',
  done: '#c8f0d0',
  cancelled: '#e6e6e6',
};
const CRITICAL = '#d1580a';

const labelOf = ({ id, title }: Task): string => `${id} ${shorten(title, 60)}`;

function numbering({ tasks }: Network): (id: string) => string {
  const names = new Map(tasks.map(({ id }, index) => [id, `n${index + 1}`]));
  return (id) => names.get(id) ?? '';
}

export function asMermaid(network: Network): string {
  const name = numbering(network);
  const quoted = (text: string): string =>
    `"${text.replace(/[^\p{L}\p{N}\p{M} .,'!?/-]/gu, (character) => `#${character.codePointAt(0)};`)}"`;
  const arrows: Record<Edge['kind'], string> = {
    dependency: '-->',
    subtask: '-.->',
    related: '-. related .-',
    duplicate: '-. duplicate of .->',
  };
  const style = (state: string): string => state.replace('-', '_');
  const marked = network.edges.flatMap(({ critical }, index) => (critical ? index : []));
  const lines = [
    ...network.tasks.map((task) => `${name(task.id)}[${quoted(labelOf(task))}]:::${style(task.state)}`),
    ...network.edges.map(({ from, to, kind }) => `${name(from)} ${arrows[kind]} ${name(to)}`),
    ...[...new Set(network.tasks.map(({ state }) => state))].map(
      (state) => `classDef ${style(state)} fill:${FILLS[state]},stroke:#8c959f,color:#1f2328`,
    ),
    ...network.critical.map((id) => `style ${name(id)} stroke:${CRITICAL},stroke-width:2px`),
    ...(marked.length > 0 ? [`linkStyle ${marked.join(',')} stroke:${CRITICAL},stroke-width:3px`] : []),
  ];
  return ['flowchart LR', ...lines].join('\n  ');
}

export function asDot(network: Network): string {
  const name = numbering(network);
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
  const styles: Record<Edge['kind'], string[]> = {
    dependency: [],
    subtask: ['style=dashed'],
    related: ['style=dotted', 'dir=none', 'label="related"'],
    duplicate: ['style=dotted', 'label="duplicate of"'],
  };
  const critical = new Set(network.critical);
  const attributes = (own: readonly string[], marked: boolean): string => {
    const all = [...own, ...(marked ? [`color="${CRITICAL}"`, 'penwidth=2'] : [])];
    return all.length > 0 ? ` [${all.join(', ')}]` : '';
  };
  const lines = [
    'rankdir=LR',
    'node [shape=box, style="rounded,filled", fontname="sans-serif"]',
    ...network.tasks.map(
      (task) =>
        name(task.id) + attributes([`label=${quoted(labelOf(task))}`, `fillcolor="${FILLS[task.state]}"`], critical.has(task.id)),
    ),
    ...network.edges.map((edge) => `${name(edge.from)} -> ${name(edge.to)}${attributes(styles[edge.kind], edge.critical)}`),
  ];
  return `digraph backlog {\n${lines.map((line) => `  ${line};\n`).join('')}}`;
}
