import assert from 'node:assert/strict';
import { lostFields, narrowings } from '../../support/released/narrowings';
import { recordOf, releasedVersions } from '../../support/released/records';
import { fieldsOf } from '../../support/released/replies';
import { currentSurface } from '../../support/released/surface';

describe('the public surface', () => {
  for (const version of releasedVersions())
    it(`has every argument, command, flag, exit code, id and setting of ${version}`, () =>
      assert.deepEqual(narrowings(recordOf(version, 'surface.json'), currentSurface()), []));
});

describe('the guard of the public surface', () => {
  const after = (change) => {
    const [before, now] = [recordOf('0.1.0', 'surface.json'), recordOf('0.1.0', 'surface.json')];
    change({ ...now, check: now.schemas.backlog_check, claim: now.commandLine['dotbacklog claim'] });
    return narrowings(before, now);
  };

  for (const [finding, change] of Object.entries({
    'backlog_log is gone': ({ schemas }) => delete schemas.backlog_log,
    'backlog_check.met is gone': ({ check }) => delete check.properties.met,
    'backlog_check now requires met': ({ check }) => check.required.push('met'),
    'backlog_check.id no longer takes string': ({ check }) => (check.properties.id.type = 'number'),
    'backlog_check.evidence has a tighter minLength': ({ check }) => (check.properties.evidence.minLength = 1),
    'backlog_check.agent takes fewer values': ({ check }) => (check.properties.agent.enum = ['copilot']),
    'backlog_list.state[] no longer takes cancelled': ({ schemas }) => schemas.backlog_list.properties.state.items.enum.pop(),
    'backlog_create.tasks[].due is gone': ({ schemas }) => delete schemas.backlog_create.properties.tasks.items.properties.due,
    'settings.yml.claimMinutes has another default': ({ schemas }) =>
      (schemas['settings.yml'].properties.claimMinutes.default = 5),
    'editor settings.dotbacklog.userName is gone': ({ schemas }) =>
      delete schemas['editor settings'].properties['dotbacklog.userName'],
    'dotbacklog ls is gone': ({ commandLine }) => delete commandLine['dotbacklog ls'],
    'dotbacklog claim --resume is gone': ({ claim }) => delete claim.flags['--resume'],
    'dotbacklog claim --resume has another form': ({ claim }) => (claim.flags['--resume'].value = 'required'),
    'dotbacklog claim now requires --why': ({ claim }) => (claim.flags['--why'] = { mandatory: true }),
    'dotbacklog claim now requires operand 1': ({ claim }) => (claim.operands[0].required = true),
    'dotbacklog claim operand 1 no longer takes several values': ({ claim }) => (claim.operands[0].variadic = false),
    'dotbacklog --agent has another variable': ({ commandLine }) => delete commandLine.dotbacklog.flags['--agent'].variable,
    'held has another exit code': ({ exitCodes }) => (exitCodes.held = 1),
    'dotbacklog.notes is gone': ({ editorIds }) => editorIds.pop(),
  }))
    it(`finds that ${finding}`, () => assert.deepEqual(after(change), [finding]));

  it('lets anything be added or widened', () => {
    const widen = ({ check, claim, schemas, editorIds }) => {
      check.properties.why = { type: 'string' };
      check.properties.criterion = { type: 'number' };
      check.required.pop();
      schemas.backlog_list.properties.state.items.enum.push('parked');
      claim.flags['--why'] = { value: 'required' };
      editorIds.push('dotbacklog.new');
    };
    assert.deepEqual(after(widen), []);
  });

  it('finds a reply field that is gone, or has another type or value', () => {
    const fields = (task) => ({ view: fieldsOf({ task }) });
    assert.deepEqual(
      lostFields(
        fields({ id: 'T01', points: 1, proof: 'proven', tags: [{ name: 'a' }] }),
        fields({ id: 'T02', points: '1', proof: 'sure', tags: [{}], more: 1 }),
      ),
      ['view lacks task.points: number', 'view lacks task.proof = proven', 'view lacks task.tags[].name: string'],
    );
  });
});
