/** Prometheus's remote protocols as a client speaks them, written apart from the server's own codec. */
import { compressSnappy, decompressSnappy, snappySize } from '../../dist/storage/compression/snappy.js';
import { send } from './server.js';

/** The bits of the NaN that ends a series. As a sample's value, a bigint stands for its bits. */
export const STALE = 0x7ff0000000000002n;

export function varint(number) {
  const bytes = [];
  let rest = BigInt.asUintN(64, BigInt(number));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return Buffer.from([...bytes, Number(rest)]);
}

export const integer = (field, value) => Buffer.concat([varint(field * 8), varint(value)]);

export function delimited(field, parts) {
  const content = Buffer.concat([parts].flat().map((part) => Buffer.from(part)));
  return Buffer.concat([varint(field * 8 + 2), varint(content.length), content]);
}

function sample([time, value]) {
  const bytes = Buffer.alloc(9, 9);
  if (typeof value === 'bigint') bytes.writeBigUInt64LE(value, 1);
  else bytes.writeDoubleLE(value, 1);
  return delimited(2, [bytes, integer(2, time)]);
}

/** A field of a write request. */
export const series = (labels, samples, ...more) =>
  delimited(1, [
    ...Object.entries(labels).map(([name, value]) => delimited(1, [delimited(1, name), delimited(2, value)])),
    ...samples.map(sample),
    ...more,
  ]);

/** Likewise. */
export const metadata = (type, family, help, unit) =>
  delimited(3, [integer(1, type), delimited(2, family), delimited(4, help), delimited(5, unit)]);

/** A field of a read request. */
export const query = (matchers, start = -(2n ** 63n), end = 2n ** 63n - 1n) =>
  delimited(1, [
    integer(1, start),
    integer(2, end),
    ...matchers.map(([name, operator, value]) =>
      delimited(3, [integer(1, ['=', '!=', '=~', '!~'].indexOf(operator)), delimited(2, name), delimited(3, value)]),
    ),
  ]);

export function post(url, fields, headers) {
  const body = compressSnappy(Buffer.concat(fields));
  return send(url, { method: 'POST', body, headers: { 'Content-Encoding': 'snappy', ...headers } });
}

/** The values of a message's fields of one number. */
function fieldsOf(bytes, wanted) {
  let at = 0;
  const number = () => {
    let value = 0n;
    for (let shift = 0n; ; shift += 7n) {
      value |= BigInt(bytes[at] & 127) << shift;
      if (bytes[at++] < 128) return Number(BigInt.asIntN(64, value));
    }
  };
  const take = (size) => {
    at += size;
    return bytes.subarray(at - size, at);
  };
  const values = [];
  while (at < bytes.length) {
    const key = number();
    const value = (key & 7) === 0 ? number() : take((key & 7) === 1 ? 8 : number());
    if (key >> 3 === wanted) values.push(value);
  }
  return values;
}

/** For each query, its series. */
export function resultsOf({ bytes, status, text }) {
  if (status !== 200) throw new Error(text);
  const message = Buffer.alloc(snappySize(bytes));
  decompressSnappy(bytes, message);
  const numberOf = (value) => (Number.isNaN(value.readDoubleLE()) ? value.readBigUInt64LE() : value.readDoubleLE());
  return fieldsOf(message, 1).map((result) =>
    fieldsOf(result, 1).map((one) => ({
      labels: Object.fromEntries(fieldsOf(one, 1).map((label) => [1, 2].map((n) => String(fieldsOf(label, n)[0])))),
      samples: fieldsOf(one, 2).map((point) => [fieldsOf(point, 2)[0], numberOf(fieldsOf(point, 1)[0])]),
    })),
  );
}

export const rule = (url, type, more = '') =>
  `<rule><url>${url}</url><handler><type>${type}</type>${more}</handler></rule>`;
