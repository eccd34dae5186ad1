import { fileLocation } from '../objects/files/location.ts';
import { textArgument } from './definition.ts';
import { describedBy, externalFunction } from './external.ts';

/** file(path[, format[, structure[, compression]]]) */
export const file = externalFunction('file', [1, 4], (args, context) => {
  const [path, ...rest] = args.map((arg) => textArgument('file', arg));
  return { location: fileLocation(path, context.locations()), ...describedBy(rest) };
});
