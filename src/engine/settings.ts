import { TECHNIQUES } from '../codegen/techniques.ts';
import type { SettingChange } from '../compiler/analyzer/environment.ts';
import { COMPILER_SETTINGS } from '../compiler/settings.ts';
import { FUNCTION_SETTINGS } from '../functions/settings.ts';
import { decodeUtf8 } from '../runtime/bytes.ts';
import { fail } from '../runtime/errors.ts';
import { suggestion } from '../runtime/suggest.ts';
import { timeZone } from '../runtime/time/zone.ts';
import { FORMAT_SETTINGS } from '../storage/formats/settings.ts';
import { OBJECT_SETTINGS } from '../storage/objects/settings.ts';
import { acceptForeignSetting, foreignSettingNames } from './foreign-settings.ts';
import { LIMIT_SETTINGS } from './limits/settings.ts';

const ENGINE_SETTINGS = {
  execution_mode: 'auto',
  /** Where generated code is written, if anywhere. */
  generated_code_folder: '',
  /** Zero means one for each core. */
  max_threads: 0,
  /** Empty means the system's. */
  session_timezone: '',
  default_table_engine: 'MergeTree',
  optimize_on_insert: true,
  /** Zero means no limit. */
  max_partitions_per_insert_block: 100,
};

export const DEFAULT_SETTINGS = {
  ...FUNCTION_SETTINGS,
  ...COMPILER_SETTINGS,
  ...TECHNIQUES,
  ...FORMAT_SETTINGS,
  ...OBJECT_SETTINGS,
  ...LIMIT_SETTINGS,
  ...ENGINE_SETTINGS,
};

export type SettingName = keyof typeof DEFAULT_SETTINGS;
/** `explicit` names those that were given a value, if only their default. */
export type Settings = Readonly<typeof DEFAULT_SETTINGS & { explicit?: readonly string[] }>;
export type SettingValue = boolean | number | string;

const CHOICES: Partial<Record<SettingName, readonly string[]>> = {
  date_time_output_format: ['simple', 'iso', 'unix_timestamp'],
  execution_mode: ['auto', 'compiled', 'interpreted'],
  join_default_strictness: ['ALL', 'ANY'],
  totals_mode: ['before_having', 'after_having_exclusive'],
  union_default_mode: ['', 'ALL', 'DISTINCT'],
  intersect_default_mode: ['', 'ALL', 'DISTINCT'],
  except_default_mode: ['', 'ALL', 'DISTINCT'],
};

const isKnown = (name: string): name is SettingName => Object.hasOwn(DEFAULT_SETTINGS, name);

export const isSetting = (name: string): boolean => isKnown(name) || acceptForeignSetting(name, undefined);

/** A number, or a whole number with one of ClickHouse's suffixes: '20M' is a power of 1000 and '20Mi' of 1024. */
function parseNumber(text: string): number {
  const [, digits, unit, binary] = /^(\d+)([kKMGT])(i?)$/.exec(text) ?? [];
  if (!unit) return Number(text || 'NaN');
  return Number(digits) * (binary ? 1024 : 1000) ** ('KMGT'.indexOf(unit.toUpperCase()) + 1);
}

function parseValue(name: SettingName, given: SettingValue): SettingValue {
  const text = String(given);
  const invalid = (expected: string) => fail('BAD_ARGUMENTS', `Setting ${name} takes ${expected}, not '${text}'`);
  const standard = DEFAULT_SETTINGS[name];
  if (typeof standard === 'boolean') {
    if (!/^(true|false|\d+)$/i.test(text)) fail('CANNOT_PARSE_BOOL', `Setting ${name} takes 0 or 1, not '${text}'`);
    return !/^(false|0+)$/i.test(text);
  }
  if (typeof standard === 'number') {
    const number =
      name === 'max_threads' && text === 'auto'
        ? 0
        : typeof given === 'string'
          ? parseNumber(given.trim())
          : Number(given);
    if (name.startsWith('max_bytes_ratio_') && number >= 1) invalid('a number below 1');
    return number >= 0 ? number : invalid('a number that is not negative');
  }
  const choices = CHOICES[name];
  if (choices && !choices.includes(text)) invalid(choices.map((choice) => `'${choice}'`).join(' or '));
  if (name === 'session_timezone' && text !== '') timeZone(text);
  return text;
}

/** The settings with some changed; an undefined value restores the default. */
export function changeSettings(
  settings: Settings,
  changes: Iterable<readonly [string, SettingValue | undefined]>,
): Settings {
  let changed = settings;
  for (const [name, value] of changes) {
    if (isKnown(name)) {
      const others = changed.explicit?.filter((other) => other !== name) ?? [];
      changed =
        value === undefined
          ? { ...changed, [name]: DEFAULT_SETTINGS[name], explicit: others }
          : { ...changed, [name]: parseValue(name, value), explicit: [...others, name] };
    } else if (!acceptForeignSetting(name, value)) {
      fail(
        'UNKNOWN_SETTING',
        `Unknown setting ${name}${suggestion(name, [...Object.keys(DEFAULT_SETTINGS), ...foreignSettingNames()])}`,
      );
    }
  }
  return changed;
}

export function settingValueOf([name, typed]: SettingChange): SettingValue | undefined {
  if (!typed) return undefined;
  const { value } = typed;
  if (typeof value === 'string') return decodeUtf8(value);
  return typeof value === 'object'
    ? fail('BAD_ARGUMENTS', `Setting ${name} takes a number or a string`)
    : Number(value);
}

/** Only the settings that one layer declares, which is all that has to travel with its work. */
export function settingsFor<Names extends SettingName>(
  settings: Settings,
  declared: Record<Names, unknown>,
): Pick<Settings, Names> {
  return Object.fromEntries(Object.keys(declared).map((name) => [name, settings[name as Names]])) as Pick<
    Settings,
    Names
  >;
}
