// Prints what a tracker at this address answers.
import { z } from 'zod';
import { Http } from '../../src/sync/http';

void new Http(process.argv[2], { label: 'Tracker', headers: {}, secrets: [], writeGapMs: 0 })
  .get('/', z.string())
  .then(console.log);
