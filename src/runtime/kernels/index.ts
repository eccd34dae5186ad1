/** What generated code may call by name. Each query's bundle gets a private copy of those it uses. */

export { byteString } from '../bytes.ts';
export * from './compare.ts';
export * from './hash.ts';
export * from './scratch.ts';
export * from './words.ts';
