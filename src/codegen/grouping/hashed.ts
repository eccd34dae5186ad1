import { all, type Code, js, TRUE } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import type { Operand } from '../../fragments/operand.ts';
import {
  hashParts,
  type Part,
  type Place,
  partsAt,
  placeAt,
  type RecordArrays,
  type RecordField,
  RecordLayout,
  recordArrays,
  sameParts,
  storeParts,
} from '../../fragments/record.ts';
import { Slot } from '../../fragments/slot.ts';
import { BATCH_ROWS } from '../../runtime/pipeline.ts';
import { PARTITIONS } from '../../runtime/records/group-table.ts';
import type { ModuleBuilder, Pipeline } from '../module.ts';
import { oncePerBatch } from '../polling.ts';
import type { TableOutput } from '../program.ts';
import { groupShape } from './group-shape.ts';
import { type Grouping, type GroupStates, type Groups, NO_STATES } from './grouping.ts';

/** A GroupTable's arrays and fields, as local variables. */
interface TableAccess extends RecordArrays {
  readonly slots: Code;
  readonly mask: Code;
  readonly probing: Code;
}

function openTable(g: Emitter, owner: Code, flushes: boolean): TableAccess {
  const slots = g.let('slots', js`${owner}.slots`);
  const probing = flushes ? g.let('probing', js`${owner}.probing`) : TRUE;
  return { ...recordArrays(g, owner), slots, mask: g.let('mask', js`${slots}.length - 1`), probing };
}

/** Groups in hash tables. A record is its hash, its keys, then its states. */
export class HashedGrouping implements Grouping {
  readonly layout = new RecordLayout();
  readonly #hash = this.layout.add('word');
  readonly #keys: readonly Slot[];
  readonly #keyFields: readonly RecordField[];
  readonly #tables: TableOutput[] = [];
  #states = NO_STATES;

  constructor(keys: readonly Operand[]) {
    this.#keys = keys.map((key) => new Slot(this.layout, key));
    this.#keyFields = this.#keys.flatMap(({ fields }) => fields);
  }

  hold(states: GroupStates): void {
    this.#states = states;
  }

  find(pipeline: Pipeline, keys: readonly Operand[]): Place {
    const kept = this.#keepTable(pipeline, 'PartialTable');
    this.#tables.push(pipeline.leave(() => js`${kept}.finish(lane)`));
    return this.#findIn(pipeline, kept, !this.#states.freeze, keys);
  }

  /** Finds the row's group in a table that this lane keeps whole, and that nothing merges. */
  findInLane(pipeline: Pipeline, keys: readonly Operand[]): Place {
    return this.#findIn(pipeline, this.#keepTable(pipeline, 'GroupTable'), false, keys);
  }

