import { Graph, layout } from '@dagrejs/dagre';
import type { Edge } from '../../../tasks/planning/dependencyNetwork';

export const NODE = { width: 200, height: 62 };
const GAP = 28;

export interface Point {
  x: number;
  y: number;
}

export interface Layout {
  width: number;
  height: number;
  /** Top left corners, by id. */
  places: Map<string, Point>;
  /** In the order of the edges. */
  routes: Point[][];
}

/** Groups of tasks that edges join, largest first. */
function islandsOf(ids: readonly string[], edges: readonly Edge[]): string[][] {
  const islands = new Map(ids.map((id) => [id, [id]]));
  for (const { from, to } of edges) {
    const [a = [], b = []] = [islands.get(from), islands.get(to)];
    if (a !== b) for (const id of b) islands.set(id, a).get(from)?.push(id);
  }
  const order = new Map(ids.map((id, index) => [id, index]));
  return [...new Set(islands.values())]
    .map((island) => island.sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0)))
    .sort((a, b) => b.length - a.length);
}

function layOutIsland(ids: readonly string[], edges: readonly Edge[]): Layout {
  // Nodes are numbered, because the library keeps them in plain objects and an id can be any word.
  const names = new Map(ids.map((id, index) => [id, `n${index}`]));
  const graph = new Graph({ multigraph: true }).setGraph({ rankdir: 'LR', nodesep: 16, ranksep: 48, edgesep: 10 });
  const keyOf = ({ from, to, kind }: Edge) => ({ v: names.get(from) ?? '', w: names.get(to) ?? '', name: kind });
  for (const name of names.values()) graph.setNode(name, { ...NODE });
  for (const edge of edges)
    if (names.has(edge.from)) graph.setEdge(keyOf(edge), { weight: edge.critical ? 8 : edge.kind === 'dependency' ? 3 : 1 });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph() as Partial<typeof NODE>;
  const cornerOf = ({ x, y }: Point): Point => ({ x: x - NODE.width / 2, y: y - NODE.height / 2 });
  const places = new Map([...names].map(([id, name]) => [id, cornerOf(graph.node(name) as Point)]));
  /** An edge leaves the middle of one side and enters the middle of another, by way of the bends that the library found. */
  const routeOf = (edge: Edge): Point[] => {
    const [from, to] = [places.get(edge.from), places.get(edge.to)];
    if (!from || !to) return [];
    const forward = from.x < to.x;
    const start = { x: from.x + (forward ? NODE.width : 0), y: from.y + NODE.height / 2 };
    const end = { x: to.x + (forward ? 0 : NODE.width), y: to.y + NODE.height / 2 };
    const side = (forward ? NODE.width : -NODE.width) / 2;
    const passed = (graph.edge(keyOf(edge)) as { points: Point[] }).points.slice(1, -1).filter((_, index) => index % 2 === 1);
    return [
      start,
      ...passed.flatMap(({ x, y }) => [
        { x: x - side, y },
        { x: x + side, y },
      ]),
      end,
    ];
  };
  return { width, height, places, routes: edges.map(routeOf) };
}

/** Lays each island out by itself, and packs them in rows. Work flows from left to right. */
export function layOut(ids: readonly string[], edges: readonly Edge[]): Layout {
  const islands = islandsOf(ids, edges).map((island): Layout =>
    island.length > 1
      ? layOutIsland(island, edges)
      : { ...NODE, places: new Map([[island[0] ?? '', { x: 0, y: 0 }]]), routes: [] },
  );
  const area = islands.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const room = Math.max(Math.sqrt(area * 2.2), ...islands.map(({ width }) => width));
  const whole: Layout = { width: 0, height: 0, places: new Map(), routes: edges.map(() => []) };
  let [left, top] = [0, 0];
  for (const { width, height, places, routes } of islands) {
    if (left > 0 && left + width > room) [left, top] = [0, whole.height + GAP];
    const shift = ({ x, y }: Point): Point => ({ x: x + left, y: y + top });
    for (const [id, place] of places) whole.places.set(id, shift(place));
    routes.forEach((route, index) => route.length > 0 && (whole.routes[index] = route.map(shift)));
    whole.width = Math.max(whole.width, left + width);
    whole.height = Math.max(whole.height, top + height);
    left += width + GAP;
  }
  return whole;
}

export function pathThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const before = points[index - 1];
      return before ? `C${(before.x + x) / 2} ${before.y} ${(before.x + x) / 2} ${y} ${x} ${y}` : `M${x} ${y}`;
    })
    .join('');
}
