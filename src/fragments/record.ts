/** How generated code lays values out in records: group keys, aggregate states and rows being sorted. */
import { fail } from '../runtime/errors.ts';
import { all, type Code, js } from './code.ts';
import type { Emitter } from './emitter.ts';

/** A place in a record, by its first word. `bytes` takes two words, and so does `double`, at an even offset. */
export interface RecordField {
  readonly kind: 'word' | 'double' | 'bytes';
  readonly offset: number;
}

/** The contents of one field. */
export type Part =
  | { readonly kind: 'word' | 'double'; readonly value: Code }
  | { readonly kind: 'bytes'; readonly bytes: Code; readonly start: Code; readonly end: Code };

export class RecordLayout {
  readonly fields: RecordField[] = [];
  #size = 0;
  #hole: number | undefined;
  #sealed = false;

  add(kind: RecordField['kind']): RecordField {
    if (this.#sealed) fail('LOGICAL_ERROR', "A record's size is already in use");
    let offset = this.#size;
    if (kind === 'word' && this.#hole !== undefined) [offset, this.#hole] = [this.#hole, undefined];
    else {
      if (kind === 'double' && offset % 2 === 1) this.#hole = offset++;
      this.#size = offset + (kind === 'word' ? 1 : 2);
    }
    this.fields.push({ kind, offset });
    return { kind, offset };
  }

  /** The words in a record. No field can be added once this is known. */
  get stride(): number {
    this.#sealed = true;
    const aligned = this.fields.some(({ kind }) => kind === 'double');
    return Math.max(1, aligned ? this.#size + (this.#size % 2) : this.#size);
  }

  /** The offsets of the fields that point into the heap. */
  get strings(): number[] {
    return this.fields.filter(({ kind }) => kind === 'bytes').map(({ offset }) => offset);
  }
}

/** One record, as generated code reaches it. */
export interface Place {
  /** The Records or RecordRun that holds it. */
  readonly owner: Code;
  /** An assignable expression for the field's word or double; for `bytes`, `second` chooses the end over the start. */
  at(field: RecordField, second?: boolean): Code;
}

/** The arrays of a Records or RecordRun, by name. */
export interface RecordArrays {
  readonly owner: Code;
  readonly words: Code;
  readonly doubles: Code;
}

export function recordArrays(g: Emitter, owner: Code): RecordArrays {
  return { owner, words: g.let('words', js`${owner}.words`), doubles: g.let('doubles', js`${owner}.doubles`) };
}

/** The record whose first word is `base`. */
export function placeAt({ owner, words, doubles }: RecordArrays, base: Code): Place {
  const plus = (start: Code, offset: number) => (offset === 0 ? start : js`${start} + ${offset}`);
  return {
    owner,
    at: ({ kind, offset }, second) =>
      kind === 'double'
        ? js`${doubles}[${plus(js`(${base} >> 1)`, offset / 2)}]`
        : js`${words}[${plus(base, offset + (second ? 1 : 0))}]`,
  };
}

/** The fields' contents, as expressions that read the record. */
export function partsAt(place: Place, fields: readonly RecordField[]): Part[] {
  return fields.map((field) =>
    field.kind === 'bytes'
      ? { kind: 'bytes', bytes: js`${place.owner}.heap`, start: place.at(field), end: place.at(field, true) }
      : { kind: field.kind, value: place.at(field) },
  );
}

export function storeParts(g: Emitter, place: Place, fields: readonly RecordField[], parts: readonly Part[]): void {
  for (const [i, part] of parts.entries()) {
    if (part.kind !== 'bytes') g.line(js`${place.at(fields[i])} = ${part.value};`);
    else {
      g.line(js`${place.at(fields[i])} = ${place.owner}.putBytes(${part.bytes}, ${part.start}, ${part.end});`);
      g.line(js`${place.at(fields[i], true)} = ${place.owner}.heapUsed;`);
    }
  }
}

/** Like `storeParts`, for fields that are zero or hold strings of their own. Otherwise each new value would grow the heap. */
export function replaceParts(g: Emitter, place: Place, fields: readonly RecordField[], parts: readonly Part[]): void {
  for (const [i, part] of parts.entries()) {
    if (part.kind !== 'bytes') storeParts(g, place, [fields[i]], [part]);
    else {
      const [start, end] = [place.at(fields[i]), place.at(fields[i], true)];
      g.line(js`${start} = ${place.owner}.replaceBytes(${start}, ${end}, ${part.bytes}, ${part.start}, ${part.end});`);
      g.line(js`${end} = ${start} + ${part.end} - ${part.start};`);
    }
  }
}

/** Whether two lists of parts are the same, as keys: NaN equals NaN, and -0 differs from 0. Strings are compared last. */
export function sameParts(g: Emitter, left: readonly Part[], right: readonly Part[]): Code {
  const [numbers, strings]: Code[][] = [[], []];
  for (const [i, a] of left.entries()) {
    const b = right[i];
    if (a.kind === 'bytes' && b.kind === 'bytes') {
      strings.push(js`${g.kernel('equalBytes')}(${a.bytes}, ${a.start}, ${a.end}, ${b.bytes}, ${b.start}, ${b.end})`);
    } else if (a.kind !== 'bytes' && b.kind !== 'bytes') {
      numbers.push(a.kind === 'word' ? js`${a.value} === ${b.value}` : js`Object.is(${a.value}, ${b.value})`);
    }
  }
  return all([...numbers, ...strings]);
}

export function hashParts(g: Emitter, parts: readonly Part[]): Code {
  const mixed = parts.reduce((hash, part) => {
    if (part.kind === 'bytes')
      return g.const('hash', js`${g.kernel('mixBytes')}(${hash}, ${part.bytes}, ${part.start}, ${part.end})`);
    const word = part.kind === 'word' ? part.value : js`${g.kernel('floatDigest')}(${part.value})`;
    return g.const('hash', js`${g.kernel('mixWord')}(${hash}, ${word})`);
  }, js`0`);
  return g.const('hash', js`${g.kernel('finishHash')}(${mixed})`);
}
