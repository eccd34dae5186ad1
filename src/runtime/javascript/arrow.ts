/** The values of an apache-arrow Vector, which is known here only by its shape. */

interface ArrowData {
  readonly length: number;
  readonly stride: number;
  readonly values: Uint32Array | BigInt64Array;
  readonly valueOffsets: Int32Array;
  readonly children: readonly ArrowData[];
}

export interface ArrowVector {
  readonly type: {
    readonly typeId: number;
    readonly precision: number;
    readonly scale: number;
    readonly unit: number;
    readonly children: readonly { readonly name: string }[];
  };
  readonly nullCount: number;
  readonly data: readonly ArrowData[];
  toArray(): ArrayLike<unknown>;
  isValid(index: number): boolean;
  get(index: number): unknown;
}

/** Arrow's numbers for its types. */
const [INT, FLOAT, DECIMAL, DATE, TIMESTAMP, LIST, STRUCT, FIXED_LIST, MAP] = [2, 3, 7, 8, 10, 12, 13, 16, 17];

/** For one chunk. `get` would round a time to milliseconds, and leave out a Decimal's scale. */
function readerOf(vector: ArrowVector, asPairs: boolean): (row: number) => unknown {
  const { typeId, scale, unit, children: fields } = vector.type;
  const [{ values, valueOffsets, stride, children }] = vector.data;
  const inner = children.map((child) => Array.from(arrowValues(chunkOf(vector, child), typeId === MAP)));
  if (typeId === LIST || typeId === MAP) return (row) => inner[0].slice(valueOffsets[row], valueOffsets[row + 1]);
  if (typeId === FIXED_LIST) return (row) => inner[0].slice(row * stride, (row + 1) * stride);
  if (typeId === STRUCT && asPairs) return (row) => inner.map((field) => field[row]);
  if (typeId === STRUCT) return (row) => Object.fromEntries(fields.map(({ name }, i) => [name, inner[i][row]]));
  if (typeId === DECIMAL) return (row) => `${vector.get(row)}e${-scale}`;
  if (typeId === DATE) return (row) => new Date(vector.get(row) as number);
  if (typeId !== TIMESTAMP) return (row) => vector.get(row);
  const perSecond = 1000n ** BigInt(unit);
  return (row) => {
    const ticks = values[row] as bigint;
    const fraction = ((ticks % perSecond) + perSecond) % perSecond;
    const second = new Date(Number((ticks - fraction) / perSecond) * 1000).toJSON()?.slice(0, -4);
    return `${second}${String(fraction).padStart(unit * 3, '0')}Z`;
  };
}

const chunkOf = (like: ArrowVector, data: ArrowData): ArrowVector => Reflect.construct(like.constructor, [[data]]);

/** Numbers without a NULL come as a typed array, which is the vector's own if it is in one piece. */
export function arrowValues(vector: ArrowVector, asPairs = false): ArrayLike<unknown> {
  const { typeId, precision } = vector.type;
  if (vector.nullCount === 0 && (typeId === INT || (typeId === FLOAT && precision > 0))) return vector.toArray();
  return vector.data.flatMap((data) => {
    const chunk = chunkOf(vector, data);
    const read = readerOf(chunk, asPairs);
    return Array.from({ length: data.length }, (_, row) => (chunk.isValid(row) ? read(row) : null));
  });
}
