import type { OutputFormat } from '../format.ts';
import { written } from '../output/byte-writer.ts';
import { writeBlock } from './write-block.ts';

export const nativeOutput: OutputFormat = {
  createEncoder: (fields) => ({
    write: (block) => written((out) => block.rows > 0 && writeBlock(out, fields, block)),
    end: () => new Uint8Array(0),
  }),
};
