// When a usage limit ends, from the words in which agents say so.

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const SPAN = /(\d+(?:\.\d+)?) ?(ms|[smhd])(?:ec(?:ond)?s?|in(?:ute)?s?|ours?|rs?|ays?)?(?![a-z])/gi;

/** `try again in 2 hours 5 minutes`, `retry in 31.5s` */
function afterSpan(message: string, now: number): number | undefined {
  const [, words = ''] = /(?:try again|retry|resets?|wait)[^.\n]{0,20}? (?:in|after) (\d[^\n]{0,50})/i.exec(message) ?? [];
  const spans = [...words.matchAll(SPAN)].map(([, count, unit = '']) => Number(count) * (UNIT_MS[unit.toLowerCase()] ?? 0));
  return spans.length === 0 ? undefined : spans.reduce((sum, span) => sum + span, now);
}

function minuteOfDay(now: number, timeZone: string | undefined): number {
  const options = { hour: 'numeric', minute: 'numeric', hourCycle: 'h23' } as const;
  let time: string;
  try {
    time = new Date(now).toLocaleTimeString('en-GB', { ...options, timeZone });
  } catch {
    time = new Date(now).toLocaleTimeString('en-GB', options);
  }
  const [hour = 0, minute = 0] = time.split(':').map(Number);
  return hour * 60 + minute;
}

/** `resets 3pm (Europe/Berlin)`, `try again at 3:05 PM` */
function atClockTime(message: string, now: number): number | undefined {
  const [, hour, minute = '0', half = '', zone] =
    /(?:resets?|try again)(?: at)? (\d\d?)(?::(\d\d))? ?([ap])m(?: \(([\w/+-]+)\))?/i.exec(message) ?? [];
  if (hour === undefined) return undefined;
  const wanted = ((Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0)) * 60 + Number(minute);
  const ahead = (wanted - minuteOfDay(now, zone) + 1440) % 1440;
  // A time that has only just passed is a limit that is slow to lift, and not tomorrow's.
  return ahead > 1410 ? undefined : now - (now % 60_000) + ahead * 60_000;
}

export function resetTimeIn(message: string, now: number): number | undefined {
  const epoch = /\|(\d{10})\b/.exec(message)?.[1];
  return epoch === undefined ? (afterSpan(message, now) ?? atClockTime(message, now)) : Number(epoch) * 1000;
}
