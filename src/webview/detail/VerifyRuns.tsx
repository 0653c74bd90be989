import type { JSX } from 'preact';
import { revealed } from '../../basics/text';
import { describeRun } from '../../tasks/proof/verifyRuns';
import { LookIcon } from '../components/controls';
import { Time } from '../components/Time';
import { STATE_LOOKS } from '../looks';
import { useTask } from './taskSession';

/** Each verify command with its latest run. */
export function VerifyRuns(): JSX.Element {
  const { session, view } = useTask();
  return (
    <ul class="links">
      {view.runs.map(({ command, run }, index) => (
        <li key={command} class="row">
          <LookIcon
            look={{
              ...STATE_LOOKS[run ? (run.result === 'passed' ? 'done' : 'blocked') : 'todo'],
              label: run?.result ?? 'Not run',
            }}
          />
          <span class="grow">
            <code>{revealed(command)}</code>{' '}
            <span class="hint">
              {run ? `${describeRun(run)} · ` : 'not run yet'}
              {run && <Time time={run.time} />}
            </span>
          </span>
          {index === 0 && (
            <button type="button" class="link" onClick={() => session.act('verify')}>
              {run ? 'Run again' : 'Run'}
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}
