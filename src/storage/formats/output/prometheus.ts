/** Prometheus's text exposition format. Consecutive rows of one name are one metric. */
import { bytesOf } from '../../../runtime/bytes.ts';
import { blockToRows } from '../../../runtime/columns/reader.ts';
import { fail } from '../../../runtime/errors.ts';
import { escapeString } from '../../../runtime/text/quote.ts';
import { plainWriter } from '../../../runtime/text/write.ts';
import { type DataType, type Field, isNumber, withoutNull } from '../../../runtime/types/data-type.ts';
import { compareValues, type Value } from '../../../runtime/types/value.ts';
import type { OutputFormat } from '../format.ts';

/** All text is in byte strings. */
interface Sample {
  readonly labels: ReadonlyMap<string, string>;
  readonly value: string;
  readonly timestamp: string;
}

interface Metric {
  readonly name: string;
  help: string;
  type: string;
  readonly samples: Sample[];
}

const isString = ({ kind }: DataType): boolean => kind === 'String';

const COLUMNS: Readonly<Record<string, (type: DataType) => boolean>> = {
  name: isString,
  value: isNumber,
  help: (type) => isString(withoutNull(type)),
  type: (type) => isString(withoutNull(type)),
  labels: (type) => type.kind === 'Map' && type.element.elements.every(isString),
  timestamp: (type) => isNumber(withoutNull(type)),
};

const SPECIAL_VALUES: Readonly<Record<string, string>> = { inf: '+Inf', '-inf': '-Inf', nan: 'NaN' };

function positionOf(fields: readonly Field[], name: string): number {
  const at = fields.findIndex((field) => field.name === name);
  if (at < 0 && (name === 'name' || name === 'value'))
    fail('BAD_ARGUMENTS', `Format Prometheus needs a column called ${name}`);
  if (at >= 0 && !COLUMNS[name](fields[at].type))
    fail('BAD_ARGUMENTS', `Format Prometheus cannot have a column ${name} of the type ${fields[at].type.name}`);
  return at;
}

/** The format has no way to escape these, and what followed a line break would pass for another sample. */
const word = (text: string): string =>
  text.includes('\n') ? fail('BAD_ARGUMENTS', 'In format Prometheus, a name or a type cannot have a line break') : text;

const quoted = (text: string): string => `"${escapeString(text).replace(/\\.|"/gs, swapQuotes)}"`;
const swapQuotes = (match: string): string => (match === '"' ? '\\"' : match === "\\'" ? "'" : match);

/** Buckets or quantiles in rising order, then the sum and the count. A histogram's count and its last bucket imply each other. */
function arranged({ type, samples }: Metric): Sample[] {
  const rank = ({ labels }: Sample) => (labels.has('count') ? 2 : labels.has('sum') ? 1 : 0);
  const bound = ({ labels }: Sample) =>
    Number(labels.get(type === 'histogram' ? 'le' : 'quantile')?.replace(/Inf$/, 'Infinity'));
  const sorted = samples.toSorted((a, b) => rank(a) - rank(b) || bound(a) - bound(b) || 0);
  if (type !== 'histogram') return sorted;
  const last = sorted.findLast(({ labels }) => labels.get('le') === '+Inf');
  const count = sorted.findLast(({ labels }) => labels.has('count'));
  if (last && !count) sorted.push({ ...last, labels: new Map([['count', '']]) });
  if (count && !last) sorted.push({ ...count, labels: new Map([['le', '+Inf']]) });
  return sorted;
}

function metricText(metric: Metric | undefined): string {
  if (!metric?.name) return '';
  const { name, help, type } = metric;
  const isCompound = type === 'histogram' || type === 'summary';
  const lines = (isCompound ? arranged(metric) : metric.samples).map(({ labels, value, timestamp }) => {
    const total = isCompound ? ['sum', 'count'].find((key) => labels.has(key)) : undefined;
    const suffix = total ? `_${total}` : isCompound && labels.has('le') ? '_bucket' : '';
    const pairs = [...labels]
      .filter(([key]) => key !== total)
      .sort((a, b) => compareValues(a, b))
      .map(([key, text]) => `${word(key)}=${quoted(text)}`);
    return `${name}${suffix}${pairs.length > 0 ? `{${pairs.join(',')}}` : ''} ${value}${timestamp && ` ${timestamp}`}\n`;
  });
  const head = `${help && `# HELP ${name} ${help.replaceAll('\n', ' ')}\n`}${type && `# TYPE ${name} ${word(type)}\n`}`;
  return `${head}${lines.join('')}\n`;
}

export const prometheus: OutputFormat = {
  createEncoder(fields) {
    const [name, value, help, type, labels, timestamp] = Object.keys(COLUMNS).map((key) => positionOf(fields, key));
    const writers = fields.map((field, i) => (i === value || i === timestamp) && plainWriter(field.type, 'UTC'));
    const text = (row: readonly Value[], at: number): string => {
      const [cell = null, write] = [row[at], writers[at]];
      return cell === null ? '' : write ? write(cell) : String(cell);
    };
    const types = fields.map((field) => field.type);
    let metric: Metric | undefined;
    return {
      write(block) {
        let out = '';
        for (const row of blockToRows(block, types)) {
          if (!metric || metric.name !== row[name]) {
            out += metricText(metric);
            metric = { name: word(text(row, name)), help: '', type: '', samples: [] };
          }
          metric.help ||= text(row, help);
          metric.type ||= text(row, type);
          const number = text(row, value);
          metric.samples.push({
            // Of two labels with one name, the first counts.
            labels: new Map(((row[labels] ?? []) as readonly [string, string][]).toReversed()),
            value: SPECIAL_VALUES[number] ?? number,
            timestamp: row[timestamp] ? text(row, timestamp) : '',
          });
        }
        return bytesOf(out);
      },
      end: () => bytesOf(metricText(metric)),
    };
  },
};
