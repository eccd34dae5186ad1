/** Micro-benchmarks of the kernels, and of the fixed cost of a query: node bench/micro.js */
import Benchmark from 'benchmark';
import { open } from '../dist/bundle/index.js';
import * as finder from '../dist/runtime/wasm/byte-finder.js';
import * as selector from '../dist/runtime/wasm/selector.js';

const values = Uint16Array.from({ length: 4096 }, () => Math.random() * 1000);
const text = Uint8Array.from({ length: finder.WINDOW }, () => 40 + Math.random() * 10);
const db = await open();
await db.query('CREATE TABLE t ENGINE = Memory AS SELECT number % 10 AS k, number AS v FROM numbers(1000)');

const suite = new Benchmark.Suite();
const addQuery = (name, sql) =>
  suite.add(name, { defer: true, maxTime: 1, fn: (run) => db.query(sql()).then(() => run.resolve()) });

const KERNELS = {
  vector: [new selector.Selector(selector.vectorKernel()), finder.createByteFinder(finder.vectorKernel())],
  plain: [new selector.Selector(selector.plainKernel()), finder.createByteFinder(finder.plainKernel())],
};

for (const [kernel, [rows, bytes]] of Object.entries(KERNELS)) {
  const select = () => {
    rows.begin(0, values.length);
    rows.narrow(values, 0, 99, 0);
    rows.finish();
  };
  suite.add(`a tenth of 4,096 rows, ${kernel}`, select, { maxTime: 1 });
  suite.add(`the commas in 8 kB, ${kernel}`, () => bytes.find(text, 0, 44, 10, 34), { maxTime: 1 });
}
addQuery('a small query, repeated', () => 'SELECT k, sum(v) FROM t WHERE v > 5 GROUP BY k');
let shape = 0;
addQuery('a small query of a new shape', () => {
  const terms = [...(++shape).toString(3).padStart(8, '0')].map((digit) => ['sum(v)', 'max(v)', 'count()'][digit]);
  return `SELECT k, ${terms.join(' + ')} FROM t WHERE v > 5 GROUP BY k`;
});

suite.on('cycle', ({ target: { name, stats } }) =>
  console.log(`${(stats.mean * 1e6).toFixed(1).padStart(9)} µs ±${stats.rme.toFixed(0)}%  ${name}`),
);
suite.on('error', ({ target }) => {
  throw target.error;
});
suite.on('complete', () => db.close());
suite.run();
