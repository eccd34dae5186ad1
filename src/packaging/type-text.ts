/** SQL types as TypeScript's. */
import { propertyName, quoted } from '../fragments/code.ts';
import { decodeUtf8 } from '../runtime/bytes.ts';
import type { Int64Mode } from '../runtime/javascript/recipes.ts';
import type { DataType } from '../runtime/types/data-type.ts';

/** Whether values go into the artefact or come out of it. */
export type Direction = 'in' | 'out';

export const propertyText = (name: string): string => (propertyName(name) ?? quoted(name)).text;

export function typeText(type: DataType, direction: Direction, int64: Int64Mode): string {
  const of = (inner: DataType) => typeText(inner, direction, int64);
  const given = direction === 'in';
  const wide = given ? `bigint | number${int64 === 'string' ? ' | string' : ''}` : int64;
  switch (type.kind) {
    case 'Nothing':
      return 'null';
    case 'Int':
      return type.bool ? 'boolean' : type.bits > 32 ? wide : 'number';
    case 'Interval':
      return wide;
    case 'Float':
      return 'number';
    case 'Decimal':
      return given ? 'string | number' : 'string';
    case 'String':
    case 'FixedString':
    case 'Time':
    case 'Time64':
    case 'UUID':
    case 'IPv4':
    case 'IPv6':
      return 'string';
    case 'AggregateFunction':
      return 'Uint8Array';
    case 'Date':
    case 'Date32':
    case 'DateTime':
    case 'DateTime64':
      return given ? 'Date | string' : 'Date';
    case 'Enum':
      return type.members.map(([name]) => quoted(decodeUtf8(name)).text).join(' | ');
    case 'Nullable':
      return type.inner.kind === 'Nothing' ? 'null' : `${of(type.inner)} | null`;
    case 'Array':
      return `${given ? 'ReadonlyArray' : 'Array'}<${of(type.element)}>`;
    case 'Map': {
      const map = `${given ? 'ReadonlyMap' : 'Map'}<${of(type.key)}, ${of(type.value)}>`;
      return given && type.key.kind === 'String' ? `${map} | { readonly [key: string]: ${of(type.value)} }` : map;
    }
    case 'Tuple': {
      const { names, elements } = type;
      if (!names) return `${given ? 'readonly ' : ''}[${elements.map(of).join(', ')}]`;
      return `{ ${elements.map((element, i) => `${propertyText(names[i])}: ${of(element)}`).join('; ')} }`;
    }
  }
}
