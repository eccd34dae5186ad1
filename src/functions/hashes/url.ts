import { UINT64 } from '../../runtime/types/data-type.ts';
import { InputLoader, threadMachine } from '../../runtime/wasm/word-machine.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { type Routine, routineBinding } from '../routine.ts';
import { expectCount } from '../strings/arguments.ts';
import { CITY_64 } from './general.ts';
import { stepRecipe } from './steps.ts';

const [COLON, SLASH, QUESTION_MARK, HASH] = [0x3a, 0x2f, 0x3f, 0x23];

const isSeparator = (byte: number): boolean => byte === SLASH || byte === QUESTION_MARK || byte === HASH;
/** ClickHouse leaves out a, z, 0 and 9, and stored hashes depend on that. */
const isInScheme = (byte: number): boolean => (byte > 0x61 && byte < 0x7a) || (byte > 0x30 && byte < 0x39);

/** Where the URL ends when it is cut after `level` parts of its path; `start` if it has too few. */
function endOfLevel(bytes: Uint8Array, start: number, end: number, level: number): number {
  let at = start;
  while (at < end && isInScheme(bytes[at])) at++;
  const hasHost =
    at > start && at + 3 < end && bytes[at] === COLON && bytes[at + 1] === SLASH && bytes[at + 2] === SLASH;
  if (!hasHost) return level === 0 ? end : start;
  at += 3;
  for (let reached = 0; ; reached++) {
    while (at < end && !isSeparator(bytes[at])) at++;
    if (reached === level) return Math.min(at + 1, end);
    while (at < end && isSeparator(bytes[at])) at++;
    if (at === end) return start;
  }
}

class UrlHash implements Routine {
  readonly #machine = threadMachine();
  readonly #loader = new InputLoader(this.#machine);
  readonly #recipe = stepRecipe(CITY_64, 'bytes', true);
  readonly #kernel = this.#machine.kernel(this.#recipe);
  high = 0;

  run(bytes: Uint8Array, start: number, end: number, level?: number, levelHigh = 0): number {
    const cut = level === undefined ? end : endOfLevel(bytes, start, end, levelHigh === 0 ? level : -1);
    const last = cut > start && isSeparator(bytes[cut - 1]) ? cut - 1 : cut;
    if (this.#loader.load(bytes, start, last)) this.#kernel(last - start);
    else this.#machine.run(this.#recipe, bytes, start, last);
    this.high = this.#machine.result[1];
    return this.#machine.result[0];
  }
}

export const urlHash: ScalarFunction = {
  name: 'URLHash',
  description:
    'The cityHash64 of a URL without a last /, ? or #. A level first cuts it after that many parts of its path.',
  example: ["SELECT URLHash('http://example.com/mill/race', 1)", '7803190536984702383'],
  arity: [1, 2],
  bind(args, context) {
    expectKind(context, args, 0, 'String');
    if (args.length > 1) expectCount(context, args, 1);
    return routineBinding(UINT64, args, { create: () => new UrlHash() });
  },
};
