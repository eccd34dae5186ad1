/** The sources that give a dictionary's rows as bytes in a format. */

import { stat } from 'node:fs/promises';
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import { fail } from '../../runtime/errors.ts';
import { privateMemory } from '../../runtime/memory.ts';
import type { Table } from '../../runtime/table.ts';
import { type Field, nullable } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { chunksOf, concatenated } from '../../storage/byte-queue.ts';
import { yamlPatterns } from '../../storage/dictionaries/pattern-tree.ts';
import { checkFormatName, findOutputFormat } from '../../storage/formats/index.ts';
import { fileLocation, findFiles } from '../../storage/objects/files/location.ts';
import { parseUrl, shown } from '../../storage/objects/http/address.ts';
import { urlLocation } from '../../storage/objects/http/location.ts';
import { post } from '../../storage/objects/http/upload.ts';
import type { Location } from '../../storage/objects/location.ts';
import { NO_SUMMARY } from '../../storage/objects/object-sink.ts';
import { objectsTable } from '../../storage/objects/table.ts';
import { HEADER_KEYS } from '../../storage/outside/parameters.ts';
import { commandOutput } from '../../storage/sources/command.ts';
import { streamSource } from '../../storage/sources/stream.ts';
import { formattedTable } from '../../storage/tables/formatted.ts';
import { rowsTable } from '../../storage/tables/rows.ts';
import type { SourceContext, SourceKind, Wanted } from './sources.ts';

/** A NULL is an open end of a range, so the format has to let it through. */
const fieldsToRead = ({ fields }: Wanted, { shape, definition }: SourceContext): Field[] =>
  fields.map((field) => {
    const isBound = shape.range?.some(({ name }) => name === field.name);
    const isOpen =
      isBound && definition.columns.some(({ name, type }) => name === field.name && type.startsWith('Nullable'));
    return isOpen ? { ...field, type: nullable(field.type) } : field;
  });

function formatOf({ parameters }: SourceContext): string {
  const format = parameters.required('format');
  checkFormatName(format);
  return format;
}

function tableAt(location: Location, wanted: Wanted, source: SourceContext): Promise<Table> {
  const { environment } = source.context;
  return objectsTable(
    { location, format: formatOf(source), fields: fieldsToRead(wanted, source) },
    environment.formats,
    environment.locations().signal,
  );
}

function tableIn(
  name: string,
  bytes: AsyncIterable<Uint8Array>,
  wanted: Wanted,
  source: SourceContext,
): Promise<Table> {
  return formattedTable(
    streamSource(name, bytes),
    { format: formatOf(source), fields: fieldsToRead(wanted, source) },
    source.context.environment.formats,
  );
}

/** The keys, in the format in which the rows come back. */
async function encodedKeys(keys: readonly (readonly Value[])[], source: SourceContext): Promise<Uint8Array> {
  const fields = source.shape.keys;
  const encoder = (await findOutputFormat(formatOf(source))).createEncoder(fields, source.context.environment.formats);
  const body = encoder.write(
    rowsToBlock(
      keys,
      fields.map(({ type }) => type),
      privateMemory,
    ),
  );
  return concatenated([body, encoder.end(NO_SUMMARY)]);
}

async function filesVersion(path: string, { context }: SourceContext): Promise<string> {
  const files = await findFiles(path, context.environment.locations());
  const states = await Promise.all(files.map((file) => stat(file.path, { bigint: true })));
  return states.map(({ ino, size, mtimeNs }) => `${ino} ${size} ${mtimeNs}`).join();
}

export const fileSource: SourceKind = {
  keys: ['path', 'format'],
  privilege: 'FILE',
  open(source) {
    const path = source.parameters.required('path');
    return {
      name: `File: ${path} ${formatOf(source)}`,
      version: () => filesVersion(path, source),
      blocks: (wanted) =>
        source.scan(wanted, () => tableAt(fileLocation(path, source.context.environment.locations()), wanted, source)),
    };
  },
};

export const yamlSource: SourceKind = {
  keys: ['path'],
  privilege: 'FILE',
  open(source) {
    const { parameters, shape, context } = source;
    const path = parameters.required('path');
    if (shape.keyKind !== 'pattern')
      fail('INCORRECT_DICTIONARY_DEFINITION', 'YAMLRegExpTree is a source only for the layout regexp_tree');
    async function read({ fields }: Wanted): Promise<Table> {
      const [file] = await fileLocation(path, context.environment.locations()).list();
      const opened = (await file?.open()) ?? fail('FILE_DOESNT_EXIST', `There is no file ${path}`);
      const chunks: Uint8Array[] = [];
      try {
        for await (const chunk of chunksOf(opened.source)) chunks.push(chunk.slice());
      } finally {
        await opened.close();
      }
      return rowsTable(path, fields, await yamlPatterns(path, concatenated(chunks), shape.keys[0].name));
    }
    return {
      name: `YAMLRegExpTree: ${path}`,
      version: () => filesVersion(path, source),
      blocks: (wanted) => source.scan(wanted, () => read(wanted)),
    };
  },
};

/** All the rows are a GET. Those of some keys are a POST of the keys. */
export const httpSource: SourceKind = {
  keys: [
    'url',
    ['filename', 'filename', 'endpoint'],
    'format',
    ['user', 'user', 'credentials.user'],
    ['password', 'password', 'credentials.password'],
    ...HEADER_KEYS,
  ],
  privilege: 'URL',
  open(source) {
    const { parameters, context } = source;
    const [url, user] = [parseUrl(parameters.url), parameters.text('user')];
    const basic = user
      ? [
          [
            'Authorization',
            `Basic ${Buffer.from(`${user}:${parameters.text('password') ?? ''}`).toString('base64')}`,
          ] as const,
        ]
      : [];
    const headers = [...parameters.headers, ...basic];
    const location = urlLocation(url.href, headers, context.environment.locations());
    formatOf(source);
    async function open(wanted: Wanted): Promise<Table> {
      if (!wanted.keys) return tableAt(location, wanted, source);
      return tableIn(
        shown(url),
        post({ url, headers }, await encodedKeys(wanted.keys, source), context.environment.locations()),
        wanted,
        source,
      );
    }
    return { name: shown(url), blocks: (wanted) => source.scan(wanted, () => open(wanted)) };
  },
};

export const executableSource: SourceKind = {
  keys: ['command', 'format', 'command_read_timeout', 'command_write_timeout', 'command_termination_timeout'],
  open(source) {
    const command = source.parameters.required('command');
    formatOf(source);
    async function open(wanted: Wanted): Promise<Table> {
      const input = wanted.keys ? await encodedKeys(wanted.keys, source) : new Uint8Array(0);
      const name = `The command of dictionary ${source.shape.name}`;
      const patience = source.parameters.integer('command_read_timeout', 10_000);
      return tableIn(
        name,
        commandOutput({ name, command, input, patience }, source.context.environment.locations().signal),
        wanted,
        source,
      );
    }
    return { name: 'Executable', blocks: (wanted) => source.scan(wanted, () => open(wanted)) };
  },
};

export const nullSource: SourceKind = {
  keys: [],
  open: (source) => ({
    name: 'NullDictionarySource',
    blocks: (wanted) => source.scan(wanted, () => rowsTable('nothing', wanted.fields, [])),
  }),
};
