import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import type { Operand } from '../../fragments/operand.ts';
import {
  type Part,
  type Place,
  placeAt,
  type RecordArrays,
  type RecordField,
  RecordLayout,
  recordArrays,
} from '../../fragments/record.ts';
import { type Codec, scalarOf } from '../../fragments/slot.ts';
import type { Range } from '../../runtime/types/integers.ts';
import type { ModuleBuilder, Pipeline } from '../module.ts';
import { oncePerBatch } from '../polling.ts';
import type { TableOutput } from '../program.ts';
import { groupShape } from './group-shape.ts';
import { type Grouping, type GroupStates, type Groups, NO_STATES } from './grouping.ts';

const sizeOf = ({ min, max }: Range): number => max - min + 1;

/** How many combinations of keys there can be, if their ranges are known. */
export function countCombinations(codecs: readonly Codec[]): number {
  return codecs.reduce(
    (product, { ranges }) => product * (ranges?.reduce((size, range) => size * sizeOf(range), 1) ?? Infinity),
    1,
  );
}

/** Groups in an array with a record for every combination of keys, which are the digits of its position. */
export class DirectGrouping implements Grouping {
  readonly layout = new RecordLayout();
  readonly #codecs: readonly Codec[];
  readonly #ranges: readonly Range[];
  readonly #tables: TableOutput[] = [];
  #states = NO_STATES;
  /** Non-zero in the records that some row has reached. With no keys, the one record counts even if none has. */
  #presence: RecordField | undefined;

  constructor(codecs: readonly Codec[]) {
    this.#codecs = codecs;
    this.#ranges = codecs.flatMap(({ ranges = [] }) => ranges);
  }

  hold(states: GroupStates): void {
    this.#states = states;
    if (this.#codecs.length > 0) this.#presence = states.presence ?? this.layout.add('word');
  }

  find(pipeline: Pipeline, keys: readonly Operand[]): Place {
    const { g } = pipeline;
    const kept = this.#keepTable(pipeline, pipeline.bind(countCombinations(this.#codecs)));
    this.#tables.push(pipeline.leave(() => js`${kept}.finish(lane)`));
    if (this.#states.freeze) {
      g.prologue.statements.push(js`${kept}.prepare(lane);`);
      if (pipeline.expands) g.line(js`if (${oncePerBatch(g)}) ${kept}.prepare(lane);`);
    }
    const arrays = g.within(g.prologue, () => recordArrays(g, g.copy('table', kept)));
    const place = this.#ranges.length === 0 ? inVariables(pipeline, arrays) : placeAt(arrays, this.#baseOf(g, keys));
    if (this.#presence && !this.#states.presence) g.line(js`${place.at(this.#presence)} = 1;`);
    return place;
  }

  merged(module: ModuleBuilder): Groups {
    const size = countCombinations(this.#codecs);
    const pipeline = module.addPipeline({ kind: 'merge', tables: this.#tables, maxShares: size }, false);
    const kept = this.#keepTable(pipeline, js`0`);
    const { stride } = this.layout;
    const presence = this.#presence;
    const merge = pipeline.define('merge', js`run, from, to`, (g) => {
      const [table, run] = [recordArrays(g, g.copy('table', kept)), recordArrays(g, js`run`)];
      const first = g.copy('first', js`${table.owner}.first`);
      g.for(js`from`, js`to`, (i) => {
        const from = placeAt(run, g.const('base', js`${i} * ${stride}`));
        if (presence) g.line(js`if (${from.at(presence)} === 0) continue;`);
        const into = placeAt(table, g.const('base', js`(${i} - ${first}) * ${stride}`));
        this.#states.merge(g, into, from);
        if (presence && !this.#states.presence) g.line(js`${into.at(presence)} = 1;`);
      });
    });
    pipeline.load = pipeline.define('load', js`runs, index, count`, (g) => {
      g.line(js`return ${g.kernel('mergePositions')}(lane, ${kept}, ${g.bind(size)}, runs, index, count, ${merge});`);
    });

    const { g } = pipeline;
    const arrays = g.within(g.prologue, () => recordArrays(g, g.copy('table', kept)));
    const first = g.hoist('first', js`${arrays.owner}.first`);
    const placeOf = (position: Code) => placeAt(arrays, g.const('base', js`${position} * ${stride}`));
    return {
      pipeline,
      holdsRow: presence && ((position) => js`(${placeOf(position).at(presence)} !== 0)`),
      at: (position) => ({
        place: placeOf(position),
        key: (index) => this.#keyAt(g, index, js`(${first} + ${position})`),
      }),
    };
  }

  #keepTable(pipeline: Pipeline, size: Code): Code {
    const { g } = pipeline;
    const shape = groupShape(pipeline, this.layout, this.#states);
    return pipeline.keep(g.name('table'), js`new ${g.kernel('DirectTable')}(memory, ${shape}, ${size})`);
  }

  #baseOf(g: Emitter, keys: readonly Operand[]): Code {
    const digits = this.#codecs
      .flatMap((codec, i) => codec.split(g, keys[i]))
      .map((part, i) => {
        return js`${scalarOf(part)} - ${g.bind(this.#ranges[i].min)}`;
      });
    const position = digits.reduce(
      (high, digit, i) => js`Math.imul(${high}, ${g.bind(sizeOf(this.#ranges[i]))}) + ${digit}`,
    );
    return g.const('base', js`Math.imul(${position}, ${this.layout.stride})`);
  }

  #keyAt(g: Emitter, index: number, position: Code): Operand {
    const firstDigit = this.#codecs.slice(0, index).reduce((count, { kinds }) => count + kinds.length, 0);
    const parts = this.#codecs[index].kinds.map((_, offset): Part => {
      const digit = firstDigit + offset;
      const weight = this.#ranges.slice(digit + 1).reduce((product, range) => product * sizeOf(range), 1);
      const shifted = digit === this.#ranges.length - 1 ? position : js`((${position} / ${g.bind(weight)}) | 0)`;
      const value = digit === 0 ? shifted : js`(${shifted} % ${g.bind(sizeOf(this.#ranges[digit]))})`;
      return { kind: 'word', value: g.const('key', js`${value} + ${g.bind(this.#ranges[digit].min)}`) };
    });
    return this.#codecs[index].assemble(g, parts);
  }
}

/** The only record of a table, held in local variables for the length of a batch. */
function inVariables(pipeline: Pipeline, arrays: RecordArrays): Place {
  const { g } = pipeline;
  const stored = placeAt(arrays, js`0`);
  const variables = new Map<string, Code>();
  return {
    owner: arrays.owner,
    at(field, second) {
      const cell = stored.at(field, second);
      const known = variables.get(cell.text);
      if (known) return known;
      const variable = g.within(g.prologue, () => g.let('state', cell));
      pipeline.afterRows(js`${cell} = ${variable};`);
      variables.set(cell.text, variable);
      return variable;
    },
  };
}
