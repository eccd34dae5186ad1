/** What is done with a part of a URL: it is kept, or it is cut out. */
import { STRING } from '../../runtime/types/data-type.ts';
import type { ScalarFunction } from '../definition.ts';
import type { Routine } from '../routine.ts';
import { TextRoutine } from '../strings/text-routine.ts';
import { byRoutine, unary } from '../strings/unary.ts';
import { type Part, Url } from './url.ts';

export abstract class UrlRoutine extends TextRoutine {
  protected readonly url = new Url();
  private viewed = this.bytes;
  private view = new DataView(this.bytes.buffer);

  /** Like `resize`, for writing whole words. */
  protected viewOfRoom(size: number): DataView {
    const room = this.resize(size);
    if (room !== this.viewed) {
      this.viewed = room;
      this.view = new DataView(room.buffer);
    }
    return this.view;
  }
}

export class Extraction extends UrlRoutine {
  private readonly part: Part;

  constructor(part: Part) {
    super();
    this.part = part;
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    const url = this.url.open(bytes, start, end);
    this.part(url);
    this.give(bytes, url.from, url.to);
  }
}

/** Finds all the parts in the URL as it is given, and then cuts them out. They may overlap. */
export class Removal extends UrlRoutine {
  private readonly parts: readonly Part[];
  /** Where each part lies from the URL's start, in order. */
  private readonly froms: Int32Array;
  private readonly tos: Int32Array;

  constructor(parts: readonly Part[]) {
    super();
    this.parts = parts;
    this.froms = new Int32Array(parts.length);
    this.tos = new Int32Array(parts.length);
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    const { url, froms, tos } = this;
    this.locate(bytes, start, end);
    // If the first cut reaches the end, what is left needs no copy.
    if (froms.length === 0 || start + tos[0] === end) {
      this.give(bytes, start, froms.length === 0 ? end : start + froms[0]);
      return;
    }
    const into = this.viewOfRoom(end - start);
    let size = 0;
    let done = start;
    for (let i = 0; i < froms.length; i++) {
      size = url.copy(done, start + froms[i], into, size);
      done = Math.max(done, start + tos[i]);
    }
    this.end = url.copy(done, end, into, size);
  }

  private locate(bytes: Uint8Array, start: number, end: number): void {
    const { url, parts, froms, tos } = this;
    for (let i = 0; i < parts.length; i++) {
      parts[i](url.open(bytes, start, end));
      let place = i;
      for (; place > 0 && start + froms[place - 1] > url.from; place--) {
        froms[place] = froms[place - 1];
        tos[place] = tos[place - 1];
      }
      froms[place] = url.from - start;
      tos[place] = url.to - start;
    }
  }
}

/** A function from one string to another. Its example is that argument, and the result. */
export function urlFunction(
  name: string,
  description: string,
  [given, result]: readonly [string, string],
  create: () => Routine,
): ScalarFunction {
  const example = [`SELECT ${name}('${given}')`, result] as const;
  return unary({ name, description, example, fixedString: 'illegal column' }, byRoutine(STRING, create));
}
