/** A TimeSeries table holds no rows itself. It spreads those that it is given over its samples, tags and metrics tables. */
import { fail } from '../../runtime/errors.ts';
import { innerTablesOf } from '../catalog/inner-tables.ts';
import { checkGenerator } from '../time-series/identifiers.ts';
import { SERIES_SETTINGS, seriesSettings } from '../time-series/settings.ts';
import type { TableEngine } from './engine.ts';

export const timeSeriesEngine: TableEngine = {
  name: 'TimeSeries',
  arity: [0, 0],
  settings: SERIES_SETTINGS,
  check({ engine, targets }, scope) {
    if (!targets) fail('INCORRECT_QUERY', 'Only CREATE TABLE makes a table with the engine TimeSeries');
    const settings = seriesSettings(engine);
    if (settings.generator) checkGenerator(scope, settings, settings.generator);
  },
  open: (entry) => ({
    readable: () =>
      fail('NOT_IMPLEMENTED', 'Read a TimeSeries table with timeSeriesSamples, timeSeriesTags and timeSeriesMetrics'),
    sink: async (context, upstream) =>
      (await import('../time-series/sink.ts')).SeriesSink.open(context, entry, upstream),
    async truncate(context) {
      const inner = innerTablesOf(entry);
      const stuck = inner.find(({ instance }) => !instance.truncate);
      if (stuck)
        fail('NOT_IMPLEMENTED', `${stuck.name} cannot be truncated: its engine is ${stuck.definition.engine.name}`);
      for (const { instance } of inner) await instance.truncate?.(context);
    },
  }),
};
