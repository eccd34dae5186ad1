/** The system tables that describe the language. */
import { formatExpression } from '../../compiler/syntax/format.ts';
import { AGGREGATES, loadLibrary, SCALARS } from '../../functions/catalogue.ts';
import type { Documented } from '../../functions/definition.ts';
import { WINDOW_FUNCTIONS } from '../../functions/windows/index.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import type { SessionEnvironment } from '../environment.ts';
import { DEFAULT_SETTINGS, type SettingName, type SettingValue } from '../settings.ts';
import { listing } from './definition.ts';

const settingText = (value: SettingValue): string => String(typeof value === 'boolean' ? Number(value) : value);

function settingType(standard: SettingValue): string {
  if (typeof standard === 'number') return Number.isInteger(standard) ? 'UInt64' : 'Double';
  return typeof standard === 'boolean' ? 'Bool' : 'String';
}

export const settings = listing(
  ({ settings: present }) =>
    Object.entries(DEFAULT_SETTINGS).map(([name, standard]) => ({
      name,
      standard,
      value: present[name as SettingName],
    })),
  {
    name: ['String', ({ name }) => name],
    value: ['String', ({ value }) => settingText(value)],
    changed: ['UInt8', ({ value, standard }) => value !== standard],
    type: ['String', ({ standard }) => settingType(standard)],
    default: ['String', ({ standard }) => settingText(standard)],
  },
);

interface FunctionRow {
  readonly name: string;
  readonly builtIn?: Documented;
  readonly aggregates?: boolean;
  readonly createQuery?: string;
}

function functionsOf(environment: SessionEnvironment): FunctionRow[] {
  environment.prepare('function library', loadLibrary);
  const rowsOf = (definitions: readonly Documented[], aggregates: boolean) =>
    definitions.flatMap((builtIn) =>
      [builtIn.name, ...(builtIn.aliases ?? [])].map((name) => ({ name, builtIn, aggregates })),
    );
  const own = [...environment.state.session.catalog.names.functions].map(([name, lambda]) => ({
    name,
    createQuery: `CREATE FUNCTION ${quoteName(name)} AS ${formatExpression(lambda)}`,
  }));
  return [...rowsOf(SCALARS, false), ...rowsOf([...AGGREGATES, ...WINDOW_FUNCTIONS], true), ...own];
}

export const functions = listing(functionsOf, {
  name: ['String', ({ name }) => name],
  is_aggregate: ['UInt8', ({ aggregates = false }) => aggregates],
  case_insensitive: [
    'UInt8',
    ({ name, builtIn }) => builtIn !== undefined && (builtIn.anyCase ?? name !== builtIn.name),
  ],
  alias_to: ['String', ({ name, builtIn }) => (builtIn && name !== builtIn.name ? builtIn.name : '')],
  create_query: ['String', ({ createQuery = '' }) => createQuery],
  origin: ['String', ({ builtIn }) => (builtIn ? 'System' : 'SQLUserDefined')],
  description: ['String', ({ builtIn }) => builtIn?.description ?? ''],
  examples: ['String', ({ builtIn }) => builtIn?.example.join('\n') ?? ''],
});
