import type { JSX } from 'preact';
import { ago } from '../../basics/durations';

export function Time({ time }: { time: string | number | undefined }): JSX.Element {
  const date = new Date(time ?? NaN);
  if (Number.isNaN(date.getTime())) return <>{time}</>;
  return (
    <time dateTime={date.toISOString()} title={date.toLocaleString()}>
      {ago(date.getTime(), Date.now())}
    </time>
  );
}
