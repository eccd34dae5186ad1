import { STRING } from '../../runtime/types/data-type.ts';
import { expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { refuseResizing } from './arguments.ts';
import { AsciiCaseChanger, CaseChanger, CaseTable } from './case-changers.ts';
import { isAscii, mapText } from './characters.ts';

interface LetterCase {
  readonly name: 'lower' | 'upper';
  readonly alias: string;
  /** The ASCII letters that change, and the code of the first. */
  readonly letters: RegExp;
  readonly firstLetter: number;
  readonly change: (text: string) => string;
}

const LOWER: LetterCase = {
  name: 'lower',
  alias: 'lcase',
  letters: /[A-Z]+/g,
  firstLetter: 65,
  change: (text) => text.toLowerCase(),
};
const UPPER: LetterCase = {
  name: 'upper',
  alias: 'ucase',
  letters: /[a-z]+/g,
  firstLetter: 97,
  change: (text) => text.toUpperCase(),
};

function changeAscii({ letters, change }: LetterCase, text: string): string {
  return isAscii(text) ? change(text) : text.replace(letters, change);
}

export const lowerAscii = (text: string): string => changeAscii(LOWER, text);

function asciiFunction(letterCase: LetterCase): ScalarFunction {
  const { name, alias, firstLetter } = letterCase;
  return {
    name,
    aliases: [alias],
    anyCase: true,
    description: `A string with its ASCII letters in ${name} case.`,
    example: [`SELECT ${name}('Mill Race')`, letterCase.change('Mill Race')],
    arity: [1, 1],
    bind(args, context) {
      expectText(context, args, 0);
      const routine = { create: () => new AsciiCaseChanger(firstLetter) };
      return { type: args[0].type, run: (text: string) => changeAscii(letterCase, text), routine };
    },
  };
}

function unicodeFunction({ name, change, firstLetter }: LetterCase): ScalarFunction {
  const table = new CaseTable(change);
  return {
    name: `${name}UTF8`,
    description: `A UTF-8 string in ${name} case, by Unicode's rules.`,
    example: [`SELECT ${name}UTF8('Été')`, change('Été')],
    arity: [1, 1],
    bind(args, context) {
      expectText(context, args, 0);
      refuseResizing(context, args[0]);
      const routine = { create: () => new CaseChanger(table, firstLetter) };
      return { type: STRING, run: (text: string) => mapText(text, change), routine };
    },
  };
}

export const CASE_FUNCTIONS = [LOWER, UPPER].flatMap((one) => [asciiFunction(one), unicodeFunction(one)]);
