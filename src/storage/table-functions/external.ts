/** What the functions of files and URLs share. */

import { parseStructure } from '../../runtime/types/parse-type.ts';
import { compressionNamed } from '../compression/streams.ts';
import type { ExternalData } from '../objects/location.ts';
import { objectsTable } from '../objects/table.ts';
import type { Parameters } from '../outside/parameters.ts';
import type { TableFunction } from './definition.ts';

/** Any of the three may be 'auto'. */
export function describedBy(args: readonly (string | undefined)[]): Omit<ExternalData, 'location'> {
  const [format = 'auto', structure = 'auto', method = 'auto'] = args;
  const compression = compressionNamed(method);
  return {
    format: format === 'auto' ? undefined : format,
    fields: structure === 'auto' ? undefined : parseStructure(structure),
    compression: compression === 'auto' ? undefined : compression,
  };
}

export const DESCRIBING_KEYS = ['format', 'structure', ['compression', 'compression_method', 'compression']] as const;

export const describedIn = (parameters: Parameters): Omit<ExternalData, 'location'> =>
  describedBy(['format', 'structure', 'compression'].map((key) => parameters.text(key)));

export function externalFunction(
  name: string,
  arity: TableFunction['arity'],
  locate: NonNullable<TableFunction['locate']>,
): TableFunction {
  return {
    name,
    arity,
    source: name.toUpperCase(),
    locate,
    open(args, context) {
      const data = locate(args, context);
      return objectsTable(
        { ...data, fields: context.fields ?? data.fields },
        context.formats,
        context.locations().signal,
      );
    },
  };
}
