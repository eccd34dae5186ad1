import type { Row } from '../../compiler/plan/evaluate.ts';
import { ENTRY_BYTES, heapSizeOf, heapSizeOfList } from '../../runtime/heap-size.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import type { Workspace } from '../../runtime/workspace.ts';

/** A row of keys and then states, which only their aggregates look into. */
export type Group = Value[];

/** Groups by their keys, in the order in which they came. */
export class Groups {
  readonly #keyCount: number;
  readonly #workspace: Workspace;
  readonly #byKey = new Map<unknown, Group>();
  #list: Group[] = [];

  constructor(keyCount: number, workspace: Workspace) {
    this.#keyCount = keyCount;
    this.#workspace = workspace;
  }

  get all(): readonly Group[] {
    return this.#list;
  }

  /** The identity of the keys with which a row starts. */
  keyOf(row: Row): unknown {
    return identityKey(this.#keyCount === 1 ? row[0] : row.slice(0, this.#keyCount));
  }

  find(row: Row): Group | undefined {
    return this.#byKey.get(this.keyOf(row));
  }

  add(group: Group): Group {
    this.#byKey.set(this.keyOf(group), group);
    this.#list.push(group);
    return group;
  }

  /** Charges the query for the groups as they are now, and returns their size. */
  weigh(): number {
    const last = this.#list.at(-1);
    const index = last ? this.#list.length * (ENTRY_BYTES + heapSizeOf(this.keyOf(last))) : 0;
    const bytes = heapSizeOfList(this.#list) + index;
    this.#workspace.holdOnHeap(this, bytes);
    return bytes;
  }

  clear(): void {
    this.#byKey.clear();
    this.#list = [];
    this.weigh();
  }
}
