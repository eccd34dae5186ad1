import { byteString, decodeUtf8 } from '../../../runtime/bytes.ts';
import { viewOf } from '../../compression/lz77.ts';
import { damaged } from '../columnar/damage.ts';

/**
 * A table of FlatBuffers, in which Arrow keeps its metadata. Fields are known by their order in Arrow's .fbs files.
 * A table starts with the distance back to a list of where its fields lie; 0 there means the default.
 */
export class FlatTable {
  readonly #view: DataView;
  readonly #start: number;

  constructor(view: DataView, pointer: number) {
    this.#view = view;
    this.#start = pointer + view.getUint32(pointer, true);
  }

  static root(bytes: Uint8Array): FlatTable {
    return new FlatTable(viewOf(bytes), 0);
  }

  #placeOf(field: number): number {
    const list = this.#start - this.#view.getInt32(this.#start, true);
    const entry = 4 + field * 2;
    const offset = entry < this.#view.getUint16(list, true) ? this.#view.getUint16(list + entry, true) : 0;
    return offset && this.#start + offset;
  }

  integer(field: number, size: 1 | 2 | 4 | 8, standard = 0): number {
    const place = this.#placeOf(field);
    if (!place) return standard;
    if (size === 8) return Number(this.#view.getBigInt64(place, true));
    if (size === 4) return this.#view.getInt32(place, true);
    return size === 2 ? this.#view.getInt16(place, true) : this.#view.getUint8(place);
  }

  table(field: number): FlatTable | undefined {
    const place = this.#placeOf(field);
    return place ? new FlatTable(this.#view, place) : undefined;
  }

  #vector(field: number, itemSize: number): { start: number; length: number } {
    const place = this.#placeOf(field);
    if (!place) return { start: 0, length: 0 };
    const start = place + this.#view.getUint32(place, true) + 4;
    const length = this.#view.getUint32(start - 4, true);
    return start + length * itemSize <= this.#view.byteLength
      ? { start, length }
      : damaged('the metadata ends too early');
  }

  text(field: number): string {
    const { start, length } = this.#vector(field, 1);
    return decodeUtf8(byteString(new Uint8Array(this.#view.buffer, this.#view.byteOffset + start, length)));
  }

  tables(field: number): FlatTable[] {
    const { start, length } = this.#vector(field, 4);
    return Array.from({ length }, (_, i) => new FlatTable(this.#view, start + i * 4));
  }

  /** A vector of structs that are each `width` integers of 64 bits. */
  structs(field: number, width: number): number[][] {
    const { start, length } = this.#vector(field, width * 8);
    const longAt = (i: number) => Number(this.#view.getBigInt64(start + i * 8, true));
    return Array.from({ length }, (_, i) => Array.from({ length: width }, (_, j) => longAt(i * width + j)));
  }
}
