import type { JSX } from 'preact';
import { capitalise } from '../../../basics/text';
import { Icon, LookIcon } from '../../components/controls';
import type { Card } from '../../panelProtocol';

const PRIORITY_ICONS: Record<string, string> = { critical: 'flame', high: 'arrow-up', low: 'arrow-down' };

function Fact({
  icon,
  text,
  title,
  kind = '',
}: {
  icon: string;
  text: string | undefined;
  title: string;
  kind?: string;
}): JSX.Element | null {
  return text === undefined ? null : (
    <span class={`fact ${kind}`} title={title}>
      <Icon name={icon} />
      {(text === '' || !title.toLowerCase().endsWith(text.toLowerCase())) && <span class="unseen">{title}</span>}
      <span>{text}</span>
    </span>
  );
}

export function CardFace({ card }: { card: Card }): JSX.Element {
  const { priority = '', obstacle, holder, assurance } = card;
  const icon = Object.hasOwn(PRIORITY_ICONS, priority) ? PRIORITY_ICONS[priority] : undefined;
  return (
    <>
      <div class="card-line">
        <LookIcon look={card.look} />
        <span class="id">{card.id}</span>
        {icon && <Fact icon={icon} text="" title={`${capitalise(priority)} priority`} kind={priority} />}
        <span class="grow" />
        <Fact icon="list-tree" text={card.subtasks} title="Subtasks done" />
        <Fact icon="checklist" text={card.criteria} title="Criteria met" />
        {card.points !== undefined && (
          <span class="points" title="Points">
            {card.points}
            <span class="unseen">points</span>
          </span>
        )}
      </div>
      <div class="card-title" title={card.title}>
        {card.title}
      </div>
      <div class="card-line">
        <Fact icon="calendar" text={card.overdue && 'Overdue'} title={`Due ${card.overdue}`} kind="late" />
        {assurance === undefined && (
          <Fact icon={card.holderKind === 'agent' ? 'robot' : 'account'} text={holder} title={holder ?? ''} kind="gives" />
        )}
        <Fact icon="lock" text={obstacle?.replace(/^blocked: /, '')} title={obstacle ?? ''} kind="gives first" />
        {assurance && assurance !== 'unrecorded' && (
          <Fact
            icon={assurance === 'doubted' ? 'question' : 'shield'}
            text={capitalise(assurance)}
            title={capitalise(assurance)}
          />
        )}
        {obstacle === undefined && (
          <span class="labels">
            {card.labels.map((label) => (
              <span key={label} class="tag">
                {label}
              </span>
            ))}
          </span>
        )}
      </div>
    </>
  );
}
