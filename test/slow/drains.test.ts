import { drain } from '../processes/drain';
import { LAYOUTS } from '../support/checkouts';

describe('8 processes drain 200 dependent tasks', () => {
  for (const kind of LAYOUTS) it(`in ${kind}`, () => drain(kind, 200));
});
