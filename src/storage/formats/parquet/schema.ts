/**
 * A file's columns as trees. Only leaves are stored, each value with two levels: its definition level counts
 * the optional and repeated ancestors that are present, and its repetition level names the list that it continues.
 */
import type { SchemaElement } from 'hyparquet';
import { arrayType, type DataType, mapType, nullable, tupleType } from '../../../runtime/types/data-type.ts';
import { damaged } from '../columnar/damage.ts';
import { type LeafType, leafType } from './leaf-type.ts';

export interface Levels {
  readonly definition: number;
  readonly repetition: number;
  /** The definition level from which the innermost enclosing list has an element. */
  readonly present: number;
}

export interface Leaf extends Levels {
  readonly kind: 'leaf';
  readonly type: DataType;
  readonly stored: LeafType;
  /** Its position among a row group's column chunks. */
  readonly chunk: number;
}

export interface List {
  readonly kind: 'list';
  readonly type: DataType;
  readonly element: Node;
  /** The levels around the list, and those of its elements. */
  readonly outer: Levels;
  readonly inner: Levels;
}

export interface Struct {
  readonly kind: 'struct';
  readonly type: DataType;
  readonly fields: readonly Node[];
}

export type Node = Leaf | List | Struct;

export interface NamedNode {
  readonly name: string;
  readonly node: Node;
}

interface Tree {
  readonly element: SchemaElement;
  readonly children: readonly Tree[];
  readonly chunk: number;
}

/** Levels are decoded into bytes. */
const MAX_DEPTH = 255;

export function columnsOf(schema: readonly SchemaElement[]): NamedNode[] {
  const root: Levels = { definition: 0, repetition: 0, present: 0 };
  return treeOf(schema).children.map((child) => ({ name: child.element.name, node: nodeOf(child, root) }));
}

export function leavesOf(node: Node): Leaf[] {
  if (node.kind === 'leaf') return [node];
  return node.kind === 'list' ? leavesOf(node.element) : node.fields.flatMap(leavesOf);
}

/** The schema is stored as a depth-first list. */
function treeOf(schema: readonly SchemaElement[]): Tree {
  let position = 0;
  let chunks = 0;
  function next(depth: number): Tree {
    const element = schema[position++];
    if (typeof element?.name !== 'string' || depth > MAX_DEPTH) damaged('the schema is malformed');
    const children: Tree[] = [];
    while (children.length < (element.num_children ?? 0)) children.push(next(depth + 1));
    return { element, children, chunk: children.length === 0 ? chunks++ : -1 };
  }
  return next(0);
}

function nodeOf(tree: Tree, around: Levels): Node {
  const repetition = tree.element.repetition_type;
  if (repetition === 'REPEATED') return listOf(around, (inner) => contentOf(tree, inner));
  return contentOf(tree, repetition === 'OPTIONAL' ? { ...around, definition: around.definition + 1 } : around);
}

function listOf(outer: Levels, elementAt: (inner: Levels) => Node): List {
  const definition = outer.definition + 1;
  const inner = { definition, repetition: outer.repetition + 1, present: definition };
  const element = elementAt(inner);
  return { kind: 'list', type: arrayType(element.type), element, outer, inner };
}

/** What a field holds, once `levels` accounts for its own repetition. */
function contentOf(tree: Tree, levels: Levels): Node {
  const { element, children, chunk } = tree;
  if (children.length === 0) {
    const stored = leafType(element);
    const type = levels.definition > levels.present ? nullable(stored.type) : stored.type;
    return { kind: 'leaf', type, stored, chunk, ...levels };
  }
  const annotation = element.logical_type?.type ?? element.converted_type;
  const [repeated] = children;
  if (children.length === 1 && repeated.element.repetition_type === 'REPEATED') {
    if (annotation === 'LIST') return listOf(levels, (inner) => listElement(element.name, repeated, inner));
    if (annotation?.startsWith('MAP') && repeated.children.length === 2) return mapOf(repeated, levels);
  }
  return structOf(children, levels);
}

function structOf(children: readonly Tree[], levels: Levels): Struct {
  const fields = children.map((child) => nodeOf(child, levels));
  const types = fields.map(({ type }) => type);
  const names = children.map(({ element }) => element.name);
  return { kind: 'struct', type: tupleType(types, names), fields };
}

/** The repeated group normally wraps the element; in the older layouts it is the element. */
function listElement(listName: string, repeated: Tree, inner: Levels): Node {
  const { name } = repeated.element;
  const wraps = repeated.children.length === 1 && name !== 'array' && name !== `${listName}_tuple`;
  return wraps ? nodeOf(repeated.children[0], inner) : contentOf(repeated, inner);
}

function mapOf(repeated: Tree, levels: Levels): List {
  const list = listOf(levels, (inner) => structOf(repeated.children, inner));
  const [key, value] = (list.element as Struct).fields;
  return { ...list, type: mapType(key.type, value.type) };
}