  merged(module: ModuleBuilder): Groups {
    const pipeline = module.addPipeline({ kind: 'merge', tables: this.#tables, maxShares: PARTITIONS }, false);
    const kept = this.#keepTable(pipeline, 'GroupTable');
    const { stride } = this.layout;
    const merge = pipeline.define('merge', js`run, from, to`, (g) => {
      const table = openTable(g, g.copy('table', kept), false);
      const run = recordArrays(g, js`run`);
      g.for(js`from`, js`to`, (i) => {
        const from = placeAt(run, g.const('base', js`${i} * ${stride}`));
        const into = this.#probe(g, table, g.const('hash', from.at(this.#hash)), partsAt(from, this.#keyFields));
        this.#states.merge(g, into, from);
      });
    });
    pipeline.load = pipeline.define('load', js`runs, index, count`, (g) => {
      g.line(js`return ${g.kernel('mergePartitions')}(lane, ${kept}, runs, index, count, ${merge});`);
    });

    const { g } = pipeline;
    const arrays = g.within(g.prologue, () => recordArrays(g, g.copy('table', kept)));
    return {
      pipeline,
      at: (position) => {
        const place = placeAt(arrays, g.const('base', js`${position} * ${stride}`));
        return { place, key: (index) => this.#keys[index].load(g, place) };
      },
    };
  }

  #keepTable(pipeline: Pipeline, kernel: 'GroupTable' | 'PartialTable'): Code {
    const { g } = pipeline;
    const shape = groupShape(pipeline, this.layout, this.#states);
    return pipeline.keep(g.name('table'), js`new ${g.kernel(kernel)}(memory, ${shape})`);
  }

  #findIn(pipeline: Pipeline, kept: Code, flushes: boolean, keys: readonly Operand[]): Place {
    const { g } = pipeline;
    const table = g.within(g.prologue, () => {
      const owner = g.copy('table', kept);
      g.line(js`${owner}.prepare(lane, to - from);`);
      return openTable(g, owner, flushes);
    });
    const { owner } = table;
    // Room for a batch is made before the loop, which is enough unless a row can become many.
    if (pipeline.expands) {
      const full = js`${owner}.count >= ${owner}.limit`;
      // Objects grow, and have to be weighed, even while no group is added.
      g.if(this.#states.freeze ? js`${oncePerBatch(g)} || ${full}` : full, () => {
        g.line(js`${owner}.prepare(lane, ${BATCH_ROWS});`);
        g.line(js`${table.words} = ${owner}.words;`);
        g.line(js`${table.doubles} = ${owner}.doubles;`);
        g.line(js`${table.slots} = ${owner}.slots;`);
        g.line(js`${table.mask} = ${table.slots}.length - 1;`);
        if (flushes) g.line(js`${table.probing} = ${owner}.probing;`);
      });
    }
    if (flushes) {
      const seen = g.within(g.prologue, () => g.let('seen', js`0`));
      g.line(js`${seen}++;`);
      pipeline.afterRows(js`${owner}.seen += ${seen};`);
    }
    const search = (base?: Code) => {
      const parts = this.#keys.flatMap(({ codec }, i) => codec.split(g, keys[i]));
      return this.#probe(g, table, hashParts(g, parts), parts, base);
    };
    const [key] = keys;
    // Between two rows of one batch, only a pipeline that expands empties its table.
    const remembers = pipeline.techniques.compile_group_memos && keys.length === 1 && !pipeline.expands;
    if (!remembers || key.form !== 'code' || key.dictionary.shared) return search();
    const memo = g.keep('memo', () => js`new ${g.kernel('GroupMemo')}()`);
    g.prologue.statements.push(js`${memo}.attach(${key.dictionary.object}, ${owner});`);
    const [positions, floor] = [g.hoist('positions', js`${memo}.positions`), g.hoist('floor', js`${memo}.floor | 0`)];
    const entry = g.const(
      'entry',
      key.isNull ? js`${key.isNull} ? ${key.dictionary.object}.size : ${key.code}` : key.code,
    );
    const base = g.let('base', js`${positions}[${entry}] - ${floor}`);
    g.if(js`${base} < 0`, () => {
      search(base);
      g.line(js`${positions}[${entry}] = ${base} + ${floor};`);
    });
    return placeAt(table, base);
  }

  #probe(g: Emitter, table: TableAccess, hash: Code, parts: readonly Part[], base = g.let('base', js`0`)): Place {
    const { owner, slots, mask } = table;
    const { stride, fields } = this.layout;
    const place = placeAt(table, base);
    const found = g.name('found');
    g.block(js`${found}:`, () => {
      g.if(table.probing, () => {
        const slot = g.let('slot', js`${hash} & ${mask}`);
        g.block(js`for (; (${base} = ${slots}[${slot}] - 1) >= 0; ${slot} = (${slot} + 1) & ${mask})`, () => {
          const same = all([
            js`${place.at(this.#hash)} === ${hash}`,
            sameParts(g, parts, partsAt(place, this.#keyFields)),
          ]);
          g.line(js`if (${same}) break ${found};`);
        });
        g.line(js`${slots}[${slot}] = ${owner}.count * ${stride} + 1;`);
      });
      g.line(js`${base} = ${owner}.count++ * ${stride};`);
      g.line(js`${place.at(this.#hash)} = ${hash};`);
      storeParts(g, place, this.#keyFields, parts);
      for (const field of fields.slice(1 + this.#keyFields.length)) {
        g.line(js`${place.at(field)} = 0;`);
        if (field.kind === 'bytes') g.line(js`${place.at(field, true)} = 0;`);
      }
    });
    return place;
  }
}
