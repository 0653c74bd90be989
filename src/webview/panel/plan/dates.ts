import { plural } from '../../../basics/text';
import type { TimeboxCard } from '../../panelProtocol';

/** `5 Mar`, in the reader's language, and with the year if that is not this one. */
export function shortDate(day: string, withYear = false): string {
  const year = withYear && day.slice(0, 4) !== String(new Date().getFullYear()) ? 'numeric' : undefined;
  return new Date(day).toLocaleDateString(undefined, { day: 'numeric', month: 'short', year, timeZone: 'UTC' });
}

export const isLate = ({ daysLeft = 0, state, done, total }: TimeboxCard): boolean =>
  daysLeft < 0 && (state === 'active' || done < total);

export function describeDates(timebox: TimeboxCard): string {
  const { form, daysLeft, state } = timebox;
  const [start, end] = [form.start, form.end].map((day) => day && shortDate(day, true));
  const dates =
    start && end ? `${start} – ${end}` : start ? `From ${start}` : end && `${timebox.kind === 'sprint' ? 'Until' : 'Due'} ${end}`;
  if (daysLeft === undefined || state === 'planned' || (daysLeft < 0 && !isLate(timebox))) return dates ?? '';
  return `${dates} · ${daysLeft < 0 ? `${plural(-daysLeft, 'day')} overdue` : daysLeft === 0 ? 'last day' : `${plural(daysLeft, 'day')} left`}`;
}
