import { project } from './project';

const SETTINGS = { 'one folder': '', 'two worktrees': '', 'two clones': 'claims:\n  remote: origin\n' };
/** Each returns the checkouts in which work is done, given one whose tasks are written. */
const CHECKOUTS = {
  'one folder': (first) => [first],
  'two worktrees': (first) => (first.commitAll(), [first, first.addWorktree('second')]),
  'two clones': (first) => [first, first.shareWithClone()],
};

export const LAYOUTS = Object.keys(CHECKOUTS);

/** The checkouts of a layout, with these tasks in each. */
export async function arrange(kind, tasks) {
  const first = project({ 'settings.yml': SETTINGS[kind] }, { frozen: false });
  await first.add(...tasks);
  return CHECKOUTS[kind](first);
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
