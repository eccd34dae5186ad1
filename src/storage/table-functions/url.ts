import { fail } from '../../runtime/errors.ts';
import { isText } from '../../runtime/types/data-type.ts';
import type { Headers } from '../objects/http/address.ts';
import { urlLocation } from '../objects/http/location.ts';
import { textArgument } from './definition.ts';
import { describedBy, externalFunction } from './external.ts';

/** url(address[, format[, structure[, compression]]][, headers('name' = 'value', ...)]) */
export const url = externalFunction('url', [1, 5], (args, context) => {
  const maps = args.filter(({ type }) => type.kind === 'Map' && isText(type.key) && isText(type.value));
  const [address, ...rest] = args.filter((arg) => !maps.includes(arg)).map((arg) => textArgument('url', arg));
  if (address === undefined || rest.length > 3)
    fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', 'url takes 1 to 4 arguments besides its headers');
  const headers = maps.flatMap(({ value }) => value as Headers);
  return { location: urlLocation(address, headers, context.locations()), ...describedBy(rest) };
});
