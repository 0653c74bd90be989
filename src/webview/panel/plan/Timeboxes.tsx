import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { plural } from '../../../basics/text';
import { amount } from '../../../tasks/planning/sprintReport';
import { Button, Icon, IconButton } from '../../components/controls';
import { Prose } from '../../components/Prose';
import { Section } from '../../components/Section';
import { capitalise, PLAN_ICONS } from '../../looks';
import type { PlanCard, PlanView } from '../../panelProtocol';
import { LINKS, request, set } from '../host';
import { Alert, TaskLink, TaskList } from '../parts';
import { BurndownChart, VelocityChart } from './charts';
import { describeDates, isLate, shortDate } from './dates';
import { PlanEditor } from './TimeboxEditor';

const PURPOSES = {
  sprint: 'A sprint is a stretch of days with a goal and the tasks that should fit in it. Starting one begins its burndown.',
  milestone: 'A milestone gathers tasks under a due date, and shows how far along they are.',
};

function Standing({ plan }: { plan: PlanCard }): JSX.Element {
  const { done, total, points, pointsDone, form, state, burndown } = plan;
  if (state === 'completed' && burndown) return <div class="plan-line">{burndown.summary}</div>;
  const over = form.capacity !== '' && points > Number(form.capacity);
  const counts =
    state === 'planned'
      ? [plural(total, 'task'), points > 0 && plural(points, 'point')]
      : [`${done} of ${plural(total, 'task')}`, points > 0 && `${pointsDone} of ${plural(points, 'point')}`];
  return (
    <div class="plan-line">
      {state !== 'planned' && <progress value={done} max={total || 1} aria-hidden="true" />}
      <span>{counts.filter(Boolean).join(' · ')}</span>
      {form.capacity !== '' && (
        <span class={over ? 'fact late' : 'fact'}>
          {over && <Icon name="warning" />}
          {over ? 'Over its capacity of' : 'Capacity'} {form.capacity}
        </span>
      )}
    </div>
  );
}

function ScopeChanges({ changes }: NonNullable<PlanCard['burndown']>): JSX.Element | null {
  return changes.length === 0 ? null : (
    <details>
      <summary>Changes of scope ({changes.length})</summary>
      <ul class="links task-list">
        {changes.map(({ time, change, by, ...task }, index) => (
          <li key={index} class="row task-line">
            <TaskLink {...task} />
            <span class="hint">
              {change} {shortDate(time)}, {by > 0 ? `+${by}` : by}
            </span>
          </li>
        ))}
      </ul>
    </details>
  );
}

function Card({ plan }: { plan: PlanCard }): JSX.Element {
  const [editing, setEditing] = useState(false);
  const [error, setError] = useState<string>();
  const { id, kind, form, state, burndown, tasks } = plan;
  if (editing) return <PlanEditor kind={kind} plan={plan} close={() => setEditing(false)} />;
  const act = (action: 'pickTasks' | 'start' | 'complete') => () =>
    void request({ kind: action, id }).then((answer) => setError(answer.error));
  return (
    <article class="plan" aria-label={form.title}>
      <div class="plan-line">
        <Icon name={state === 'completed' ? 'pass' : PLAN_ICONS[kind]} />
        <h3>{form.title}</h3>
        {state !== 'open' && <span class={`tag ${state}`}>{capitalise(state)}</span>}
        <span class={isLate(plan) ? 'fact late' : 'fact'}>{describeDates(plan)}</span>
        <span class="end">
          <IconButton icon="project" label={`Show ${form.title} on the board`} onClick={() => set({ tab: 'board', plan: id })} />
          <IconButton icon="edit" label={`Edit ${form.title}`} onClick={() => setEditing(true)} />
        </span>
      </div>
      {form.goal !== '' && <Prose text={form.goal} links={LINKS} />}
      <Standing plan={plan} />
      {burndown && state === 'active' && <BurndownChart burndown={burndown} />}
      {burndown && state === 'completed' && (
        <details>
          <summary>Burndown</summary>
          <BurndownChart burndown={burndown} />
        </details>
      )}
      {burndown && <ScopeChanges {...burndown} />}
      {tasks.total > 0 && (
        <details open={state === 'active'}>
          <summary>Tasks ({tasks.total})</summary>
          <TaskList list={tasks} />
        </details>
      )}
      {error !== undefined && <Alert onClose={() => setError(undefined)}>{error}</Alert>}
      {state !== 'completed' && (
        <div class="buttons">
          <Button onClick={act('pickTasks')}>Choose Tasks…</Button>
          {state === 'planned' ? (
            <Button icon="play" onClick={act('start')}>
              Start
            </Button>
          ) : (
            <Button icon="check" onClick={act('complete')}>
              Complete
            </Button>
          )}
        </div>
      )}
    </article>
  );
}

function Cards({ kind, plans }: { kind: PlanCard['kind']; plans: PlanCard[] }): JSX.Element {
  const [adding, setAdding] = useState(false);
  const add = (
    <span class="end">
      <Button icon="add" primary={plans.length === 0} onClick={() => setAdding(true)}>
        New {capitalise(kind)}
      </Button>
    </span>
  );
  return (
    <Section title={`${capitalise(kind)}s`} aside={add}>
      {adding && <PlanEditor kind={kind} close={() => setAdding(false)} />}
      {plans.length === 0 && !adding && <p class="plan none quiet-text">{PURPOSES[kind]}</p>}
      {plans.map((plan) => (
        <Card key={plan.id} plan={plan} />
      ))}
    </Section>
  );
}

export function Plans({ view: { sprints, milestones, velocity } }: { view: PlanView }): JSX.Element {
  return (
    <div class="scrolling">
      <div class="sheet">
        <Cards kind="sprint" plans={sprints} />
        <div>
          <Cards kind="milestone" plans={milestones} />
          {velocity && (
            <Section title="Velocity" aside={<span class="hint">{amount(velocity.average, velocity.unit)} a sprint</span>}>
              <VelocityChart velocity={velocity} />
            </Section>
          )}
        </div>
      </div>
    </div>
  );
}
