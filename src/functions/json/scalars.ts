/** The routines that take a number or a string from a document. A value of the expected kind is never boxed. */
import { Scratch } from '../../runtime/kernels/scratch.ts';
import { highWordOf, lowWordOf } from '../../runtime/kernels/words.ts';
import { FLOAT64, type IntType } from '../../runtime/types/data-type.ts';
import type { Routine } from '../routine.ts';
import { BOOL, DOUBLE, INT64, type JsonDocument, NULL, STRING } from './document.ts';
import type { Locator } from './locator.ts';
import { nodeText } from './text.ts';
import { type NodeReader, nodeReader } from './values.ts';

/** Gives a small number that describes the node. */
export class Describing implements Routine {
  readonly #locator: Locator;
  readonly #describe: (document: JsonDocument, node: number) => number;

  constructor(locator: Locator, describe: (document: JsonDocument, node: number) => number) {
    this.#locator = locator;
    this.#describe = describe;
  }

  run(bytes: Uint8Array, start: number, end: number): number {
    return this.#describe(this.#locator.document, this.#locator.find(bytes, start, end));
  }
}

const readFloat = nodeReader(FLOAT64, 'UTC');

export function floatOf(document: JsonDocument, node: number): number {
  const kind = document.kindOf(node);
  if (kind === INT64 || kind === DOUBLE) return document.number(node);
  return kind === BOOL || kind === NULL ? 0 : ((readFloat(document, node) as number | undefined) ?? 0);
}

export class IntegerExtraction implements Routine {
  high = 0;
  readonly #locator: Locator;
  readonly #least: number;
  readonly #read: NodeReader;

  constructor(locator: Locator, type: IntType) {
    this.#locator = locator;
    this.#least = type.signed ? -Number.MAX_SAFE_INTEGER : 0;
    this.#read = nodeReader(type, 'UTC');
  }

  run(bytes: Uint8Array, start: number, end: number): number {
    const { document } = this.#locator;
    const node = this.#locator.find(bytes, start, end);
    const kind = document.kindOf(node);
    const value = kind === INT64 ? document.number(node) : kind === BOOL || kind === NULL ? 0 : Number.NaN;
    if (value >= this.#least && value <= Number.MAX_SAFE_INTEGER) {
      this.high = Math.floor(value / 2 ** 32) | 0;
      return value | 0;
    }
    const exact = (this.#read(document, node) as bigint | undefined) ?? 0n;
    this.high = highWordOf(exact);
    return lowWordOf(exact);
  }
}

export class StringExtraction implements Routine {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  readonly #locator: Locator;
  readonly #scratch = new Scratch();

  constructor(locator: Locator) {
    this.#locator = locator;
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    const { document } = this.#locator;
    const node = this.#locator.find(bytes, start, end);
    const kind = document.kindOf(node);
    if (kind === STRING) {
      document.open(node);
      this.bytes = document.text;
      this.start = document.textStart;
      this.end = document.textEnd;
      return;
    }
    const text = kind === NULL ? '' : nodeText(document, node);
    this.bytes = this.#scratch.hold(text);
    this.start = 0;
    this.end = text.length;
  }
}
