/** The server's own figures, for Prometheus to scrape. They have the names that ClickHouse gives them. */
import { asynchronousMetricsOf, eventsOf, metricsOf, type Readings } from '../../engine/serving/readings.ts';
import { ERROR_CODES } from '../../runtime/error-codes.ts';
import { contentTypeOf } from '../../storage/formats/index.ts';
import type { Element } from '../config/element.ts';
import type { Handler } from '../http/handlers.ts';

/** Those that have not happened are there too, since Prometheus sees no increase in a counter's first value. */
const errorsOf: Readings = ({ monitor: { errors } }) => [
  ...Object.keys(ERROR_CODES).map(
    (name) => [name, errors.get(name)?.count ?? 0, `Errors ${name} since the server started.`] as const,
  ),
  ['ALL', [...errors.values()].reduce((sum, { count }) => sum + count, 0), 'Errors since the server started.'],
];

const GROUPS: readonly (readonly [name: string, prefix: string, type: string, readings: Readings])[] = [
  ['events', 'ClickHouseProfileEvents', 'counter', eventsOf],
  ['metrics', 'ClickHouseMetrics', 'gauge', metricsOf],
  ['asynchronous_metrics', 'ClickHouseAsyncMetrics', 'gauge', asynchronousMetricsOf],
  ['errors', 'ClickHouseErrorMetric', 'counter', errorsOf],
];

export const METRIC_GROUPS = GROUPS.map(([name]) => name);

/** The element switches groups off. As in ClickHouse, it takes no credentials. */
export function exposeMetrics(element: Element | undefined): Handler {
  const groups = GROUPS.filter(([name]) => element?.flag(name) ?? true);
  return ({ service: { catalog }, reply }) => {
    const { host } = catalog;
    const lines = groups.flatMap(([, prefix, type, readings]) =>
      (host ? readings(host, catalog) : []).map(([own, value, help]) => {
        const name = `${prefix}_${own}`;
        return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${name} ${value}\n`;
      }),
    );
    reply.set([['Content-Type', contentTypeOf('Prometheus')]]);
    reply.send(200, lines.join(''));
  };
}
