/** What generated code may call by name. Each query's bundle gets a private copy of those it uses. */

export { byteString } from '../bytes.ts';
export * from './compare.ts';
export * from './convert.ts';
export * from './hash.ts';
export * from './maths.ts';
export * from './scratch.ts';
export * from './time.ts';
export * from './words.ts';
export * from './sets.ts';
export { Packer, unpack } from '../records/packing.ts';
