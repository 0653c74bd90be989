import fc from 'fast-check';
import assert from 'node:assert/strict';
import { searchTasks } from '../../../src/tasks/search/search';
import { project } from '../../support/project';
import { seeded } from '../../support/seeded';

describe('search', () => {
  const backlog = project();
  before(async () => {
    await backlog.add(
      { title: 'Write docs', alias: 'docs', description: 'Explain the\nlogin page and parseHeader.', labels: ['docs'] },
      { title: 'Fix the login redirect', labels: ['api', 'needs review'], priority: 'high', criteria: ['It works'] },
      { title: 'Café menü in der Straße', labels: ['api'] },
      { title: '修复登录页面的错误', description: 'ログイン画面のバグを直す' },
      { title: 'Page logins for T02', description: 'See https://example.com/a and かぎ', parent: 'docs' },
    );
    await backlog.ok('claim', { id: '2' });
    await backlog.ok('check', { id: '2', criterion: 1, evidence: 'Checked with wireshark' });
    await backlog.ok('log', { id: '2', kind: 'note', text: 'Beware of proxies' });
    await backlog.ok('plan', { action: 'create_milestone', title: 'Big launch', tasks: ['1'] });
  });

  for (const [query, ids] of Object.entries({
    login: 'T02 T01.01 T01',
    redir: 'T02',
    header: 'T01',
    rediretc: 'T02',
    lgoin: 'T02 T01.01 T01',
    'logn page': 'T01.01 T01',
    '"the login page"': 'T01',
    '"lgoin"': '',
    'docs OR redirect': 'T01 T02',
    'login -redirect': 'T01.01 T01',
    'login -"login page" -label:api': 'T01.01',
    'label:api state:todo': 'T03',
    'label:"needs review"': 'T02',
    'label:docs,API': 'T01 T02 T03',
    'label:none parent:none': 'T04',
    'priority:p1 OR parent:1': 'T01.01 T02',
    'assignee:@Copilot is:held status:wip': 'T02',
    'milestone:"big launch"': 'T01 T01.01',
    'sprint:current': '',
    'title:docs label:': 'T01',
    t2: 'T02',
    T02: 'T02 T01.01',
    'https://example.com': 'T01.01',
    wireshark: 'T02',
    proxies: 'T02',
    'cafe MENU strasse': 'T03',
    'cafe\u0301': 'T03',
    登录: 'T04',
    'ﾛｸﾞｲﾝ バグ': 'T04',
    かぎ: 'T01.01',
    かき: '',
  })) {
    it(`for ${query} finds ${ids || 'nothing'}`, async () => {
      assert.equal((await backlog.ok('list', { query })).tasks.map(({ id }) => id).join(' '), ids);
    });
  }

  it('takes any text, and a term and its negation never share a task', async () => {
    const snapshot = await backlog.store.read();
    const word = fc.constantFrom(
      '"',
      '-',
      'OR',
      'label:',
      'is:',
      'constructor',
      '__proto__',
      ':',
      ',',
      '*',
      '(',
      '\\',
      'login',
      '页',
      ' ',
      ' ',
      'is:ready',
    );
    fc.assert(
      fc.property(fc.array(word), (parts) => {
        const found = searchTasks(snapshot, parts.join(''));
        assert.equal(new Set(found).size, found.length);
        assert.deepEqual(searchTasks(snapshot, `"login" -"login" x ${parts.join('')}`), []);
      }),
      seeded(500),
    );
  });
});
