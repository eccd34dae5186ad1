import { isFormatName } from '../formats/index.ts';
import { s3Location } from '../objects/s3/location.ts';
import { HEADER_KEYS, parametersOf, type Signature } from '../outside/parameters.ts';
import type { TableFunction } from './definition.ts';
import { DESCRIBING_KEYS, describedIn, externalFunction } from './external.ts';

/** (url[, NOSIGN | key, secret[, token]], ...described). What is a format's name is no key. */
export function s3Signature(described: readonly string[]): Signature {
  const isCredential = (text: string | undefined) => text !== undefined && text !== 'auto' && !isFormatName(text);
  return {
    name: 'S3',
    positions([, second, third, fourth]) {
      if (second?.toUpperCase() === 'NOSIGN') return ['url', 'nosign', ...described];
      if (third === undefined || !isCredential(second)) return ['url', ...described];
      return [
        'url',
        'access_key_id',
        'secret_access_key',
        ...(isCredential(fourth) ? ['session_token'] : []),
        ...described,
      ];
    },
    keys: [
      ...['url', 'filename', 'access_key_id', 'secret_access_key', 'session_token', 'region'],
      ...['nosign', 'no_sign_request', 'use_environment_credentials', 'expiration_window_seconds'],
      ...DESCRIBING_KEYS,
      ...HEADER_KEYS,
    ],
  };
}

export const S3_SIGNATURE = s3Signature(['format', 'structure', 'compression']);

export const s3: TableFunction = {
  ...externalFunction('s3', [1, Infinity], (args, context) => {
    const parameters = parametersOf(S3_SIGNATURE, args, context.collection);
    return { location: s3Location(parameters, context.locations()), ...describedIn(parameters) };
  }),
  aliases: ['gcs'],
  signature: S3_SIGNATURE,
};
