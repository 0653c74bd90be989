import assert from 'node:assert/strict';
import { makeEveryCall } from '../support/released/everyCall';
import { lostFields } from '../support/released/narrowings';
import { recordOf, releasedVersions } from '../support/released/records';
import { currentSurface } from '../support/released/surface';

describe('the replies of the tools and commands', () => {
  let replies;
  before(async () => (replies = await makeEveryCall()));

  for (const version of releasedVersions())
    it(`have every field and exit code of ${version}`, () =>
      assert.deepEqual(lostFields(recordOf(version, 'replies.json'), replies), []));

  it('are all collected, so that the next release is guarded too', () => {
    const { schemas, commandLine } = currentSurface();
    const ALIAS = / (status|ls|show|add|done)$|^dotbacklog( plan| mcp| merge-driver)?$/;
    const names = [...Object.keys(schemas).filter((name) => name.startsWith('backlog_')), ...Object.keys(commandLine)];
    assert.deepEqual(
      names.filter((name) => !(name in replies) && !ALIAS.test(name)),
      [],
    );
  });
});
