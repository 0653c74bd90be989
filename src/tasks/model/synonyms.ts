import type { Priority, State } from './task';

// What people and other tools call the states and priorities. All are compared by `squeeze`.

export const squeeze = (word: string): string => word.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '') || word;

function lookup<Name extends string>(table: Record<Name, string>): (typed: string) => Name | undefined {
  const names = Object.keys(table) as Name[];
  const meanings = new Map(
    names.flatMap((name) => [name, ...table[name].split(' ')].map((word) => [squeeze(word), name] as const)),
  );
  return (typed) => meanings.get(typed) ?? meanings.get(squeeze(typed));
}

export const stateMeant = lookup<State>({
  draft: 'idea proposed icebox someday',
  todo: 'open new pending backlog ready planned notstarted next upnext',
  'in-progress': 'wip doing started active ongoing working indevelopment inwork',
  blocked: 'onhold hold waiting stuck deferred postponed',
  review: 'inreview needsreview codereview readyforreview reviewing underreview',
  done: 'complete completed closed finished resolved fixed',
  cancelled: 'canceled wontdo wontfix willnotdo rejected abandoned dropped obsolete duplicate archived',
});

export const priorityMeant = lookup<Priority>({
  critical: 'p0 urgent blocker highest',
  high: 'p1 hi important',
  medium: 'p2 med mid normal',
  low: 'p3 p4 lo minor lowest trivial',
});
