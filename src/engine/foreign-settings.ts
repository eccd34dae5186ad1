/** ClickHouse's settings that Millrace does not have. Tuning is ignored; what could change a result stays at its default. */
import { fail } from '../runtime/errors.ts';
import { CLICKHOUSE_SETTINGS } from './clickhouse-settings.ts';

let parsed: Map<string, string | undefined> | undefined;

function defaults(): Map<string, string | undefined> {
  parsed ??= new Map(
    CLICKHOUSE_SETTINGS.split('\n').map((line) => line.split(/=(.*)/) as [string, string | undefined]),
  );
  return parsed;
}

const normalised = (value: unknown): string =>
  String(value)
    .toLowerCase()
    .replace(/^true$/, '1')
    .replace(/^false$/, '0');

/** False if ClickHouse has no such setting either. An undefined value means the default. */
export function acceptForeignSetting(name: string, value: unknown): boolean {
  const standard = defaults().get(name);
  if (standard !== undefined && value !== undefined && normalised(value) !== normalised(standard)) {
    fail('NOT_IMPLEMENTED', `Setting ${name} is supported only at its default, '${standard}'`);
  }
  return defaults().has(name);
}

export function foreignSettingNames(): Iterable<string> {
  return defaults().keys();
}
