/** What is done with a part of a URL: it is kept, or it is cut out. */
import { copyBytes } from '../../runtime/bytes.ts';
import { Scratch } from '../../runtime/kernels/scratch.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { type Routine, routineBinding } from '../routine.ts';
import { refuseFixedString } from '../strings/arguments.ts';
import { type Part, Url } from './url.ts';

export class Extraction implements Routine {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  private readonly url = new Url();
  private readonly part: Part;

  constructor(part: Part) {
    this.part = part;
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    const url = this.url.open(bytes, start, end);
    this.part(url);
    this.bytes = bytes;
    this.start = url.from;
    this.end = url.to;
  }
}

/** Finds all the parts in the URL as it is given, and then cuts them out. They may overlap. */
export class Removal implements Routine {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  private readonly url = new Url();
  private readonly room = new Scratch();
  private readonly parts: readonly Part[];
  /** Where each part lies from the URL's start, in order. */
  private readonly froms: Int32Array;
  private readonly tos: Int32Array;

  constructor(parts: readonly Part[]) {
    this.parts = parts;
    this.froms = new Int32Array(parts.length);
    this.tos = new Int32Array(parts.length);
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    const { froms, tos } = this;
    this.locate(bytes, start, end);
    if (froms.length === 0 || start + tos[0] === end) {
      this.bytes = bytes;
      this.start = start;
      this.end = froms.length === 0 ? end : start + froms[0];
      return;
    }
    const into = this.room.reserve(end - start);
    let size = 0;
    let done = start;
    for (let i = 0; i <= froms.length; i++) {
      const kept = Math.max((i < froms.length ? start + froms[i] : end) - done, 0);
      copyBytes(bytes, done, done + kept, into, size);
      size += kept;
      if (i < froms.length) done = Math.max(done, start + tos[i]);
    }
    this.bytes = into;
    this.start = 0;
    this.end = size;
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

function expectUrl(context: BindContext, args: readonly Argument[]): void {
  refuseFixedString(context, args[0]);
  expectKind(context, args, 0, 'String');
}

/** A function from one string to another. Its example is that argument, and the result. */
export function urlFunction(
  name: string,
  description: string,
  [given, result]: readonly [string, string],
  create: () => Routine,
): ScalarFunction {
  return {
    name,
    description,
    example: [`SELECT ${name}('${given}')`, result],
    arity: [1, 1],
    bind(args, context) {
      expectUrl(context, args);
      return routineBinding(STRING, args, { create });
    },
  };
}
