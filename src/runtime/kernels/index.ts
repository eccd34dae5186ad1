/** What generated code may call by name. Each query's bundle gets a private copy of those it uses. */

export { byteString, copyBytes } from '../bytes.ts';
export { DirectTable, mergePositions } from '../records/direct-table.ts';
export { GroupTable, mergePartitions } from '../records/group-table.ts';
export { Packer, unpack } from '../records/packing.ts';
export { PartialTable } from '../records/partial-table.ts';
export { SortedMerge } from '../records/sorted-merge.ts';
export { Sorter } from '../records/sorting.ts';
export * from './compare.ts';
export * from './convert.ts';
export * from './failures.ts';
export * from './hash.ts';
export * from './letters.ts';
export * from './like.ts';
export * from './maths.ts';
export * from './needle.ts';
export * from './scratch.ts';
export * from './sets.ts';
export * from './striped-sum.ts';
export * from './time.ts';
export { countCharacters } from './utf8.ts';
export * from './words.ts';
