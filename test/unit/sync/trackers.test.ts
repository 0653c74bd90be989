import fc from 'fast-check';
import assert from 'node:assert/strict';
import { appendFileSync } from 'node:fs';
import { checkCriterion } from '../../../src/operations/proof/check';
import { throughJira, toAdf } from '../../../src/sync/jira/toAdf';
import { toMarkdown } from '../../../src/sync/jira/toMarkdown';
import { createIssues, importIssues } from '../../../src/sync/sync';
import { taskText } from '../../support/project';
import { seeded } from '../../support/seeded';
import { FakeGitHub } from '../../support/trackers/github';
import { FakeJira, paragraph } from '../../support/trackers/jira';
import { useTracker } from '../../support/trackers/synced';

const configure = ({ backlog }, lines) => appendFileSync(`${backlog.folder}/settings.yml`, lines);
const statusOf = async ({ backlog }) => (await backlog.task('1')).status;

describe('GitHub', () => {
  const here = useTracker(FakeGitHub);

  it('passes over pull requests, even a whole page of them', async () => {
    for (let n = 1; n <= 8; n++) here.fake.add({ title: `Item ${n}`, pull_request: n % 7 === 1 ? undefined : {} });
    assert.deepEqual(
      (await importIssues(here.syncing(), '')).results.map(({ key }) => key),
      ['acme/web#1', 'acme/web#8'],
    );
  });

  it('says once that labels were dropped, keeps them here, and does not send them for ever', async () => {
    await here.linked('Shed');
    here.fake.mayPush = false;
    await here.edit('1', { addLabels: ['garden'], assignee: ['Ada Lovelace'] });
    assert.deepEqual((await here.sync()).results[0].warnings, ['GitHub did not keep the assignee and labels as sent.']);
    await here.expectRest();
    here.fake.edit(1, { labels: ['theirs'] });
    await here.sync();
    assert.deepEqual((await here.backlog.task('1')).labels, ['garden', 'theirs']);
  });

  it('changes the reason for closing, and leaves a finer status as it is', async () => {
    await here.linked('Shed');
    for (const [status, reason] of [
      ['done', 'completed'],
      ['cancelled', 'not_planned'],
      ['blocked', 'reopened'],
      ['review', 'reopened'],
    ]) {
      await here.edit('1', { status });
      await here.sync();
      assert.deepEqual([here.fake.issues[0].state_reason, await statusOf(here)], [reason, status]);
      await here.expectRest();
    }
  });

  it('maps statuses and people as the settings say', async () => {
    configure(here, '    statuses: {completed: review}\n    people: {ada: Ada Lovelace}\n');
    await here.linked('Shed');
    await here.edit('1', { assignee: ['Ada Lovelace'] });
    here.fake.edit(1, { done: true });
    await here.sync();
    assert.deepEqual([await statusOf(here), here.fake.view(1).assignee], ['review', ['ada']]);
    await here.edit('1', { status: 'done' });
    await here.sync();
    assert.deepEqual([await statusOf(here), here.fake.view(1).done], ['done', true]);
    await here.expectRest();
  });

  it('ticks a box in place', async () => {
    const body = (box) => `Before\n\n## Acceptance Criteria\n\n- [${box}] One\n\n## After\n\n<details>x</details>`;
    here.fake.add({ title: 'Shed', description: body(' ') });
    await importIssues(here.syncing(), '');
    await checkCriterion(here.backlog.person, { id: '1', criterion: 1 });
    await here.sync();
    assert.equal(here.fake.issues[0].body, body('x'));
  });

  it('is not led to another repository by a task, or to another host by a reply', async () => {
    const other = await new FakeGitHub().listen();
    here.backlog.write('T01-a.md', taskText('01', 'A', { extra: 'tracker: github:acme/secrets#1' }));
    assert.match((await here.sync()).results[0].warnings[0], /is not in acme\/web/);
    here.fake.next(/issues\?/, { reply: [200, [], { link: `<${other.url}/x>; rel="next"` }] });
    assert.match((await importIssues(here.syncing(), '')).stopped, /link to another address/);
    other.close();
    assert.deepEqual([other.requests, here.fake.requests.filter((line) => line.includes('secrets'))], [[], []]);
  });
});

