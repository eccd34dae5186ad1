import type { Block, Column } from '../runtime/columns/column.ts';
import { columnsOf, misfit, notARow } from '../runtime/javascript/tables.ts';
import { BATCH_ROWS, type Morsel } from '../runtime/pipeline.ts';
import type { Loader, NamedType } from './artefact.ts';

export type Batch = Block & Pick<Morsel, 'complete'>;

const dictionaryOf = (column: Column): unknown =>
  column.kind === 'nullable' ? dictionaryOf(column.inner) : column.kind === 'dictionary' && column.dictionary;

/** Some columns of the caller's table, checked and converted a batch at a time. A batch is valid until the next. */
export function* readInput(
  table: string,
  data: object,
  wanted: readonly NamedType[],
  loader: Loader,
): Generator<Batch> {
  const sinks = loader.sinks();
  const names = wanted.map(({ name }) => name);
  const objects = Array.isArray(data) && data;
  const [length, arrays] = objects ? [objects.length, []] : columnsOf(table, data, names);
  // Strings wait for the filter unless most rows have been passing it: a second visit to a row costs too.
  let mostPass = false;
  for (let from = 0; from < length; from += BATCH_ROWS) {
    const rows = Math.min(BATCH_ROWS, length - from);
    for (const sink of sinks) sink.begin();
    const gather = (!mostPass && loader.gatherSome) || loader.gather;
    const [row, column] = (objects && gather(objects, from, rows, sinks)) || [-1, -1];
    if (objects && row >= 0) {
      const object = objects[row];
      if (Object(object) !== object || column < 0) notARow(table, row, object);
      misfit(table, names[column], row, object[names[column]], wanted[column].type);
    }
    const columns = sinks.map((sink, i) => {
      const array = arrays[i];
      const borrowed = array && sink.borrow(array, from, from + rows);
      if (borrowed) return borrowed;
      for (let at = 0; array && at < rows; at++)
        if (!sink.put(at, array[from + at])) misfit(table, names[i], from + at, array[from + at], wanted[i].type);
      return sink.take(rows);
    });
    let pending = gather !== loader.gather && objects;
    const complete = (selected: Int32Array, count: number) => {
      mostPass = count * 2 > rows;
      if (!pending) return false;
      loader.complete?.(pending, from, selected, count, sinks);
      pending = false;
      // Codes are written in place, but a dictionary that has grown is a new one.
      return columns
        .splice(0, Infinity, ...sinks.map((sink) => sink.take(rows)))
        .some((old, i) => dictionaryOf(old) !== dictionaryOf(columns[i]));
    };
    yield { rows, columns, complete };
  }
}
