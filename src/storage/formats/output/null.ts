import type { OutputFormat } from '../format.ts';

const nothing = (): Uint8Array => new Uint8Array(0);

export const nullOutput: OutputFormat = { createEncoder: () => ({ write: nothing, end: nothing }) };
