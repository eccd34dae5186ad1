/** The steps of a hash, in generated code. Each calls its kernel from a place of its own, where V8 inlines the call. */

import { type Code, join, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import {
  asBytes,
  asDouble,
  asFields,
  asList,
  asWords,
  bytesOperand,
  numberOperand,
  wordsOperand,
} from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { type DataType, isText } from '../../runtime/types/data-type.ts';
import { floatBits } from '../../runtime/types/floats.ts';
import { InputLoader, type Recipe, threadMachine } from '../../runtime/wasm/word-machine.ts';
import type { DrivenRoutine } from '../routine.ts';
import { type HashAlgorithm, type Source, sourceOf, stepRecipe } from './steps.ts';
import { floatWord } from './value-bytes.ts';

/** Where the code is being written, with the lane's `createSteps` object and the words of the key. */
interface Place {
  readonly g: Emitter;
  readonly steps: Code;
  readonly key: readonly Code[];
}

/** `before` is the words of the hash so far, and empty for the first value. */
type Writer<Given> = (place: Place, given: Given, before: readonly Code[]) => readonly Code[];

function createSteps(recipes: readonly Recipe[]): object {
  const machine = threadMachine();
  const words = new Int32Array(4);
  return {
    machine,
    recipes,
    kernels: recipes.map((recipe) => machine.kernel(recipe)),
    loaders: recipes.map(() => new InputLoader(machine)),
    floatWord,
    words,
    bytes: new Uint8Array(words.buffer),
  };
}

/** Lists the kernels that some types need, which a lane must know without generating the code. */
class StepPlan {
  readonly recipes: Recipe[] = [];
  readonly #algorithm: HashAlgorithm;

  constructor(algorithm: HashAlgorithm) {
    this.#algorithm = algorithm;
  }

  /** A step on 'bytes' is given the array, start and end. */
  #step(source: Source, isFirst: boolean): Writer<readonly Code[]> {
    const index = this.recipes.push(stepRecipe(this.#algorithm, source, isFirst)) - 1;
    return ({ g, steps, key }, given, before) => {
      const kernel = g.hoist('hashStep', js`${steps}.kernels[${index}]`);
      const rest = [...before, ...key];
      if (source === 'bytes') {
        const loader = g.hoist('loader', js`${steps}.loaders[${index}]`);
        g.if(
          js`${loader}.load(${join(given)})`,
          () => g.line(js`${kernel}(${join([js`${given[2]} - ${given[1]}`, ...rest])});`),
          () => g.line(js`${steps}.machine.run(${steps}.recipes[${index}], ${join([...given, ...rest])});`),
        );
      } else g.line(js`${kernel}(${join([...given, ...rest])});`);
      const result = g.hoist('hashed', js`${steps}.machine.result`);
      return Array.from({ length: this.#algorithm.bits / 32 }, (_, i) => g.const('hash', js`${result}[${i}]`));
    };
  }

  row(types: readonly DataType[], isFirst: boolean): Writer<readonly Operand[]> | undefined {
    const writers = types.map((type, i) => this.#value(type, isFirst && i === 0));
    if (types.length === 0 || !writers.every((writer) => writer !== undefined)) return undefined;
    return (place, operands, before) => writers.reduce((hash, writer, i) => writer(place, operands[i], hash), before);
  }

  /** Undefined for what is left to the plain implementation: NULLs in containers, empty tuples and wide numbers. */
  #value(type: DataType, isFirst: boolean): Writer<Operand> | undefined {
    if (type.kind === 'Array' || type.kind === 'Map') return this.#list(type.element, isFirst);
    if (type.kind === 'Tuple') {
      const row = this.row(type.elements, isFirst);
      return row && ((place, operand, before) => row(place, asFields(place.g, operand), before));
    }
    const source = sourceOf(this.#algorithm, type);
    if (type.kind === 'Nothing' || (source === 'bytes' && !isText(type))) return undefined;
    const step = this.#step(source, isFirst);
    return (place, operand, before) => step(place, partsOf(place, type, operand), before);
  }

  #list(elementType: DataType, isFirst: boolean): Writer<Operand> | undefined {
    const hashElement = this.#value(elementType, true);
    if (!hashElement) return undefined;
    const [count, append] = [this.#step('count', isFirst), this.#step('hash', false)];
    return (place, operand, before) => {
      const { g } = place;
      const { start, end, element } = asList(g, operand);
      const hash = count(place, [js`${end} - ${start}`], before).map((word) => g.let('hash', word));
      g.for(start, end, (at) => {
        const next = append(place, hashElement(place, element(at), []), hash);
        for (const [i, word] of hash.entries()) g.line(js`${word} = ${next[i]};`);
      });
      return hash;
    };
  }
}

function partsOf({ g, steps }: Omit<Place, 'key'>, type: DataType, operand: Operand): Code[] {
  if (isText(type)) {
    const { bytes, start, end } = asBytes(g, operand);
    return [bytes, start, end];
  }
  if (type.kind === 'Float')
    return [0, 1].map((i) => js`${steps}.floatWord(${asDouble(g, operand)}, ${floatBits(type)}, ${i})`);
  const { low, high } = asWords(g, operand);
  return [low, high];
}

/** `types` leaves out the key, which a keyed algorithm takes as its first argument. */
export function hashRoutine(
  algorithm: HashAlgorithm,
  types: readonly DataType[],
  result: DataType,
): DrivenRoutine | undefined {
  if (algorithm.bits === 128 && !isText(result)) return undefined;
  const plan = new StepPlan(algorithm);
  const row = plan.row(types, true);
  if (!row) return undefined;
  return {
    create: () => createSteps(plan.recipes),
    drive(g, steps, args) {
      const keyFields = algorithm.keyed ? asFields(g, args[0]) : [];
      const key = keyFields.flatMap((field) => partsOf({ g, steps }, field.type, field));
      const hash = row({ g, steps, key }, args.slice(algorithm.keyed ? 1 : 0), []);
      if (algorithm.bits === 32) return numberOperand(g, result, js`${hash[0]} >>> 0`);
      if (algorithm.bits === 64) return wordsOperand(g, result, hash[0], hash[1]);
      for (const [i, word] of hash.entries()) g.line(js`${steps}.words[${i}] = ${word};`);
      return bytesOperand(g, result, js`${steps}.bytes`, js`0`, js`16`);
    },
  };
}
