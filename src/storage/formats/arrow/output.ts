/** Arrow's file and stream formats, without compression. */
import * as arrow from 'apache-arrow';
import { fail } from '../../../runtime/errors.ts';
import type { OutputFormat } from '../format.ts';
import { written } from '../output/byte-writer.ts';
import { arrowSchema, toRecordBatch } from './table.ts';

/** Holds what a writer gives it until it is taken. */
class Sink extends arrow.AsyncByteQueue {
  #chunks: Uint8Array[] = [];

  override write(chunk: Uint8Array): void {
    this.#chunks.push(chunk);
  }

  take(): Uint8Array {
    const chunks = this.#chunks;
    this.#chunks = [];
    return written((out) => {
      for (const chunk of chunks) {
        out.reserve(chunk.length).set(chunk, out.length);
        out.length += chunk.length;
      }
    });
  }
}

function arrowOutput(createWriter: () => arrow.RecordBatchWriter): OutputFormat {
  return {
    createEncoder(fields, { settings, timeZone }) {
      if (settings.output_format_arrow_compression_method !== 'none') {
        fail('NOT_IMPLEMENTED', "Setting output_format_arrow_compression_method is supported only as 'none'");
      }
      const schema = arrowSchema(fields, { timeZone, dateTimeAsInteger: true });
      const sink = new Sink();
      const writer = createWriter().reset(sink, schema);
      return {
        write(block) {
          if (block.rows > 0) writer.write(toRecordBatch(block, fields, schema));
          return sink.take();
        },
        end() {
          writer.finish();
          return sink.take();
        },
      };
    },
  };
}

export const arrowFile = arrowOutput(() => new arrow.RecordBatchFileWriter());
export const arrowStream = arrowOutput(() => new arrow.RecordBatchStreamWriter());
