import { type Bytes, get, i32, repeat, set } from './assembler.ts';

/**
 * Appends `first` plus the place of each bit of the local `bits` to the list at `list`, whose size in bytes is the
 * local `out`. Four are written whether or not there are so many, which saves most branches and overruns the list.
 */
export function listBits(
  { bits, out, next }: Record<'bits' | 'out' | 'next', number>,
  list: number,
  first: Bytes,
): Bytes[] {
  const write = [0, 4, 8, 12].flatMap((offset) => [
    i32.store(get(out), list + offset, i32.add(first, i32.trailingZeros(get(bits)))),
    set(bits, i32.and(get(bits), i32.subtract(get(bits), i32.of(1)))),
  ]);
  return [
    set(next, i32.add(get(out), i32.shiftLeft(i32.countBits(get(bits)), i32.of(2)))),
    repeat([...write, set(out, i32.add(get(out), i32.of(16)))], get(bits)),
    set(out, get(next)),
  ];
}
