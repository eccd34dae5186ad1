/** Replacing single characters by a table. */
import { fail } from '../../runtime/errors.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { expectText } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { routineBinding } from '../routine.ts';
import { constantString, refuseResizing } from './arguments.ts';
import { isAscii, sequencesOf } from './characters.ts';
import { TextRoutine } from './text-routine.ts';
import { byRewriting, unary } from './unary.ts';
import { decodeStrictly } from './validity.ts';

/** What each character of the second argument becomes. If one is listed twice, the later place counts. */
function tableOf(args: readonly Argument[], context: BindContext, encoding: 'ASCII' | 'UTF-8'): Map<string, string> {
  expectText(context, args, 0);
  const [from, to] = [1, 2].map((index) => {
    const list = constantString(context, args, index);
    const isValid = encoding === 'ASCII' ? isAscii(list) : decodeStrictly(list) !== undefined;
    if (!isValid) fail('BAD_ARGUMENTS', `Argument ${index + 1} of ${context.name} must be valid ${encoding}`);
    return sequencesOf(list);
  });
  if (from.length < to.length) fail('BAD_ARGUMENTS', `Argument 3 of ${context.name} cannot be longer than argument 2`);
  if (encoding !== 'ASCII' || from.length > to.length) refuseResizing(context, args[0]);
  return new Map(from.map((character, i) => [character, to[i] ?? '']));
}

class ByteTranslator extends TextRoutine {
  /** -1 drops the byte. */
  private readonly table = Int16Array.from({ length: 256 }, (_, byte) => byte);

  constructor(changes: ReadonlyMap<string, string>) {
    super();
    for (const [from, to] of changes) this.table[from.charCodeAt(0)] = to === '' ? -1 : to.charCodeAt(0);
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    const { table } = this;
    const into = this.resize(end - start);
    let size = 0;
    for (let at = start; at < end; at++) {
      const byte = table[bytes[at]];
      if (byte >= 0) into[size++] = byte;
    }
    this.end = size;
  }
}

const translate: ScalarFunction = {
  name: 'translate',
  description: 'Replaces each ASCII character of one list by its partner in another, or drops it if it has none.',
  example: ["SELECT translate('2024/05/17 ', '/ ', '-')", '2024-05-17'],
  arity: [3, 3],
  bind(args, context) {
    const table = tableOf(args, context, 'ASCII');
    return routineBinding(args[0].type, args, { create: () => new ByteTranslator(table), takes: [0] });
  },
};

const translateUTF8: ScalarFunction = {
  name: 'translateUTF8',
  description: 'Like `translate`, for any characters.',
  example: ["SELECT translateUTF8('crème brûlée', 'èûé', 'eue')", 'creme brulee'],
  arity: [3, 3],
  bind(args, context) {
    const table = tableOf(args, context, 'UTF-8');
    const change = (character: string) => table.get(character) ?? character;
    return { type: STRING, run: (text: string) => sequencesOf(text).map(change).join('') };
  },
};

const regexpQuoteMeta = unary(
  {
    name: 'regexpQuoteMeta',
    description: 'A string with a backslash before each character that means something in a regular expression.',
    example: ["SELECT regexpQuoteMeta('1+1') = '1\\\\+1'", '1'],
  },
  byRewriting((text) => text.replace(/[\0\\|()^$.[\]?*+{:-]/g, '\\$&')),
);

export const TRANSLATE_FUNCTIONS = [translate, translateUTF8, regexpQuoteMeta];
