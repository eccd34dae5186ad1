/** Puts lists and structs back together from their leaves. */
import type { Memory } from '../../../runtime/memory.ts';
import { damaged } from '../columnar/damage.ts';
import type { DecodedLeaf, LevelArrays } from './leaf.ts';
import type { Leaf, List, Node } from './schema.ts';

/** The result has the levels of the node's first leaf: any leaf shows where the lists above it start. */
export function assemble(node: Node, decode: (leaf: Leaf) => DecodedLeaf, memory: Memory): DecodedLeaf {
  if (node.kind === 'leaf') return decode(node);
  if (node.kind === 'struct') {
    const fields = node.fields.map((field) => assemble(field, decode, memory));
    if (fields.some(({ rows }) => rows !== fields[0].rows)) damaged('the fields of a struct differ in length');
    return { ...fields[0], column: { kind: 'tuple', fields: fields.map(({ column }) => column) } };
  }
  const { column: elements, rows: elementCount, levels } = assemble(node.element, decode, memory);
  const offsets = listOffsets(node, levels, memory);
  const rows = offsets.length - 1;
  if (offsets[0] !== 0 || offsets[rows] !== elementCount) damaged('the lists disagree with their elements');
  return { column: { kind: 'list', offsets, elements }, rows, levels };
}

/** A NULL list becomes an empty one. */
function listOffsets({ outer, inner }: List, { definitions, repetitions }: LevelArrays, memory: Memory): Int32Array {
  const offsets = memory.allocate(Int32Array, definitions.length + 1);
  let rows = 0;
  let elements = 0;
  for (let i = 0; i < definitions.length; i++) {
    if (repetitions[i] <= outer.repetition && definitions[i] >= outer.present) offsets[rows++] = elements;
    if (repetitions[i] <= inner.repetition && definitions[i] >= inner.present) elements++;
  }
  offsets[rows] = elements;
  return offsets.subarray(0, rows + 1);
}
