/** A dictionary's layout, and the shape that this gives its columns. */
import { analyseStored, checkDistinctNames } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import { evaluateAlone } from '../../compiler/plan/evaluate.ts';
import type { DictionaryShape } from '../../functions/dictionaries/access.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { type Field, isNumber, isTemporal, UINT64, withoutNull } from '../../runtime/types/data-type.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import { QUEUE_LIMITS } from '../../storage/dictionaries/update-queue.ts';
import { namedParameters, type Parameters } from '../../storage/outside/parameters.ts';
import type { DictionaryDefinition } from '../catalog/definition.ts';
import { entriesOf } from './definition.ts';

const HASHED = ['shards', 'shard_load_queue_backlog', 'max_load_factor', 'preallocate'];
const CACHED = [...Object.keys(QUEUE_LIMITS), 'allow_read_expired_keys', 'strict_max_lifetime_seconds'];

/** The parameters of each. Those that only tune ClickHouse's own structures have no effect. */
const LAYOUTS = {
  flat: ['initial_array_size', 'max_array_size'],
  hashed: HASHED,
  sparse_hashed: HASHED,
  hashed_array: HASHED,
  range_hashed: ['range_lookup_strategy'],
  direct: [],
  cache: [...CACHED, 'size_in_cells'],
  ssd_cache: [
    ...CACHED,
    'path',
    'file_size',
    'block_size',
    'read_buffer_size',
    'write_buffer_size',
    'max_partitions_count',
  ],
  ip_trie: ['access_to_key_from_attributes'],
  regexp_tree: [],
};

const KEY_KINDS: Partial<Record<keyof typeof LAYOUTS, DictionaryShape['keyKind']>> = {
  ip_trie: 'network',
  regexp_tree: 'pattern',
};
const COMPLEX = 'complex_key_';

export interface DictionaryLayout {
  readonly kind: keyof typeof LAYOUTS;
  readonly keyKind: DictionaryShape['keyKind'];
  /** As in `ComplexKeyHashed`. */
  readonly title: string;
  readonly parameters: Parameters;
}

const isLayout = (name: string): name is keyof typeof LAYOUTS => Object.hasOwn(LAYOUTS, name);

const invalid = (
  name: string,
  problem: string,
  code: 'BAD_ARGUMENTS' | 'INCORRECT_DICTIONARY_DEFINITION' = 'INCORRECT_DICTIONARY_DEFINITION',
) => fail(code, `Dictionary ${name} ${problem}`);

function fieldNamed(name: string, { columns }: DictionaryDefinition, wanted: string): Field {
  const { type } = columns.find((column) => column.name === wanted) ?? invalid(name, `has no column ${wanted}`);
  return { name: wanted, type: fullType(parseDataType(type)) };
}

/** A key that is not one integer makes a layout complex, whether or not that says so. */
export function layoutOf(name: string, definition: DictionaryDefinition): DictionaryLayout {
  const { layout, primaryKey, range, lifetime } = definition;
  const kind = layout.name.replace(COMPLEX, '');
  if (!isLayout(kind))
    return fail('UNKNOWN_ELEMENT_IN_CONFIG', `Unknown layout ${layout.name}${suggestion(kind, Object.keys(LAYOUTS))}`);
  const [{ type }, ...others] = primaryKey.map((key) => fieldNamed(name, definition, key));
  const isSimple = kind === layout.name && others.length === 0 && type.kind === 'Int' && type.bits <= 64;
  const keyKind = KEY_KINDS[kind] ?? (isSimple ? 'simple' : 'complex');
  if (kind === 'flat' && !isSimple) invalid(name, 'is flat, so its key must be one integer', 'BAD_ARGUMENTS');
  if (KEY_KINDS[kind] && (others.length > 0 || type.kind !== 'String'))
    invalid(name, 'must have one String as its key');
  if ((kind === 'range_hashed') !== (range !== undefined))
    invalid(name, 'must have a RANGE exactly if its layout is range_hashed', 'BAD_ARGUMENTS');
  if (kind === 'direct' && lifetime?.[1]) invalid(name, 'is direct, and takes no LIFETIME', 'BAD_ARGUMENTS');
  if (kind !== 'direct' && !lifetime) invalid(name, 'needs a LIFETIME');
  if (lifetime && lifetime[0] > lifetime[1])
    invalid(name, 'has a LIFETIME whose MIN is above its MAX', 'BAD_ARGUMENTS');
  const words = (keyKind === 'complex' ? COMPLEX + kind : kind)
    .replace('ip_', '')
    .replace('ssd', 'SSD')
    .replace('regexp', 'regExp');
  const signature = { name: `dictionary ${name}`, keys: LAYOUTS[kind], positions: () => [] };
  return {
    kind,
    keyKind,
    title: words.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase()),
    parameters: namedParameters(signature, entriesOf(layout)),
  };
}

/** The columns as a table has them: the key, the range, then the attributes. */
export function fieldsIn(
  name: string,
  definition: DictionaryDefinition,
  { keyKind }: DictionaryLayout,
): Pick<DictionaryShape, 'keys' | 'range'> & { attributes: Field[] } {
  const { columns, primaryKey, range: bounds } = definition;
  checkDistinctNames(
    columns.map((column) => column.name),
    'BAD_ARGUMENTS',
  );
  const field = (wanted: string) => fieldNamed(name, definition, wanted);
  const bound = (wanted: string) => ({ name: wanted, type: withoutNull(field(wanted).type) });
  const range = bounds && ([bound(bounds[0]), bound(bounds[1])] as const);
  if (
    range &&
    (range[0].type.name !== range[1].type.name ||
      !(isNumber(range[0].type) || isTemporal(range[0].type) || range[0].type.kind === 'Enum'))
  )
    invalid(name, 'needs a RANGE of two numbers or times of one type', 'BAD_ARGUMENTS');
  return {
    keys: keyKind === 'simple' ? [{ name: primaryKey[0], type: UINT64 }] : primaryKey.map(field),
    range,
    attributes: columns
      .filter((column) => !primaryKey.includes(column.name) && !bounds?.includes(column.name))
      .map((column) => field(column.name)),
  };
}

export function shapeOf(
  scope: Scope,
  name: string,
  definition: DictionaryDefinition,
  layout: DictionaryLayout,
): DictionaryShape {
  const { keys, range, attributes: fields } = fieldsIn(name, definition, layout);
  const declared = fields.flatMap((field) => definition.columns.filter((column) => column.name === field.name));
  const attributes = fields.map((field, i) => {
    const sql = declared[i].default;
    const given =
      sql === undefined
        ? undefined
        : analyseStored(scope, sql, [], () => invalid(name, 'has a DEFAULT that is not constant'));
    // In a configuration, nothing stands for the type's own default.
    const fallback =
      given && (given.constant !== '' || withoutNull(field.type).kind === 'String')
        ? evaluateAlone(scope.build.cast(given, field.type))
        : defaultValue(field.type);
    return { ...field, fallback, isInjective: declared[i].flags.includes('INJECTIVE') };
  });
  const [parent, second] = declared.flatMap(({ flags }, i) => (flags.includes('HIERARCHICAL') ? [i] : []));
  if (
    parent !== undefined &&
    (second !== undefined || layout.keyKind !== 'simple' || range || withoutNull(fields[parent].type).kind !== 'Int')
  )
    invalid(name, 'can have one HIERARCHICAL attribute, an integer, if its key is one too', 'BAD_ARGUMENTS');
  return { name, keyKind: layout.keyKind, keys, range, attributes, parent };
}
