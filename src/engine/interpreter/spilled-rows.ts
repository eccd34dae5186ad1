import type { Row } from '../../compiler/plan/evaluate.ts';
import { Packer, unpack } from '../../runtime/records/packing.ts';
import type { SpillFile } from '../../runtime/workspace.ts';

/** A list of rows in the statement's temporary file, a packed page at a time. */
export class SpilledRows {
  readonly #file: SpillFile;
  readonly #pages: { readonly position: number; readonly length: number }[] = [];

  constructor(file: SpillFile) {
    this.#file = file;
  }

  addPage(rows: readonly Row[]): void {
    if (rows.length === 0) return;
    const packer = new Packer();
    const length = packer.pack(rows);
    this.#pages.push({ position: this.#file.append([packer.bytes.subarray(0, length)]), length });
  }

  *pages(): Generator<Row[]> {
    for (const { position, length } of this.#pages) {
      const bytes = new Uint8Array(length);
      this.#file.read(position, [bytes]);
      yield unpack(bytes, 0) as Row[];
    }
  }
}
