import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { capitalise } from '../../basics/text';
import { isSaid } from '../../tasks/activity/timeline';
import type { Entry } from '../../tasks/model/task';
import { Button, Icon } from '../components/controls';
import { Section } from '../components/Section';
import { Time } from '../components/Time';
import { actorIcon, entryLabel } from '../looks';
import { AddBox } from './inputs/AddBox';
import { Markdown } from './Markdown';
import { useTask } from './taskSession';

const PAGE = 20;

/** What one actor did within a minute or so reads as one visit. */
function visitsOf(entries: readonly Entry[]): Entry[][] {
  const visits: Entry[][] = [];
  for (const entry of entries) {
    const visit = visits.at(-1);
    const first = visit?.[0];
    if (
      visit &&
      first &&
      first.actor?.name === entry.actor?.name &&
      Math.abs(Date.parse(entry.time) - Date.parse(first.time)) < 90_000
    )
      visit.push(entry);
    else visits.push([entry]);
  }
  return visits;
}

function Happened({ entry: { kind, text } }: { entry: Entry }): JSX.Element {
  if (isSaid({ kind, text })) {
    return (
      <div class="written">
        {kind !== 'note' && <div class="hint">{capitalise(kind)}</div>}
        <Markdown text={text} />
      </div>
    );
  }
  return <div class="recorded">{entryLabel({ kind, text })}</div>;
}

export function Activity(): JSX.Element {
  const [shown, setShown] = useState(PAGE);
  const visits = visitsOf(useTask().view.task.activity)
    .map((entries, index) => ({ entries, index }))
    .reverse();
  return (
    <Section title="Activity">
      <AddBox field="new note" label="Add a note" button="Add Note" toChange={(value) => ({ kind: 'note', value })} />
      <ol class="timeline">
        {visits.slice(0, shown).map(({ entries, index }) => {
          const { actor, time } = entries.at(-1) ?? {};
          return (
            <li key={index}>
              <Icon name={actorIcon(actor)} />
              <div class="grow">
                <div>
                  {actor && <strong>{actor.name} </strong>}
                  <span class="hint">
                    <Time time={time} />
                  </span>
                </div>
                {entries.map((entry, position) => (
                  <Happened key={position} entry={entry} />
                ))}
              </div>
            </li>
          );
        })}
      </ol>
      {visits.length > shown && <Button onClick={() => setShown(shown + 5 * PAGE)}>Show Earlier</Button>}
    </Section>
  );
}
