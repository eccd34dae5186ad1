import type { Process } from '../../engine/serving/process.ts';
import type { Rows } from '../../engine/statements/context.ts';
import type { ByteWriter } from '../../storage/formats/output/byte-writer.ts';
import { type Cell, cellsOf, countedBlocks, drain } from '../wire/rows.ts';
import { kindOf, putColumn } from './columns.ts';
import { type Packets, putLength } from './packets.ts';

const NULL = 0xfb;

function putTextRow(out: ByteWriter, cells: readonly Cell[], row: number): void {
  for (const { nulls, write } of cells) {
    if (nulls?.[row]) out.byte(NULL);
    else write(out, row);
  }
}

/** A zero byte, then a bit for each NULL from the third on, then the other values. */
function putBinaryRow(out: ByteWriter, cells: readonly Cell[], row: number): void {
  const bits = out.length + 1;
  for (let i = (cells.length + 9) >> 3; i >= 0; i--) out.byte(0);
  for (let i = 0; i < cells.length; i++) {
    if (cells[i].nulls?.[row]) out.bytes[bits + ((i + 2) >> 3)] |= 1 << ((i + 2) & 7);
    else cells[i].write(out, row);
  }
}

/** All but the packet that ends the result. */
export async function sendRows(
  packets: Packets,
  rows: Rows,
  process: Process,
  form: 'text' | 'binary',
  status: number,
): Promise<void> {
  const { fields } = rows;
  const encodings = fields.map(({ type }) => kindOf(type)[form]);
  const putRow = form === 'text' ? putTextRow : putBinaryRow;
  packets.put((out) => putLength(out, fields.length));
  for (const field of fields) packets.put((out) => putColumn(out, field));
  packets.end(status);
  for await (const block of countedBlocks(rows, process)) {
    const cells = cellsOf(block, rows, encodings);
    let row = 0;
    const write = (out: ByteWriter) => putRow(out, cells, row);
    for (; row < block.rows; row++) {
      packets.put(write);
      if (packets.link.isFull) await drain(packets.link, process);
    }
  }
}
