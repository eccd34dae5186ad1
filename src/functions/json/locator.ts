/** Finding a value in a document by keys and positions. */
import { bytesOf } from '../../runtime/bytes.ts';
import type { Value } from '../../runtime/types/value.ts';
import { JsonDocument, MISSING, OBJECT } from './document.ts';

/** A key, or a position from 1, which counts from the end if it is negative. */
export type PathStep = Uint8Array | number;

export const pathOf = (steps: readonly Value[]): PathStep[] =>
  steps.map((step) => (typeof step === 'string' ? bytesOf(step) : Number(step)));

const lower = (byte: number): number => ((byte - 65) >>> 0 < 26 ? byte + 32 : byte);

export class Locator {
  readonly document = new JsonDocument();
  /** What the last node found is a child of. */
  parent = MISSING;
  readonly #path: readonly PathStep[];
  readonly #ignoresCase: boolean;

  /** The caller may change the path between searches. */
  constructor(path: readonly PathStep[], ignoresCase: boolean) {
    this.#path = path;
    this.#ignoresCase = ignoresCase;
  }

  find(bytes: Uint8Array, start: number, end: number): number {
    const path = this.#path;
    let node = this.document.parse(bytes, start, end);
    this.parent = MISSING;
    for (let i = 0; i < path.length && node >= 0; i++) {
      const step = path[i];
      this.parent = node;
      node = typeof step === 'number' ? this.#at(node, step) : this.#member(node, step);
    }
    return node;
  }

  #at(node: number, position: number): number {
    const { document } = this;
    if (position <= 0) return (position < 0 ? document.children(node).at(position) : undefined) ?? MISSING;
    let child = document.first(node);
    for (let i = 1; i < position && child >= 0; i++) child = document.following(node, child);
    return child;
  }

  #member(node: number, key: Uint8Array): number {
    const { document } = this;
    if (document.kindOf(node) !== OBJECT) return MISSING;
    for (let child = document.first(node); child >= 0; child = document.following(node, child)) {
      document.open(document.keyOf(child));
      if (document.textEnd - document.textStart === key.length && this.#isKey(key)) return child;
    }
    return MISSING;
  }

  #isKey(key: Uint8Array): boolean {
    const { text, textStart } = this.document;
    for (let i = 0; i < key.length; i++) {
      const byte = text[textStart + i];
      if (byte !== key[i] && !(this.#ignoresCase && lower(byte) === lower(key[i]))) return false;
    }
    return true;
  }
}