describe('Jira', () => {
  const here = useTracker(FakeJira);

  it('moves by transitions, and says when there is none', async () => {
    configure(here, '    statuses: {In QA: review}\n');
    await here.linked('Shed');
    for (const [status, theirs] of [
      ['review', 'In QA'],
      ['blocked', 'In QA'],
      ['in-progress', 'In Progress'],
    ]) {
      await here.edit('1', { status });
      await here.sync();
      assert.deepEqual([here.fake.issues[0].status, await statusOf(here)], [theirs, status]);
    }
    here.fake.unreachable = ['Done'];
    await here.edit('1', { status: 'done' });
    assert.match((await here.sync()).results[0].warnings[0], /no transition from In Progress/);
    here.fake.unreachable = [];
    await here.sync();
    assert.equal(here.fake.issues[0].status, 'Done');
  });

  it('follows an issue that gets a new key', async () => {
    await here.linked('Shed');
    here.fake.issues[0].keys.push('OPS-7');
    await here.sync();
    assert.equal((await here.backlog.task('1')).tracker, 'jira:OPS-7@10001');
    await here.expectRest();
  });

  it('sends what the project can hold, and rests', async () => {
    here.fake.offScreen = ['priority'];
    await here.backlog.add({ title: 'x'.repeat(300), labels: ['two words'], priority: 'high' });
    assert.deepEqual((await createIssues(here.syncing(), ['1'])).results[0].warnings, [
      'Jira did not keep the title and priority as sent.',
    ]);
    await here.expectRest();
    assert.deepEqual([here.fake.view(1).labels, (await here.backlog.task('1')).labels], [['two-words'], ['two words']]);
  });

  it('keeps panels, mentions and media when the text around them is edited', async () => {
    const rich = [
      { type: 'panel', attrs: { panelType: 'warning' }, content: [paragraph('Careful'), paragraph('Very')] },
      { type: 'paragraph', content: [{ type: 'mention', attrs: { id: '1', text: '@bob' } }] },
      { type: 'mediaSingle', content: [{ type: 'media', attrs: { id: 'f1', type: 'file', collection: '' } }] },
    ];
    here.fake.add({ title: 'Rich', blocks: [paragraph('Old'), ...rich] });
    await importIssues(here.syncing(), '');
    const { description } = await here.backlog.task('1');
    assert.equal(description, 'Old\n\n> Careful\n>\n> Very\n\n@bob\n\n(attachment f1)');
    for (const edit of [{ addCriteria: ['One'] }, { description: description.replace('Old', 'New') }]) {
      await here.edit('1', edit);
      await here.sync();
      assert.deepEqual(here.fake.issues[0].blocks.slice(1, 4), rich);
    }
    assert.deepEqual([here.fake.issues[0].blocks[0], here.fake.view(1).criteria], [paragraph('New'), ['[ ] One']]);
    await here.expectRest();
  });
});

describe("Jira's document format", () => {
  it('carries usual Markdown there and back', () => {
    const text =
      '# Title\n\nSome **bold**, *slanted*, ~~struck~~ and `code`, a [link](https://a.test/x) and snake_case <b>.\nNext line.\n\n- a\n  - b\n- c\n\n3. x\n4. y\n\n```ts\nlet a;\n\nlet b;\n```\n\n> Quoted\n\n- [x] Done\n- [ ] Not\n\n---\n\n| a | b |\n| --- | --- |\n| 1 | 2 |';
    assert.equal(throughJira(text), text);
  });

  it('loses no word of any text, and makes no empty text node', () => {
    const parts = fc.array(
      fc.constantFrom(
        'word',
        'word',
        ' ',
        '\n',
        '\n\n',
        '- ',
        '- [ ] ',
        '1. ',
        '> ',
        '# ',
        '*',
        '`',
        '\n```\n',
        '    ',
        '<i>',
        '\\',
        '&',
      ),
      { maxLength: 14 },
    );
    const keepsWords = (each) => {
      const blocks = toAdf(each.join(''), [paragraph('word')]);
      assert.doesNotMatch(JSON.stringify(blocks), /"text":""/);
      assert.equal(toMarkdown(blocks).split('word').length, each.join('').split('word').length);
    };
    fc.assert(fc.property(parts, keepsWords), seeded(1500));
  });
});
