/** Standard input and output as locations. */
import { fail } from '../../runtime/errors.ts';
import type { ByteSource } from '../byte-source.ts';
import type { Location } from './location.ts';

export interface StandardStreams {
  readonly input: ByteSource;
  print(bytes: Uint8Array): Promise<void>;
}

const nothing = async () => {};

export function inputLocation({ input: source }: StandardStreams): Location {
  return {
    name: source.name,
    path: '',
    partitioned: false,
    list: async () => [{ path: '', open: async () => ({ source, close: nothing }) }],
    create: async () => fail('CANNOT_WRITE_TO_FILE_DESCRIPTOR', 'Standard input cannot be written to'),
  };
}

export function outputLocation({ print }: StandardStreams): Location {
  return {
    name: 'standard output',
    path: '',
    partitioned: false,
    list: async () => fail('CANNOT_READ_FROM_FILE_DESCRIPTOR', 'Standard output cannot be read'),
    async create(request) {
      const { streamWriter } = await import('./stream-writer.ts');
      return streamWriter({ send: print, finish: nothing, destroy: nothing }, request);
    },
  };
}
