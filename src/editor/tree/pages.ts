import { isFinished } from '../../tasks/model/task';
import type { Node } from './nodes';

/** The editor asks for every row of a list at once, and thousands would hold up all extensions. */
const PAGE = 200;

const isOver = (node: Node): boolean => node.kind === 'task' && isFinished(node.task);

/** Cuts long lists short, with a last row that shows more. */
export class Pages {
  private readonly lengths = new Map<string, number>();
  private readonly pinned = new Set<string>();

  constructor(private readonly onChange: () => void) {}

  /** Keeps a row and those above it in their lists, wherever they stand. Returns whether one of them may have been cut off. */
  pin(node: Node, roots: readonly Node[]): boolean {
    const before = this.pinned.size;
    for (let each: Node | undefined = node; each; each = each.parent)
      if ((each.parent?.children ?? roots).length > PAGE) this.pinned.add(each.key);
    return this.pinned.size > before;
  }

  /** In a long list, finished tasks come last. */
  of(parent: Node | undefined, all: Node[]): Node[] {
    if (all.length <= PAGE) return all;
    const key = `${parent?.key ?? ''}|more`;
    const length = this.lengths.get(key) ?? PAGE;
    const shown = [...all.filter((node) => !isOver(node)), ...all.filter(isOver)].filter(
      (node, index) => index < length || (this.pinned.size > 0 && this.pinned.has(node.key)),
    );
    const show = (): void => {
      this.lengths.set(key, length + PAGE);
      this.onChange();
    };
    const hidden = all.length - shown.length;
    return hidden === 0
      ? shown
      : [...shown, { kind: 'more', key: `${key}|${length}`, parent, children: [], live: undefined, hidden, show }];
  }
}
