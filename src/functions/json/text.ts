/** Writing JSON. All text here is byte strings. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { formatFloat } from '../../runtime/text/float.ts';
import { isQuoted, plainWriter, type Writer } from '../../runtime/text/write.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { ARRAY, DOUBLE, INT64, type JsonDocument, OBJECT, STRING } from './document.ts';

const LINE_SEPARATORS = /\xe2\x80[\xa8\xa9]/g;

export function quoted(text: string): string {
  return JSON.stringify(text)
    .replace(/\\\\|\\u(\w{4})/g, (found, digits) => (digits ? `\\u${digits.toUpperCase()}` : found))
    .replace(LINE_SEPARATORS, (found) => (found.endsWith('\xa8') ? '\\u2028' : '\\u2029'));
}

/** Without spaces, or else over lines, each level indented by one more `step`. */
export function nodeText(document: JsonDocument, node: number, step?: string, margin = '\n'): string {
  const kind = document.kindOf(node);
  if (kind === STRING) return quoted(document.string(node));
  if (kind === DOUBLE) return formatFloat(Number(document.source(node)), 64);
  if (kind === INT64) return document.source(node).replace(/^-0$/, '0');
  if (kind !== ARRAY && kind !== OBJECT) return document.source(node);
  const [outer, inner, colon] = step === undefined ? ['', '', ':'] : [margin, margin + step, ': '];
  const items = document.children(node).map((child) => {
    const key = kind === OBJECT ? nodeText(document, document.keyOf(child)) + colon : '';
    return inner + key + nodeText(document, child, step, inner);
  });
  const body = items.length === 0 ? '' : items.join() + outer;
  return kind === ARRAY ? `[${body}]` : `{${body}}`;
}

export function jsonWriter(type: DataType, timeZone: string): Writer {
  const inside = (inner: DataType) => jsonWriter(inner, timeZone);
  const string = (text: string) => quoted(text).replaceAll('/', '\\/');
  const listed = (value: Value) => value as readonly Value[];
  if (type.kind === 'Nullable' || type.kind === 'Nothing') {
    const write = type.kind === 'Nullable' ? inside(type.inner) : String;
    return (value) => (value === null ? 'null' : write(value));
  }
  if (type.kind === 'Array') {
    const write = inside(type.element);
    return (value) => `[${listed(value).map((item) => write(item))}]`;
  }
  if (type.kind === 'Map') {
    const [key, write] = [plainWriter(type.key, timeZone), inside(type.value)];
    return (value) => `{${listed(value).map((pair) => `${string(key(listed(pair)[0]))}:${write(listed(pair)[1])}`)}}`;
  }
  if (type.kind === 'Tuple') {
    const writers = type.elements.map(inside);
    const keys = type.names?.map((name) => `${string(encodeUtf8(name))}:`);
    const fields = (value: Value) => writers.map((write, i) => (keys?.[i] ?? '') + write(listed(value)[i]));
    return (value) => (keys ? `{${fields(value)}}` : `[${fields(value)}]`);
  }
  const write = plainWriter(type, timeZone);
  if (type.kind === 'Float') return (value) => (Number.isFinite(value) ? write(value) : 'null');
  return isQuoted(type) ? (value) => string(write(value)) : write;
}
