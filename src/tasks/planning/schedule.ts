import { Cron } from 'croner';

const MINUTES = { minute: 1, hour: 60, day: 24 * 60, week: 7 * 24 * 60 };
const MONTHS = { month: 1, year: 12 };
const WORDS: Record<string, string> = { hourly: 'hour', daily: 'day', weekly: 'week', monthly: 'month', yearly: 'year' };
const INTERVAL = /^(?:every )?(\d{1,4})? ?(m|min|minute|h|hour|d|day|w|week|month|y|year)s?$/;

/** The 31st of one month is followed by the last day of a shorter one. */
function addMonths(time: number, months: number): number {
  const date = new Date(time);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  return date.getUTCDate() === day ? date.getTime() : date.setUTCDate(0);
}

function afterInterval(typed: string, time: number): number | undefined {
  const [, digits = '1', unit] = INTERVAL.exec(Object.hasOwn(WORDS, typed) ? (WORDS[typed] ?? '') : typed) ?? [];
  const count = Number(digits);
  if (unit === undefined || count === 0) return undefined;
  const [, minutes] = Object.entries(MINUTES).find(([name]) => name.startsWith(unit)) ?? [];
  return minutes ? time + count * minutes * 60_000 : addMonths(time, count * (unit === 'month' ? MONTHS.month : MONTHS.year));
}

/** In UTC unless it names a zone, so that every machine agrees. */
function afterCron(typed: string, time: number): number | undefined {
  const [, pattern, timezone = 'UTC'] = /^(@\w+|\S+(?: \S+){4})(?: ([A-Za-z]\S*))?$/.exec(typed) ?? [];
  try {
    return pattern === undefined || pattern.includes(':')
      ? undefined
      : new Cron(pattern, { timezone }).nextRun(new Date(time))?.getTime();
  } catch {
    return undefined;
  }
}

/** The first time after `time` of an interval such as `every 2 weeks`, or of a cron line. Nothing if it is neither. */
export function nextTime(schedule: string, time: number): number | undefined {
  const typed = schedule.trim().replace(/\s+/g, ' ').slice(0, 200);
  return afterInterval(typed.toLowerCase(), time) ?? afterCron(typed, time);
}

/** Why the text is no schedule, if it is none. */
export function faultInSchedule(typed: string): string | undefined {
  return nextTime(typed, 0) === undefined
    ? `"${typed.slice(0, 60)}" is neither an interval such as "every 2 weeks" nor a cron line such as "0 9 * * mon"`
    : undefined;
}
