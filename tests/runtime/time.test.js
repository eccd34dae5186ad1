import { afterEach, describe, expect, test, vi } from 'vitest';
import * as calendar from '../../dist/runtime/time/calendar.js';
import { hostTimeZone, timeZone } from '../../dist/runtime/time/zone.js';

const secondsOf = (text) => Date.parse(`${text}Z`) / 1000;

describe('the calendar', () => {
  test('agrees with Date from the year 0 to 9999', () => {
    const wrong = [];
    for (let days = calendar.MIN_DAYS; days <= calendar.MAX_DAYS; days += Math.abs(days) < 50000 ? 1 : 17) {
      const date = new Date(days * 86400000);
      const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
      const agrees =
        calendar.yearOf(days) === year &&
        calendar.monthOf(days) === month &&
        calendar.dayOfMonthOf(days) === day &&
        calendar.dayOfWeekOf(days) % 7 === date.getUTCDay() &&
        calendar.daysFromCivil(year, month, day) === days;
      if (!agrees) wrong.push(days);
    }
    expect(wrong).toEqual([]);
  });

  test('knows the lengths of months', () => {
    const lengths = Array.from({ length: 12 }, (_, i) => calendar.daysInMonth(2023, i + 1));
    expect(lengths).toEqual([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);
    expect([1900, 2000, 2024].map((year) => calendar.daysInMonth(year, 2))).toEqual([28, 29, 29]);
  });
});

describe('a time zone', () => {
  afterEach(() => {
    vi.restoreAllMocks();
    vi.unstubAllEnvs();
  });

  test('changes its offset at the exact second', () => {
    const change = secondsOf('2021-03-28T01:00:00');
    expect([change - 1, change].map((at) => timeZone('Europe/Berlin').offsetAt(at))).toEqual([3600, 7200]);
  });

  test.each([
    ['Africa/Monrovia', 0, -2670],
    ['Etc/GMT+3', 0, -10800],
    ['Fixed/UTC+05:30:00', 0, 19800],
    ['America/New_York', secondsOf('1800-07-01T00:00:00'), -17762],
    ['America/New_York', secondsOf('9000-07-01T00:00:00'), -14400],
  ])('%s at %d is %d seconds east', (name, at, offset) => {
    expect(timeZone(name).toLocal(at) - at).toBe(offset);
  });

  test.each([
    ['America/New_York', '2021-03-14T02:30:00', '2021-03-14T06:30:00'],
    ['America/New_York', '2021-11-07T01:30:00', '2021-11-07T05:30:00'],
    ['Europe/Berlin', '2021-03-28T02:30:00', '2021-03-28T00:30:00'],
    ['Europe/Berlin', '2021-10-31T02:30:00', '2021-10-31T00:30:00'],
  ])('%s takes the earlier instant for %s', (name, local, utc) => {
    expect(timeZone(name).toUtc(secondsOf(local))).toBe(secondsOf(utc));
  });

  test('starts a day without a midnight when the clocks jump', () => {
    const start = timeZone('America/Sao_Paulo').startOf(secondsOf('2018-11-04T00:00:00'));
    expect(start).toBe(secondsOf('2018-11-04T03:00:00'));
  });

  test.each(['', 'utc', 'europe/berlin', 'Europe/BERLIN', 'PST', '+01:00', 'Mars/Olympus'])('%j is unknown', (name) => {
    expect(() => timeZone(name)).toThrow(expect.objectContaining({ codeName: 'BAD_ARGUMENTS' }));
  });

  test('UTC does not start Intl', () => {
    const format = vi.spyOn(Intl, 'DateTimeFormat');
    vi.stubEnv('TZ', 'UTC');
    expect(timeZone(hostTimeZone()).toLocal(5)).toBe(5);
    expect(format).not.toHaveBeenCalled();
  });
});
