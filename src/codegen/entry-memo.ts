/** A costly function of one dictionary column runs once for each entry that some row reaches. */
import { type Call, columnsIn } from '../compiler/plan/expression.ts';
import { type Code, js } from '../fragments/code.ts';
import { asDouble, numberOperand } from '../fragments/forms.ts';
import type { CodeForm, Operand } from '../fragments/operand.ts';
import { placeAt, RecordLayout } from '../fragments/record.ts';
import { Slot } from '../fragments/slot.ts';
import { withoutNull } from '../runtime/types/data-type.ts';
import type { Row } from './row.ts';

/** Emits the call through a table of its results, or returns undefined if that does not apply. */
export function emitPerEntry(row: Row, call: Call, compute: () => Operand): Operand | undefined {
  if (!call.traits.costly || call.traits.nondeterministic || /^(Array|Map|Tuple)$/.test(withoutNull(call.type).kind))
    return undefined;
  const columns = columnsIn(call);
  const source = columns.length === 1 ? row.read(columns[0]) : undefined;
  if (source?.form !== 'code') return undefined;

  const { g } = row;
  const { code, dictionary, isNull } = source;
  const entry = isNull ? g.const('entry', js`${isNull} ? ${dictionary.object}.size : ${code}`) : code;
  const miss = g.branch();
  const result = g.within(miss, compute);
  const onMiss = (test: Code, store: () => void) => {
    g.within(miss, store);
    g.nest([js`if (${test}) {`, miss]);
  };
  return inSharedBytes(row, source, entry, result, onMiss) ?? inRecords(row, source, entry, result, onMiss);
}

type OnMiss = (test: Code, store: () => void) => void;

/** A small result is kept, plus one, in a byte that all lanes share. Lanes that race write the same value. */
function inSharedBytes(
  { g, pipeline }: Row,
  { dictionary }: CodeForm,
  entry: Code,
  result: Operand,
  onMiss: OnMiss,
): Operand | undefined {
  if (!dictionary.shared || result.form !== 'number' || result.isNull) return undefined;
  const { range } = result;
  if (!range || range.min < 0 || range.max > 254) return undefined;
  const memo = g.hoist('memo', pipeline.link({ kind: 'shared', length: dictionary.shared.size + 1 }));
  const known = g.let('known', js`${memo}[${entry}]`);
  onMiss(js`${known} === 0`, () => {
    g.line(js`${known} = ${asDouble(g, result)} + 1;`);
    g.line(js`${memo}[${entry}] = ${known};`);
  });
  return numberOperand(g, result.type, js`${known} - 1`, range);
}

function inRecords({ g }: Row, { dictionary }: CodeForm, entry: Code, result: Operand, onMiss: OnMiss): Operand {
  const layout = new RecordLayout();
  const known = layout.add('word');
  const slot = new Slot(layout, result);
  const owner = g.keep('memo', () => js`new ${g.kernel('DirectTable')}(memory, ${layout.stride}, 0)`);
  g.prologue.statements.push(js`${owner}.attach(${dictionary.object});`);
  const arrays = {
    owner,
    words: g.hoist('words', js`${owner}.words`),
    doubles: g.hoist('doubles', js`${owner}.doubles`),
  };
  const place = placeAt(arrays, g.const('base', js`${entry} * ${layout.stride}`));
  onMiss(js`${place.at(known)} === 0`, () => {
    slot.store(g, place, result);
    g.line(js`${place.at(known)} = 1;`);
  });
  return slot.load(g, place);
}
