import { type Code, join, js } from '../../fragments/code.ts';
import { placeAt, type RecordLayout, recordArrays } from '../../fragments/record.ts';
import type { Pipeline } from '../module.ts';
import type { GroupStates } from './grouping.ts';

/** An expression for the GroupShape of a table in the pipeline's lanes. */
export function groupShape(pipeline: Pipeline, layout: RecordLayout, { freeze }: GroupStates): Code {
  const { stride, strings } = layout;
  const fields = js`stride: ${stride}, strings: [${join(strings.map((offset) => js`${offset}`))}]`;
  if (!freeze) return js`{ ${fields} }`;
  const packs = pipeline.define('freeze', js`records, from, to`, (g) => {
    const arrays = recordArrays(g, js`records`);
    g.for(js`from`, js`to`, (i) => freeze(g, placeAt(arrays, g.const('base', js`${i} * ${stride}`))));
  });
  return js`{ ${fields}, freeze: ${packs} }`;
}
