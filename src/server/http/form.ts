/** A body of `multipart/form-data`: fields, which count as those of the URL do, and files, which become tables. */
import { pipeline } from 'node:stream/promises';
import { Busboy } from '@fastify/busboy';
import type { Settings } from '../../engine/settings.ts';
import type { ExternalTable } from '../../engine/tables/external-data.ts';
import { byteString } from '../../runtime/bytes.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import { bytesSource } from '../../storage/sources/bytes.ts';
import { limited } from './body.ts';
import type { HttpRequest } from './request.ts';

interface Part {
  readonly name: string;
  readonly isFile: boolean;
  readonly chunks: Buffer[];
}

const DESCRIPTIONS = ['format', 'structure', 'types'] as const;

export const isForm = (request: HttpRequest): boolean =>
  /^multipart\/form-data\b/i.test(request.header('content-type') ?? '');

async function partsOf(request: HttpRequest, body: AsyncIterable<Uint8Array>, limits: Settings): Promise<Part[]> {
  const parts: Part[] = [];
  try {
    const form = new Busboy({
      headers: { 'content-type': request.header('content-type') ?? '' },
      isPartAFile: () => true,
    });
    form.on('file', (name = '', stream, fileName) => {
      const part: Part = { name, isFile: fileName !== undefined, chunks: [] };
      if (parts.push(part) > (limits.http_max_fields || Infinity))
        form.destroy(
          new MillraceError(
            'QUERY_IS_TOO_LARGE',
            `The form has too many parts: http_max_fields is ${limits.http_max_fields}`,
          ),
        );
      stream.on('data', (chunk) => part.chunks.push(chunk)).on('error', (error) => form.destroy(error));
    });
    await pipeline(limited(body, 'http_max_multipart_form_data_size', limits.http_max_multipart_form_data_size), form);
    return parts;
  } catch (error) {
    if (error instanceof MillraceError) throw error;
    return fail('BAD_ARGUMENTS', `The form cannot be read: ${(error as Error).message}`);
  }
}

/** Adds the form's fields to the request's, takes away those that describe its files, and gives the files. */
export async function readForm(
  request: HttpRequest,
  body: AsyncIterable<Uint8Array>,
  limits: Settings,
): Promise<ExternalTable[]> {
  const parts = await partsOf(request, body, limits);
  const described = (name: string) => DESCRIPTIONS.map((what) => `${name}_${what}`);
  const hasDescription = (name: string) =>
    described(name).some((field) => request.field(field) ?? parts.some((part) => part.name === field));
  const files = parts.filter(({ name, isFile }) => isFile || hasDescription(name));
  for (const part of parts)
    if (!files.includes(part)) request.fields.push([part.name, byteString(Buffer.concat(part.chunks))]);
  const tables = files.map(({ name, chunks }) => {
    const [format, structure, types] = described(name).map((field) => request.text(field));
    return {
      name: name || undefined,
      format,
      structure,
      types,
      source: bytesSource(`external table ${name}`, Buffer.concat(chunks)),
    };
  });
  const used = new Set(files.flatMap(({ name }) => described(name)));
  request.fields.splice(0, Infinity, ...request.fields.filter(([name]) => !used.has(name)));
  return tables;
}
