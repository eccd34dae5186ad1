import { js } from '../../fragments/code.ts';
import { bytesOperand } from '../../fragments/forms.ts';
import { bytesOf } from '../../runtime/bytes.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { constantString } from './arguments.ts';
import { stretchOf } from './stretch.ts';

function trim(side: 'Both' | 'Left' | 'Right', alias: string, where: string, output: string): ScalarFunction {
  const [left, right] = [side !== 'Right', side !== 'Left'];
  return {
    name: `trim${side}`,
    aliases: [alias],
    description: `A string without the spaces at ${where}, or without any of the bytes of a second argument there.`,
    example: [`SELECT trim${side}('--a-b--', '-')`, output],
    arity: [1, 2],
    bind(args, context) {
      expectText(context, args, 0);
      const unwanted = new Uint8Array(256);
      for (const byte of bytesOf(args.length > 1 ? constantString(context, args, 1) : ' ')) unwanted[byte] = 1;
      return {
        type: STRING,
        run(text: string) {
          let [start, end] = [0, text.length];
          while (left && start < end && unwanted[text.charCodeAt(start)]) start++;
          while (right && start < end && unwanted[text.charCodeAt(end - 1)]) end--;
          return text.slice(start, end);
        },
        emit(g, [operand]) {
          const text = stretchOf(g, operand);
          if (!text) return undefined;
          const table = g.bind(unwanted);
          const [start, end] = [g.let('start', text.start), g.let('end', text.end)];
          if (left) g.line(js`while (${start} < ${end} && ${table}[${text.bytes}[${start}]] !== 0) ${start}++;`);
          if (right) g.line(js`while (${start} < ${end} && ${table}[${text.bytes}[${end} - 1]] !== 0) ${end}--;`);
          return bytesOperand(g, STRING, text.bytes, start, end);
        },
      };
    },
  };
}

export const TRIM_FUNCTIONS = [
  trim('Both', 'trim', 'either end', 'a-b'),
  trim('Left', 'ltrim', 'its start', 'a-b--'),
  trim('Right', 'rtrim', 'its end', '--a-b'),
];
