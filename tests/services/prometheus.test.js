/** One Prometheus scrapes Millrace and writes to it. Another, which has no samples of its own, reads from it. */
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { sharedFolder } from '../support/folders.js';
import { rule } from '../support/prometheus.js';
import { freePort } from '../support/proxy.js';
import { runProgram, send, startServer, xml } from '../support/server.js';
import { PASSWORD, startPrometheus } from './servers.js';

const folder = sharedFolder();
const soon = (check) => vi.waitFor(check, { timeout: 40_000, interval: 200 });
let [server, port, writer, reader] = [];

/** Without the errors, whose series then go stale. */
const config = (errors) =>
  xml(`<path>data</path><prometheus><port>${port}</port><handlers>
    ${rule('/metrics', 'expose_metrics', `<errors>${errors}</errors>`)}
    ${rule('/write', 'remote_write', '<table>default.ts</table>')}
    ${rule('/read', 'remote_read', '<database>default</database><table>ts</table>')}
  </handlers></prometheus>`);

beforeAll(async () => {
  port = await freePort();
  server = await startServer({ folder, files: { 'config.xml': config(true) } });
  await server.run([
    "CREATE TABLE ts ENGINE = TimeSeries SETTINGS tags_to_columns = {'job': 'job'}",
    `CREATE USER prometheus IDENTIFIED BY '${PASSWORD}'`,
    'GRANT SELECT, INSERT ON ts TO prometheus',
  ]);
  const remote = (path) => ({
    url: `http://127.0.0.1:${port}${path}`,
    basic_auth: { username: 'prometheus', password: PASSWORD },
  });
  const target = { targets: [`127.0.0.1:${port}`], labels: { place: "O'Hare é" } };
  [writer, reader] = await Promise.all([
    startPrometheus({
      scrape_configs: [{ job_name: 'millrace', scrape_interval: '1s', static_configs: [target] }],
      remote_write: [
        {
          ...remote('/write'),
          queue_config: { batch_send_deadline: '200ms', max_backoff: '500ms' },
          metadata_config: { send_interval: '1s' },
        },
      ],
    }),
    startPrometheus({ remote_read: [{ ...remote('/read'), read_recent: true }] }),
  ]);
});
afterAll(() => server.stop());

const evaluate = async (prometheus, query, time = Date.now() / 1000) =>
  (await prometheus.ask('query', { query, time })).result;

/** Every sample up to now, as the writer has it, must come to be what the reader gets. */
async function expectSameSamples() {
  const [everything, time] = ['{job="millrace"}[10m]', Date.now() / 1000];
  await soon(async () => {
    const own = await evaluate(writer, everything, time);
    expect(own.length).toBeGreaterThan(100);
    expect(await evaluate(reader, everything, time)).toEqual(own);
  });
}

test('promtool parses the metrics, and objects only to ClickHouse’s style of names', async () => {
  const { text } = await send(`http://127.0.0.1:${port}/metrics`);
  const { code, stderr } = await runProgram('promtool', ['check', 'metrics'], text).catch((error) => error);
  expect(code).toBe(3);
  expect(
    stderr.split('\n').filter((line) => line && !/^ClickHouse\w+ (metric names|counter metrics) should/.test(line)),
  ).toEqual([]);
});

test('promtool accepts the format Prometheus', async () => {
  const text = await server.run(`SELECT 'wait_seconds' AS name, 'histogram' AS type, 'Waits.' AS help,
    map('le', arrayJoin(['+Inf', '1'])) AS labels, 2 AS value FORMAT Prometheus`);
  expect(await runProgram('promtool', ['check', 'metrics'], `${text}\n`)).toBe('');
});

test('it scrapes, writes samples and metadata, and reads them back', async () => {
  await soon(async () => expect((await evaluate(reader, 'up'))[0].value[1]).toBe('1'));
  await expectSameSamples();
  const described = "SELECT DISTINCT type FROM timeSeriesMetrics(ts) WHERE metric_family_name LIKE '%CompileTime%'";
  await soon(async () => expect(await server.run(described)).toBe('counter'));
  const selectors = {
    'place="O\'Hare é"': 1,
    'job!="millrace"': 0,
    'job=~"mill"': 0,
    'job=~"mill.*"': 1,
    'absent!~".+"': 1,
  };
  for (const [selector, count] of Object.entries(selectors))
    expect(await evaluate(reader, `up{${selector}}`), selector).toHaveLength(count);
});

test('what it could not write during a restart comes later, and a stale marker ends a series', async () => {
  expect(await evaluate(reader, 'ClickHouseErrorMetric_ALL')).toHaveLength(1);
  await server.stop();
  await soon(async () => expect((await evaluate(writer, 'up'))[0].value[1]).toBe('0'));
  server = await startServer({ folder, files: { 'config.xml': config(false) } });
  await soon(async () => expect((await evaluate(writer, 'up'))[0].value[1]).toBe('1'));
  await expectSameSamples();
  await server.run('OPTIMIZE TABLE ts FINAL');
  expect(await evaluate(reader, 'ClickHouseErrorMetric_ALL')).toEqual([]);
  expect(await evaluate(reader, 'ClickHouseErrorMetric_ALL[10m]')).toHaveLength(1);
});
