/** `just now`, `5 min ago`, `3 h ago`, and from a week on the date. */
export function ago(time: number, now: number): string {
  const minutes = Math.floor((now - time) / 60_000);
  if (minutes < -5) return 'in the future';
  if (minutes < 1) return 'just now';
  if (minutes < 60) return `${minutes} min ago`;
  if (minutes < 48 * 60) return `${Math.floor(minutes / 60)} h ago`;
  if (minutes < 7 * 24 * 60) return `${Math.floor(minutes / (24 * 60))} days ago`;
  return new Date(time).toLocaleDateString(undefined, { dateStyle: 'medium' });
}

/** `5 min`, `2 h 5 min` */
export function duration(minutes: number): string {
  return [minutes >= 60 && `${Math.floor(minutes / 60)} h`, (minutes % 60 > 0 || minutes === 0) && `${minutes % 60} min`]
    .filter(Boolean)
    .join(' ');
}

/** `40 s`, and from a minute and a half on as `duration`. */
export function elapsed(seconds: number): string {
  return seconds < 90 ? `${Math.round(seconds)} s` : duration(Math.round(seconds / 60));
}
