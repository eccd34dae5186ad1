/** A bitmap is a stored state of groupBitmap: its members, or null if no row has come. */
import { type DataType, type IntType, intType, type StateType, stateType } from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { type StateCodec, stateCodec } from '../aggregates/stored-state.ts';
import { illegalArgument } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext } from '../definition.ts';
import { type Members, membersOf, newKeys } from './members.ts';

export const isElement = (type: DataType | undefined): type is IntType => type?.kind === 'Int' && type.bits <= 64;

/** The bitmaps of one type of element. */
export class Bitmaps {
  readonly element: IntType;
  readonly type: StateType;
  readonly empty: Members;
  /** Any integer, wrapped to a key, and a key as an element. */
  readonly keyOf: (value: Numeric) => Numeric;
  readonly elementOf: (key: Numeric) => Numeric;
  readonly #codec: StateCodec;

  constructor(element: IntType) {
    const identity = `groupBitmap, ${element.name}`;
    this.element = element;
    this.type = stateType({ name: 'groupBitmap', parameters: [] }, [element], identity);
    this.empty = newKeys(element.bits === 64, 0);
    this.keyOf = integerWrapper(intType(element.bits, false));
    this.elementOf = integerWrapper(element);
    this.#codec = stateCodec({ create: () => null }, identity);
  }

  from(values: readonly Numeric[]): Members {
    const keys = newKeys(this.element.bits === 64, values.length);
    keys.set(values.map(this.keyOf));
    return membersOf(keys);
  }

  encode(members: Members): string {
    return this.#codec.encode(members);
  }

  /** For one argument, which is often the same on every row. What it gives must not be changed. */
  reader(): (value: string) => Members {
    let [last, members] = ['', this.empty];
    return (value) => {
      if (value !== last) [last, members] = [value, (this.#codec.decode(value) as Members | null) ?? this.empty];
      return members;
    };
  }
}

export function expectBitmap(context: Pick<BindContext, 'name'>, args: readonly Argument[], index: number): Bitmaps {
  const { type } = args[index];
  if (type.kind === 'AggregateFunction' && isElement(type.args[0])) {
    const bitmaps = new Bitmaps(type.args[0]);
    if (type.identity === bitmaps.type.identity || type.name === bitmaps.type.name) return bitmaps;
  }
  return illegalArgument(context, args, index, 'a bitmap');
}
