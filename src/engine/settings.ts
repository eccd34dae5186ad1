import { TECHNIQUES } from '../codegen/techniques.ts';
import type { SettingChange } from '../compiler/analyzer/environment.ts';
import { COMPILER_SETTINGS } from '../compiler/settings.ts';
import type { SettingRule } from '../compiler/syntax/access/ast.ts';
import { FUNCTION_SETTINGS } from '../functions/settings.ts';
import { decodeUtf8 } from '../runtime/bytes.ts';
import { fail } from '../runtime/errors.ts';
import { suggestion } from '../runtime/suggest.ts';
import { quotedWriter } from '../runtime/text/write.ts';
import { timeZone } from '../runtime/time/zone.ts';
import { FORMAT_SETTINGS } from '../storage/formats/settings.ts';
import { OBJECT_SETTINGS } from '../storage/objects/settings.ts';
import { OUTSIDE_SETTINGS } from '../storage/outside/settings.ts';
import { acceptForeignSetting, foreignSettingNames } from './foreign-settings.ts';
import { LIMIT_SETTINGS } from './limits/settings.ts';
import { SERVING_SETTINGS } from './serving/settings.ts';

const ENGINE_SETTINGS = {
  execution_mode: 'auto',
  /** Where generated code is written, if anywhere. */
  generated_code_folder: '',
  /** Zero means one for each core. */
  max_threads: 0,
  /** Empty means the system's. */
  session_timezone: '',
  default_table_engine: 'MergeTree',
  default_temporary_table_engine: 'Memory',
  allow_deprecated_syntax_for_merge_tree: false,
  data_type_default_nullable: false,
  materialize_ttl_after_modify: true,
  check_query_single_value_result: false,
  describe_compact_output: false,
  describe_include_subcolumns: false,
  min_insert_block_size_rows: 1_048_449,
  min_insert_block_size_bytes: 268_402_944,
  optimize_trivial_insert_select: false,
  do_not_merge_across_partitions_select_final: false,
  allow_materialized_view_with_bad_select: false,
  optimize_on_insert: true,
  exact_rows_before_limit: false,
  /** Zero means no limit. */
  max_partitions_per_insert_block: 100,
  throw_on_max_partitions_per_insert_block: true,
  /** 1 allows only reading; 2 also allows changing settings. */
  readonly: 0,
  allow_ddl: true,
};

export const DEFAULT_SETTINGS = {
  ...FUNCTION_SETTINGS,
  ...COMPILER_SETTINGS,
  ...TECHNIQUES,
  ...FORMAT_SETTINGS,
  ...OBJECT_SETTINGS,
  ...OUTSIDE_SETTINGS,
  ...LIMIT_SETTINGS,
  ...SERVING_SETTINGS,
  ...ENGINE_SETTINGS,
};

export type SettingName = keyof typeof DEFAULT_SETTINGS;

/** What holds a user's settings. */
interface Rules {
  /** Every one of them must be kept. */
  readonly constraints: readonly SettingRule[];
  profile(name: string): readonly SettingRule[];
}

/** `explicit` names those that were given a value, if only their default. */
export type Settings = Readonly<typeof DEFAULT_SETTINGS & { explicit?: readonly string[]; rules?: Rules }>;
export type SettingValue = boolean | number | string;
/** An undefined value restores the default. */
export type SettingChanges = readonly (readonly [name: string, value: SettingValue | undefined])[];

const OVERFLOW_MODES = ['throw', 'break'];

const CHOICES: Partial<Record<SettingName, readonly string[]>> = {
  output_format_pretty_color: ['auto', '0', '1', 'false', 'true'],
  output_format_pretty_grid_charset: ['UTF-8', 'ASCII'],
  format_custom_escaping_rule: ['Escaped', 'Quoted', 'CSV', 'JSON', 'Raw'],
  output_format_pretty_glue_chunks: ['auto', '0', 'false'],
  date_time_input_format: ['basic', 'best_effort', 'best_effort_us'],
  cast_string_to_date_time_mode: ['basic', 'best_effort', 'best_effort_us'],
  date_time_overflow_behavior: ['ignore', 'throw', 'saturate'],
  date_time_output_format: ['simple', 'iso', 'unix_timestamp'],
  execution_mode: ['auto', 'compiled', 'interpreted'],
  join_default_strictness: ['ALL', 'ANY'],
  totals_mode: ['before_having', 'after_having_exclusive', 'after_having_inclusive', 'after_having_auto'],
  group_by_overflow_mode: [...OVERFLOW_MODES, 'any'],
  sort_overflow_mode: OVERFLOW_MODES,
  distinct_overflow_mode: OVERFLOW_MODES,
  set_overflow_mode: OVERFLOW_MODES,
  join_overflow_mode: OVERFLOW_MODES,
  result_overflow_mode: OVERFLOW_MODES,
  union_default_mode: ['', 'ALL', 'DISTINCT'],
  intersect_default_mode: ['', 'ALL', 'DISTINCT'],
  except_default_mode: ['', 'ALL', 'DISTINCT'],
};

