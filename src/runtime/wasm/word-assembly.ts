/** A word program as a WebAssembly module that imports its memory as `e.m` and exports the function `f`. */
import { counted, I32, sized, unsigned } from './assembler.ts';
import { type Block, INPUT_ADDRESS, type Instruction, type Program, type Word } from './word-program.ts';

const I64 = 0x7e;

/** For 32 bits, and for 64. */
const OPERATORS = {
  equals: [0x46, 0x51],
  below: [0x49, 0x54],
  atMost: [0x4d, 0x58],
  add: [0x6a, 0x7c],
  sub: [0x6b, 0x7d],
  mul: [0x6c, 0x7e],
  and: [0x71, 0x83],
  or: [0x72, 0x84],
  xor: [0x73, 0x85],
  shl: [0x74, 0x86],
  shr: [0x76, 0x88],
  rotl: [0x77, 0x89],
  rotr: [0x78, 0x8a],
};
const LOADS = { 1: 0x31, 2: 0x33, 4: 0x35, 8: 0x29 };
const [BLOCK, LOOP, IF, ELSE, END, BRANCH, BRANCH_IF, NO_RESULT] = [0x02, 0x03, 0x04, 0x05, 0x0b, 0x0c, 0x0d, 0x40];
const [GET, SET, STORE32, STORE64, CONST32, CONST64] = [0x20, 0x21, 0x36, 0x37, 0x41, 0x42];
const [IS_ZERO, WRAP, EXTEND] = [0x45, 0xa7, 0xad];

function codeOf({ parameters, body }: Program): number[] {
  const code: number[] = [];
  const local = ({ source }: Word) => unsigned(parameters + Number(source));

  function get(word: Word, bits = word.bits): void {
    if (typeof word.source === 'number') code.push(GET, ...local(word));
    else {
      code.push(word.bits === 32 ? CONST32 : CONST64);
      let rest = BigInt.asIntN(word.bits, word.source);
      for (; rest < -0x40n || rest >= 0x40n; rest >>= 7n) code.push(Number(rest & 0x7fn) | 0x80);
      code.push(Number(rest & 0x7fn));
    }
    if (bits !== word.bits) code.push(bits === 32 ? WRAP : EXTEND);
  }

  function write(instruction: Instruction): void {
    switch (instruction.kind) {
      case 'parameter':
        code.push(GET, ...unsigned(instruction.index));
        break;
      case 'copy':
        get(instruction.from, instruction.to.bits);
        break;
      case 'binary':
        get(instruction.left);
        get(instruction.right, instruction.left.bits);
        code.push(OPERATORS[instruction.operator][instruction.left.bits >> 6]);
        break;
      case 'load':
        get(instruction.at, 32);
        code.push(LOADS[instruction.size], 0, ...unsigned(INPUT_ADDRESS + instruction.offset));
        break;
      case 'store':
        get(instruction.at, 32);
        get(instruction.from);
        code.push(instruction.from.bits === 32 ? STORE32 : STORE64, 0, ...unsigned(INPUT_ADDRESS + instruction.offset));
        break;
      case 'if':
        get(instruction.test, 32);
        writeBlock([IF, NO_RESULT], instruction.yes);
        writeBlock([ELSE], instruction.no);
        code.push(END);
        break;
      case 'while':
        writeBlock([BLOCK, NO_RESULT, LOOP, NO_RESULT], instruction.head);
        get(instruction.test, 32);
        writeBlock([IS_ZERO, BRANCH_IF, 1], instruction.body);
        code.push(BRANCH, 0, END, END);
        break;
    }
    if ('to' in instruction) code.push(SET, ...local(instruction.to));
  }

  function writeBlock(opening: readonly number[], block: Block): void {
    code.push(...opening);
    for (const instruction of block) write(instruction);
  }

  writeBlock([], body);
  return code;
}

export function assemble(program: Program): Uint8Array {
  const section = (id: number, item: readonly number[]) => [id].concat(sized([1].concat(item)));
  const name = (letter: string) => [1, letter.charCodeAt(0)];
  const locals = counted(program.registers.map((bits) => [1, bits === 32 ? I32 : I64]));
  return Uint8Array.from(
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [0x60, ...sized(Array(program.parameters).fill(I32)), 0]),
      section(2, [...name('e'), ...name('m'), 2, 0, 1]),
      section(3, [0]),
      section(7, [...name('f'), 0, 0]),
      section(10, sized(locals.concat(codeOf(program), END))),
    ),
  );
}
