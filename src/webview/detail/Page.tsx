import type { JSX } from 'preact';
import type { TextField } from '../../tasks/model/task';
import { Section } from '../components/Section';
import { Activity } from './Activity';
import { Criteria } from './Criteria';
import { Header } from './Header';
import { InPlace } from './inputs/InPlace';
import { LastCheckpoint } from './LastCheckpoint';
import { Markdown } from './Markdown';
import { Notices } from './Notices';
import { Properties } from './Properties';
import { Relations } from './Relations';
import { judgesWork, Review } from './Review';
import { SessionContext, type TaskSession, useTask } from './taskSession';
import { VerifyRuns } from './VerifyRuns';

function TextSection({ field, title, placeholder }: { field: TextField; title: string; placeholder: string }): JSX.Element {
  const text = useTask().view.task[field];
  return (
    <Section title={title}>
      <InPlace
        field={field}
        label={title}
        value={text}
        kind="text"
        placeholder={placeholder}
        toChange={(value, base) => ({ kind: 'set', field, value, base })}
      >
        <Markdown text={text} />
      </InPlace>
    </Section>
  );
}

export function Page({ session }: { session: TaskSession }): JSX.Element {
  const { view } = session;
  return (
    <main>
      <Notices session={session} />
      {view && (
        <SessionContext.Provider value={{ session, view }}>
          <Header />
          {view.decision && <Review decision={view.decision} />}
          {view.feedback && view.feedback.text !== '' && !view.decision && (
            <section class="review" aria-label="Sent back">
              <h2>Sent back by {view.feedback.actor?.name}</h2>
              <Markdown text={view.feedback.text} />
            </section>
          )}
          <fieldset class="columns" disabled={view.task.archived}>
            <Properties />
            <div class="body">
              <LastCheckpoint />
              {view.summary !== '' && !judgesWork(view) && (
                <Section title="Summary">
                  <Markdown text={view.summary} />
                </Section>
              )}
              <TextSection field="description" title="Description" placeholder="Describe the task…" />
              <Criteria />
              {view.runs.length > 0 && !judgesWork(view) && (
                <Section title="Verify">
                  <VerifyRuns />
                </Section>
              )}
              <Relations />
              <TextSection field="plan" title="Plan" placeholder="Outline the steps…" />
              <TextSection field="notes" title="Notes" placeholder="Add implementation notes…" />
              {view.task.sections.map(({ heading, text }, index) => (
                <Section key={index} title={heading || 'Introduction'}>
                  <Markdown text={text} />
                </Section>
              ))}
              <Activity />
            </div>
          </fieldset>
        </SessionContext.Provider>
      )}
    </main>
  );
}
