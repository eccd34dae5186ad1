/** A capital at the start of each word. */
import { lowerByte } from '../../runtime/kernels/letters.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { routineBinding } from '../routine.ts';
import { refuseResizing } from './arguments.ts';
import { mapText } from './characters.ts';
import { encodedLength } from './code-points.ts';
import { TextRoutine } from './text-routine.ts';
import { unary } from './unary.ts';

class Capitaliser extends TextRoutine {
  run(bytes: Uint8Array, start: number, end: number): void {
    const into = this.resize(end - start);
    let inWord = false;
    for (let at = start; at < end; at++) {
      const byte = lowerByte(bytes[at]);
      const isLetter = (byte - 97) >>> 0 < 26;
      into[at - start] = isLetter && !inWord ? byte ^ 32 : byte;
      inWord = isLetter || (byte - 48) >>> 0 < 10;
    }
  }
}

/** As in ClickHouse, a letter changes only into one of as many bytes. */
function ifSameSize(letter: string, changed: string): string {
  const [before, after] = [letter, changed].map((text) => encodedLength(text.codePointAt(0) as number));
  return changed.length === letter.length && before === after ? changed : letter;
}

function capitalise(text: string): string {
  return text
    .replace(/(?<![\p{L}\p{N}])\p{Ll}/gu, (letter) => ifSameSize(letter, letter.toUpperCase()))
    .replace(/(?<=[\p{L}\p{N}])\p{Lu}/gu, (letter) => ifSameSize(letter, letter.toLowerCase()));
}

export const INITCAP_FUNCTIONS = [
  unary(
    {
      name: 'initcap',
      anyCase: true,
      description: 'Each run of ASCII letters and digits with its first in upper case, and the rest in lower.',
      example: ["SELECT initcap('the OLD mill-race')", 'The Old Mill-Race'],
      fixedString: 'taken',
    },
    (args) => routineBinding(args[0].type, args, { create: () => new Capitaliser() }),
  ),
  unary(
    {
      name: 'initcapUTF8',
      description: 'Like `initcap`, for the letters and digits of all scripts.',
      differs:
        "It knows the letters of Node.js's version of Unicode, and an ß that begins a word counts as its first letter.",
      example: ["SELECT initcapUTF8('école ÉTÉ')", 'École Été'],
      fixedString: 'taken',
    },
    (args, context) => {
      refuseResizing(context, args[0]);
      return { type: STRING, run: (text: string) => mapText(text, capitalise) };
    },
  ),
];
