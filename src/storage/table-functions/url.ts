import { urlLocation } from '../objects/http/location.ts';
import type { ExternalData, LocationContext } from '../objects/location.ts';
import { HEADER_KEYS, type Parameters, parametersOf, type Signature } from '../outside/parameters.ts';
import type { TableFunction } from './definition.ts';
import { DESCRIBING_KEYS, describedIn, externalFunction } from './external.ts';

export const URL_SIGNATURE: Signature = {
  name: 'url',
  positions: () => ['url', 'format', 'structure', 'compression'],
  keys: ['url', 'filename', 'description', ...DESCRIBING_KEYS, ...HEADER_KEYS],
};

export function urlData(parameters: Parameters, context: LocationContext): ExternalData {
  return { location: urlLocation(parameters.url, parameters.headers, context), ...describedIn(parameters) };
}

export const url: TableFunction = {
  ...externalFunction('url', [1, Infinity], (args, context) =>
    urlData(parametersOf(URL_SIGNATURE, args, context.collection), context.locations()),
  ),
  signature: URL_SIGNATURE,
};
