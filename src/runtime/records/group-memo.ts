import type { Dictionary } from '../columns/column.ts';
import type { Records } from './records.ts';

/**
 * Where in a table the group of each entry of a dictionary lies, so that a string is hashed once for all its rows.
 * A position is stored plus `floor`. Raising that forgets them all without clearing any.
 */
export class GroupMemo {
  positions: Int32Array = new Int32Array(0);
  floor = 1;
  #dictionary: Dictionary | undefined;
  #resets = 0;

  /** Called before each batch, once the table has made room for it. */
  attach(dictionary: Dictionary, table: Records): void {
    if (dictionary === this.#dictionary && table.resets === this.#resets) return;
    [this.#dictionary, this.#resets] = [dictionary, table.resets];
    this.floor += table.words.length;
    if (this.positions.length <= dictionary.size)
      this.positions = table.memory.zeroed(Int32Array, Math.ceil(dictionary.size * 1.25) + 1);
    if (this.floor < 2 ** 29) return;
    this.positions.fill(0);
    this.floor = 1;
  }
}
