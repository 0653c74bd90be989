import type { JSX } from 'preact';
import { capitalise } from '../../basics/text';
import { listFiles } from '../../tasks/activity/checkpoints';
import { Icon } from '../components/controls';
import { Section } from '../components/Section';
import { Time } from '../components/Time';
import { Markdown } from './Markdown';
import { useTask } from './taskSession';

function Fact({ icon, label, text }: { icon: string; label: string; text: string | undefined }): JSX.Element | null {
  return !text ? null : (
    <li class="row" title={label}>
      <Icon name={icon} />
      <span class="grow">
        <span class="quiet-text">{label}:</span> {text}
      </span>
    </li>
  );
}

/** Where open work was left. */
export function LastCheckpoint(): JSX.Element | null {
  const { checkpoint, snapshot } = useTask().view;
  if (!checkpoint && !snapshot) return null;
  const { tree } = checkpoint ?? {};
  return (
    <Section title="Where it stands">
      <div class="written">
        {checkpoint && (
          <>
            <div class="hint">
              {capitalise(checkpoint.kind)} by {checkpoint.actor?.name}, <Time time={checkpoint.time} />
              {tree?.commit && `, at ${tree.commit.slice(0, 7)}${tree.branch ? ` on ${tree.branch}` : ''}`}
            </div>
            <Markdown text={checkpoint.text} />
          </>
        )}
        <ul class="links">
          <Fact icon="arrow-right" label="Next" text={checkpoint?.next} />
          <Fact icon="layers" label="Stage" text={checkpoint?.stage} />
          {checkpoint?.refs.map((ref) => (
            <Fact key={ref} icon="link" label="Output or job" text={ref} />
          ))}
          <Fact icon="diff" label="Changed" text={tree && listFiles(tree)} />
          <Fact icon="history" label="Changed with no checkpoint" text={snapshot && listFiles(snapshot)} />
        </ul>
      </div>
    </Section>
  );
}