/** The numbers that 'auto' stands for. */
const AUTOMATIC: Partial<Record<SettingName, number>> = { max_threads: 0, schema_inference_make_columns_nullable: 2 };

export const isOwnSetting = (name: string): name is SettingName => Object.hasOwn(DEFAULT_SETTINGS, name);

export const isSetting = (name: string): boolean => isOwnSetting(name) || acceptForeignSetting(name, undefined);

/** A number, or a whole number with one of ClickHouse's suffixes: '20M' is a power of 1000 and '20Mi' of 1024. */
export function parseNumber(text: string): number {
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
      (text === 'auto' ? AUTOMATIC[name] : undefined) ??
      (typeof given === 'string' ? parseNumber(given.trim()) : Number(given));
    if (name.startsWith('max_bytes_ratio_') && number >= 1) invalid('a number below 1');
    return number >= 0 ? number : invalid('a number that is not negative');
  }
  const choices = CHOICES[name];
  if (choices && !choices.includes(text)) invalid(choices.map((choice) => `'${choice}'`).join(' or '));
  if (name === 'session_timezone' && text !== '') timeZone(text);
  return text;
}

/** The settings with some changed, whatever their rules say. */
export function applySettings(settings: Settings, changes: SettingChanges): Settings {
  let changed = settings;
  for (const [name, value] of changes) {
    if (isOwnSetting(name)) {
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

export function valuesIn(rules: readonly SettingRule[]): SettingChanges {
  return rules.flatMap(({ name, value }) => (value === undefined ? [] : [[name, value] as const]));
}

/** Refuses a rule for a setting that there is not, or with a value that it cannot have. */
export function checkRules(rules: readonly SettingRule[]): void {
  for (const { name, value, min, max } of rules) {
    applySettings(
      DEFAULT_SETTINGS,
      [value, min, max].map((given) => [name, given]),
    );
  }
}

function checkChange(before: Settings, name: SettingName, value: SettingValue): void {
  const own = before.rules?.constraints.filter((rule) => rule.name === name) ?? [];
  const isFree =
    name !== 'readonly' &&
    (before.readonly !== 1 || own.some(({ writability }) => writability === 'CHANGEABLE_IN_READONLY'));
  if (before.readonly > 0 && !isFree) fail('READONLY', `Setting ${name} cannot be changed in readonly mode`);
  if (name === 'allow_ddl' && value) fail('QUERY_IS_PROHIBITED', 'Setting allow_ddl cannot be switched back on');
  const refuse = (reason: string) => fail('SETTING_CONSTRAINT_VIOLATION', `Setting ${name} ${reason}`);
  // For a limit, zero stands for none, and so for more than any number.
  const isLimit = name.startsWith('max_') && DEFAULT_SETTINGS[name] === 0 && name !== 'max_http_get_redirects';
  const size = (of: SettingValue) => (isLimit && of === 0 ? Infinity : of);
  for (const { min, max, writability } of own) {
    if (writability === 'CONST') refuse('cannot be changed');
    if (min !== undefined && size(value) < parseValue(name, min)) refuse(`cannot be less than ${min}`);
    if (max !== undefined && size(value) > size(parseValue(name, max))) refuse(`cannot be greater than ${max}`);
  }
}

/** A profile's constraints are added to those that hold, and can loosen none. */
function withProfile(settings: Settings, name: string): Settings {
  const { rules } = settings;
  if (!rules) return fail('THERE_IS_NO_PROFILE', `There is no settings profile ${name}: only a server has profiles`);
  const own = rules.profile(name);
  const isNew = (rule: SettingRule) =>
    rule.writability !== 'CHANGEABLE_IN_READONLY' && !rules.constraints.includes(rule);
  const constraints = [...rules.constraints, ...own.filter(isNew)];
  return { ...changeSettings(settings, valuesIn(own)), rules: { ...rules, constraints } };
}

/** The settings with a user's changes, which their rules must allow. `profile` names a profile, which comes first. */
export function changeSettings(settings: Settings, changes: SettingChanges): Settings {
  const before = changes.reduce(
    (changed, [name, value]) => (name === 'profile' ? withProfile(changed, String(value)) : changed),
    settings,
  );
  const after = applySettings(
    before,
    changes.filter(([name]) => name !== 'profile'),
  );
  for (const [name] of changes)
    if (isOwnSetting(name) && after[name] !== before[name]) checkChange(before, name, after[name]);
  return after;
}

export function settingValueOf([name, typed]: SettingChange): SettingValue | undefined {
  if (!typed) return undefined;
  const { type, value } = typed;
  if (type.kind === 'Map') return decodeUtf8(quotedWriter(type, 'UTC')(value));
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
