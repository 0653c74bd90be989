import { killLoop } from '../processes/killLoop';

describe('a writer that is killed', () => {
  it('at 200 random moments leaves whole files and whole batches, every acknowledged write, and nothing in the way', () =>
    killLoop(200));
});
