import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { until } from '../../support/until';
import { useWindow } from '../../editor/support/window';

const task = (id, title, extra = '') =>
  `---\nid: ${id}\ntitle: ${title}\nstatus: To Do\n${extra}---\n\n## Description\n\nSee task-1.\n\n## Definition of Done\n- [ ] #1 Tests pass\n`;

describe('a Backlog.md project', () => {
  const here = useWindow((backlog) => {
    rmSync(backlog.folder, { recursive: true });
    mkdirSync(path.join(backlog.root, 'backlog'));
    writeFileSync(path.join(backlog.root, 'backlog', 'config.yml'), 'project_name: x\n');
    writeFileSync(path.join(backlog.root, 'main.c'), 'int a; // TODO: name this better\n');
    backlog.store.exists();
    backlog.write('tasks/task-1 - Sand.md', task('TASK-1', 'Sand'));
    backlog.write('tasks/task-2 - Paint.md', task('TASK-2', 'Paint', 'dependencies:\n  - TASK-9\n'));
    backlog.write('tasks/task-2 - Varnish.md', task('TASK-2', 'Varnish'));
  });

  it('starts the extension by itself, and is worked in its own dialect', async () => {
    const { window, backlog } = here;
    await window.openTask('TASK-1');
    await window.detail.getByRole('region', { name: 'Definition of done' }).getByRole('checkbox').click();
    await window.detail.getByRole('link', { name: 'task-1' }).waitFor();
    await window.detail.getByRole('button', { name: 'Claim' }).click();
    await until(() => assert.match(backlog.text('tasks/task-1 - Sand.md'), /status: In Progress[^]*- \[x\] #1 Tests pass/));
  });

  it('has its problems in the Problems panel, and the doctor previews, makes and undoes repairs', async () => {
    const { window, backlog } = here;
    const problems = window.page.locator('[id="status.problems"]');
    await window.expectText(problems, /3\s+0/);
    const before = backlog.files();
    await window.command('Backlog: Doctor: Find and Repair Problems…');
    await window.prompt('Backlog Doctor');
    await window.pick('Backlog Doctor', 'Preview all 2 repairs');
    await window.expectText(window.page.locator('.multiDiffEditor'), /TASK-3[^]*TASK-9/);
    assert.deepEqual(backlog.files(), before);
    await window.notification('Make these 2 repairs?').getByRole('button', { name: 'Repair', exact: true }).click();
    await window.row('TASK-3 Varnish').waitFor();
    await window.expectText(problems, /0\s+0/);
    await window.notification('Made 2 repairs.').getByRole('button', { name: 'Undo' }).click();
    await until(() => assert.deepEqual(backlog.files(), before));
    await window.row('TASK-2 Varnish').waitFor();
    await window.clickRow('TASK-2 Paint', window.page.locator('.codelens-decoration', { hasText: 'Open Task' }));
  });

  it('makes a task of a selection, and lists it while that file is in the editor', async () => {
    const { window, backlog } = here;
    await window.page.keyboard.press('ControlOrMeta+p');
    await window.picker.locator('input[type=text]').fill(path.join(backlog.root, 'main.c'));
    await window.picker.locator('.monaco-list-row', { hasText: 'main.c' }).first().click();
    await window.page.locator('.view-line', { hasText: 'TODO' }).click();
    await window.command('Backlog: Create Task from Selection…');
    assert.equal(await (await window.prompt('New Task for main.c:1')).inputValue(), 'name this better');
    await window.picker.locator('input[type=text]').press('Enter');
    await window.detail.getByRole('link', { name: 'main.c:1' }).waitFor();
    await until(async () =>
      assert.match((await window.rows(window.now)).join('\n'), /For main\.c \| 1\n {2}TASK-\d name this better/),
    );
  });
});
