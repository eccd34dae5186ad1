/** Runs a word program without WebAssembly, on bigints. */
import { type Block, INPUT_ADDRESS, type Instruction, type Program, type Word } from './word-program.ts';

/** The result is cut to its register's width afterwards. */
const OPERATORS = {
  equals: (a, b) => (a === b ? 1n : 0n),
  below: (a, b) => (a < b ? 1n : 0n),
  atMost: (a, b) => (a <= b ? 1n : 0n),
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b, bits) => a << (b % bits),
  shr: (a, b, bits) => a >> (b % bits),
  rotl: (a, b, bits) => (a << (b % bits)) | (a >> (bits - (b % bits))),
  rotr: (a, b, bits) => (a >> (b % bits)) | (a << (bits - (b % bits))),
} satisfies Record<string, (a: bigint, b: bigint, bits: bigint) => bigint>;

export function interpreted(program: Program, memory: DataView): (...args: number[]) => void {
  const registers = new BigUint64Array(program.registers.length);
  let given: readonly number[] = [];
  const read = ({ source }: Word) => (typeof source === 'bigint' ? source : registers[source]);
  const addressOf = ({ at, offset }: { at: Word; offset: number }) => INPUT_ADDRESS + Number(read(at)) + offset;

  function write({ source, bits }: Word, value: bigint): void {
    registers[source as number] = bits === 32 ? value & 0xffffffffn : value;
  }

  function execute(step: Instruction): void {
    switch (step.kind) {
      case 'parameter':
        write(step.to, BigInt(given[step.index] | 0));
        break;
      case 'copy':
        write(step.to, read(step.from));
        break;
      case 'binary':
        write(step.to, OPERATORS[step.operator](read(step.left), read(step.right), step.left.bits === 32 ? 32n : 64n));
        break;
      case 'load':
        write(step.to, BigInt.asUintN(step.size * 8, memory.getBigUint64(addressOf(step), true)));
        break;
      case 'store':
        if (step.from.bits === 32) memory.setUint32(addressOf(step), Number(read(step.from)), true);
        else memory.setBigUint64(addressOf(step), read(step.from), true);
        break;
      case 'if':
        run(read(step.test) ? step.yes : step.no);
        break;
      case 'while':
        for (run(step.head); read(step.test); run(step.head)) run(step.body);
        break;
    }
  }

  function run(block: Block): void {
    for (const step of block) execute(step);
  }

  return (...args) => {
    given = args;
    run(program.body);
  };
}
