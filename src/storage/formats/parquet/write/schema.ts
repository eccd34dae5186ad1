/** The schema of a file that is being written: a depth-first list of elements, and its leaves. */
import { fail } from '../../../../runtime/errors.ts';
import type { DataType, Field } from '../../../../runtime/types/data-type.ts';
import { annotation, type LeafFormat, leafFormat } from './leaf-format.ts';
import type { Struct } from './thrift.ts';

export interface WrittenLeaf extends LeafFormat {
  readonly path: readonly string[];
  /** The highest levels. */
  readonly definition: number;
  readonly repetition: number;
}

type Place = Pick<WrittenLeaf, 'path' | 'definition' | 'repetition'>;

const REQUIRED = 0;
const OPTIONAL = 1;
const REPEATED = 2;

export function writtenSchema(
  fields: readonly Field[],
  stringAsString: boolean,
): { elements: Struct[]; leaves: WrittenLeaf[] } {
  const elements: Struct[] = [{ 4: 'schema', 5: fields.length }];
  const leaves: WrittenLeaf[] = [];

  function add({ name, type: declared }: Field, around: Place): void {
    const isOptional = declared.kind === 'Nullable';
    const type = declared.kind === 'Nullable' ? declared.inner : declared;
    const place = { ...around, path: [...around.path, name], definition: around.definition + +isOptional };
    const element = { 3: isOptional ? OPTIONAL : REQUIRED, 4: name };
    if (type.kind === 'Array') {
      elements.push({ ...element, ...annotation('LIST', 'LIST'), 5: 1 });
      addRepeated('list', [{ name: 'element', type: type.element }], place);
    } else if (type.kind === 'Map') {
      elements.push({ ...element, ...annotation('MAP', 'MAP'), 5: 1 });
      addRepeated('key_value', named([type.key, type.value], ['key', 'value']), place);
    } else if (type.kind === 'Tuple') {
      if (type.elements.length === 0) fail('BAD_ARGUMENTS', `Parquet cannot hold the empty Tuple in ${place.path[0]}`);
      elements.push({ ...element, 5: type.elements.length });
      for (const field of named(type.elements, type.names)) add(field, place);
    } else {
      const format = leafFormat(type, stringAsString);
      elements.push({ ...element, ...format.element });
      leaves.push({ ...format, ...place });
    }
  }

  function addRepeated(name: string, inside: readonly Field[], { path, definition, repetition }: Place): void {
    elements.push({ 3: REPEATED, 4: name, 5: inside.length });
    for (const field of inside)
      add(field, { path: [...path, name], definition: definition + 1, repetition: repetition + 1 });
  }

  for (const field of fields) add(field, { path: [], definition: 0, repetition: 0 });
  return { elements, leaves };
}

function named(types: readonly DataType[], names?: readonly string[]): Field[] {
  return types.map((type, i) => ({ name: names?.[i] ?? `${i + 1}`, type }));
}
