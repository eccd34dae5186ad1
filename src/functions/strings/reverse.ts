import { STRING, tupleType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { routineBinding } from '../routine.ts';
import { refuseFixedString } from './arguments.ts';
import { TextRoutine } from './text-routine.ts';
import { WordView } from './word-view.ts';

class ByteReverser extends TextRoutine {
  private readonly input = new WordView();
  private readonly output = new WordView();

  run(bytes: Uint8Array, start: number, end: number): void {
    const into = this.resize(end - start);
    const from = this.input.of(bytes);
    const to = this.output.of(into);
    let at = start;
    for (; at + 4 <= end; at += 4) to.setInt32(end - at - 4, from.getInt32(at, true), false);
    for (; at < end; at++) into[end - at - 1] = bytes[at];
  }
}

class CharacterReverser extends TextRoutine {
  /** A first byte takes as many as it announces, whatever they are; if the string ends first, it stands alone. */
  run(bytes: Uint8Array, start: number, end: number): void {
    const into = this.resize(end - start);
    for (let at = start; at < end; ) {
      const first = bytes[at];
      const announced = first < 0xc0 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
      const next = at + announced <= end ? at + announced : at + 1;
      for (let to = end - next; at < next; at++, to++) into[to] = bytes[at];
    }
  }
}

const reverse: ScalarFunction = {
  name: 'reverse',
  anyCase: true,
  description: 'The bytes of a string, or the elements of an array or tuple, from last to first.',
  example: ["SELECT reverse('abc'), reverse([1, 2])", 'cba\t[2,1]'],
  arity: [1, 1],
  bind(args, context) {
    const given = expectKind(context, args, 0, 'String', 'FixedString', 'Array', 'Tuple');
    if (given.kind === 'String' || given.kind === 'FixedString') {
      return routineBinding(given, args, { create: () => new ByteReverser() });
    }
    const type = given.kind === 'Tuple' ? tupleType(given.elements.toReversed(), given.names?.toReversed()) : given;
    return { type, run: (elements: readonly Value[]) => elements.toReversed() };
  },
};

const reverseUTF8: ScalarFunction = {
  name: 'reverseUTF8',
  description: 'The characters of a UTF-8 string, from last to first.',
  example: ["SELECT reverseUTF8('café')", 'éfac'],
  arity: [1, 1],
  bind(args, context) {
    expectText(context, args, 0);
    refuseFixedString(context, args[0]);
    return routineBinding(STRING, args, { create: () => new CharacterReverser() });
  },
};

export const REVERSE_FUNCTIONS = [reverse, reverseUTF8];
