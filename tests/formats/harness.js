import { readFileSync } from 'node:fs';
import { privateMemory } from '../../dist/runtime/memory.js';
import { parseStructure } from '../../dist/runtime/types/parse-type.js';
import { findInputFormat, findOutputFormat } from '../../dist/storage/formats/index.js';
import { FORMAT_SETTINGS } from '../../dist/storage/formats/settings.js';
import { bytesSource } from '../../dist/storage/sources/bytes.js';

export const optionsWith = (settings = {}, timeZone = 'UTC') => ({
  settings: { ...FORMAT_SETTINGS, ...settings },
  timeZone,
});

export const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

/** Memory that is not zeroed, as an arena's is not. */
const dirtyMemory = Object.create(Object.getPrototypeOf(Object.getPrototypeOf(privateMemory)));
dirtyMemory.allocate = (type, length) => {
  const array = privateMemory.allocate(type, length);
  new Uint8Array(array.buffer).fill(0xa5);
  return array;
};

/** Reads text, bytes or a source as the engine does, with each piece cloned as if it went to a worker. */
export async function read(format, data, { structure, settings, timeZone, wanted } = {}) {
  const source = data.peek ? data : bytesSource('input', Buffer.from(data));
  const options = optionsWith(settings, timeZone);
  const input = await findInputFormat(format);
  const all = structure ? parseStructure(structure) : await input.inferFields(source, options);
  const request = { ...options, source: source.name, fields: all, wanted: wanted ?? [...all.keys()] };
  const splitter = await input.split(source, request);
  const blocks = [];
  try {
    for (let piece = await splitter.next(dirtyMemory); piece; piece = await splitter.next(dirtyMemory)) {
      blocks.push(input.decode(structuredClone(piece), request, dirtyMemory));
    }
  } finally {
    await splitter.close();
  }
  const fields = request.wanted.map((position) => all[position]);
  return { fields, blocks, options, rows: blocks.reduce((sum, { rows }) => sum + rows, 0) };
}

export async function write(format, { fields, blocks, options }, summary = {}) {
  const encoder = (await findOutputFormat(format)).createEncoder(fields, options);
  const parts = blocks.map((block) => encoder.write(block));
  return Buffer.concat([...parts, encoder.end({ elapsedSeconds: 0, rowsRead: 0, bytesRead: 0, ...summary })]);
}

/** The structure, and the rows as TabSeparated. */
export async function describeAndRead(format, data, how) {
  const result = await read(format, data, how);
  const structure = result.fields.map(({ name, type }) => `${name} ${type.name}`).join(', ');
  return [structure.replace(/Nullable\((\w+(?:\(\d\))?)\)/g, '$1?'), String(await write('TSV', result))];
}

export const textOf = async (format, data, how) => (await describeAndRead(format, data, how))[1];
