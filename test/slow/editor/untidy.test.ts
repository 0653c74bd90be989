import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { editTasks } from '../../../src/operations/editing/edit';
import { useWindow } from '../../editor/support/window';
import { until } from '../../support/until';
import { grownUntidy } from '../../support/untidy';

describe('an untidy folder of 500 files', () => {
  const here = useWindow((backlog) => {
    rmSync(backlog.folder, { recursive: true });
    for (const [file, text] of Object.entries(grownUntidy(500))) if (text !== undefined) backlog.write(file, text);
  });

  it('opens with its tasks on the first screen, and one row for what cannot be read', async () => {
    const { window } = here;
    await window.row('TASK-EPIC-7.1 Plant the rows').waitFor();
    assert.ok((await window.rows()).every((row) => /^ *TASK-/.test(row)));
    await until(async () =>
      assert.deepEqual((await window.rows(window.now)).slice(0, 2), ['Needs you | 1', '  5 files cannot be read']),
    );
    await window.expectText(window.page.locator('[id="status.problems"]'), /^\s*5\s+0/);
  });

  it('shows a conflicted task, and lets a person pick a side', async () => {
    const { window, backlog } = here;
    const edit = async (change) => {
      await editTasks(backlog.person, ['TASK-1'], change);
      backlog.commitAll();
    };
    backlog.commitAll();
    backlog.git('switch', '-qc', 'other');
    await edit({ priority: 'low', addLabels: ['wood'] });
    backlog.git('switch', '-q', 'main');
    await edit({ priority: 'high', status: 'In Progress' });
    assert.throws(() => backlog.git('merge', 'other'));
    await window.expectText(window.row('TASK-1 Mend the ladder'), /merge conflict/);

    await window.inline(window.row('TASK-1 Mend the ladder'), /Doctor/);
    await window.pick('Backlog Doctor', 'Both sides changed priority');
    await window.pick('Changed on Both Sides', 'Take theirs');
    await window.notification('TASK-1').getByRole('button', { name: 'Repair', exact: true }).click();
    await until(async () => {
      const { status, priority, labels } = await backlog.task('TASK-1');
      assert.deepEqual([status, priority, labels], ['In Progress', 'low', ['wood']]);
    });
  });
});
