import type { JSX } from 'preact';
import { capitalise } from '../../basics/text';
import { isFinished } from '../../tasks/model/task';
import { Button, Icon, IconButton, LookIcon } from '../components/controls';
import { Time } from '../components/Time';
import { ASSURANCE_LOOKS, statusLabel } from '../looks';
import { InPlace } from './inputs/InPlace';
import { Link } from './Relations';
import { useTask } from './taskSession';

/** The likeliest next step is the primary button. */
function Actions(): JSX.Element | null {
  const { session, view } = useTask();
  const { task, hold } = view;
  if (task.archived) {
    return (
      <Button icon="discard" primary onClick={() => session.act('restore')}>
        Restore
      </Button>
    );
  }
  // Work in review, and a draft, have their buttons with what is to be judged.
  if (isFinished(task) || view.decision?.subject === 'work' || view.decision?.subject === 'proposal') return null;
  if (view.unmerged) {
    return (
      <Button icon="debug-restart" onClick={() => session.act('release')}>
        Offer Again
      </Button>
    );
  }
  const free = !hold || hold.lapsed;
  return (
    <>
      {free && (
        <Button icon="play" primary onClick={() => session.act('claim')}>
          Claim
        </Button>
      )}
      <Button icon="check" primary={!free} onClick={() => session.act('complete')}>
        Complete
      </Button>
      {hold && (
        <Button icon="debug-pause" onClick={() => session.act('release')}>
          Release
        </Button>
      )}
      {free && !view.obstacle && task.state !== 'draft' && (
        <Button icon="copilot" onClick={() => session.act('workWithCopilot')}>
          Work with Copilot
        </Button>
      )}
    </>
  );
}

export function Header(): JSX.Element {
  const { session, view } = useTask();
  const { task, hold, look } = view;
  const obstacleLeads = task.state === 'blocked' || view.unmerged;
  const meaning = view.assurance && !view.decision && ASSURANCE_LOOKS[view.assurance].meaning;
  return (
    <header>
      <div class="top-line">
        <nav class="grow" aria-label="Parents">
          {view.ancestors.map((link) => (
            <>
              <Link key={link.id} link={link} />
              <Icon name="chevron-right" />
            </>
          ))}
          <span class="id">{task.id}</span>
        </nav>
        <IconButton icon="type-hierarchy" label="Show in Graph" onClick={() => session.act('showInGraph')} />
        <IconButton icon="list-tree" label="Reveal in Tree" onClick={() => session.act('revealInTree')} />
        <IconButton icon="go-to-file" label={`Open ${view.path}`} onClick={() => session.act('openFile')} />
      </div>
      <fieldset class="title" disabled={task.archived}>
        <InPlace
          field="title"
          label="Title"
          value={task.title}
          kind="line"
          placeholder="Untitled"
          toChange={(value, base) => ({ kind: 'set', field: 'title', value, base })}
        >
          <h1>{task.title}</h1>
        </InPlace>
      </fieldset>
      <div class="standing">
        <div class="state">
          <LookIcon look={look} />
          <span>
            {task.archived && 'Archived · '}
            {obstacleLeads && view.obstacle ? capitalise(view.obstacle) : view.assurance ? look.label : statusLabel(task.status)}
            {meaning && <span class="hint"> · {meaning}</span>}
            {hold && (
              <span class="hint">
                {' · '}
                {hold.name} claimed it <Time time={hold.since} />
                {hold.site && ` in ${hold.site}`}
                {hold.lapsed && ', and the claim has lapsed'}
              </span>
            )}
            {!obstacleLeads && view.obstacle && <span class="hint"> · {view.obstacle}</span>}
          </span>
        </div>
        <div class="buttons">
          <Actions />
        </div>
      </div>
    </header>
  );
}
