/** URL(address[, format[, compression]][, headers(...)]) */

import { headerEntries } from '../../compiler/analyzer/from.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { HIDDEN } from '../../compiler/syntax/secrets.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { urlLocation } from '../../storage/objects/http/location.ts';
import { describedBy } from '../../storage/table-functions/external.ts';
import { argumentText } from './engine.ts';
import { externalEngine, type Locate } from './external.ts';

/** Without passwords and the values of headers. An address may list mirrors, each with a password. */
function shownArgument(sql: string): string {
  const headers = headerEntries(parseExpression(sql));
  if (!headers) return sql.replace(/(:\/\/[^:/?#]*:)[^/?#]*@/g, `$1${HIDDEN}@`);
  return `headers(${headers.map(([name]) => `${formatExpression(name)} = '${HIDDEN}'`).join(', ')})`;
}

const locate: Locate = ({ args }, environment) => {
  const entries = args.map((sql) => headerEntries(parseExpression(sql)));
  const headers = entries
    .flatMap((pairs) => pairs ?? [])
    .map((pair) => pair.map((node) => encodeUtf8(argumentText(formatExpression(node)))) as [string, string]);
  const [address, format, compression, extra] = args.filter((_, i) => !entries[i]).map(argumentText);
  if (address === undefined || extra !== undefined)
    fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', 'Engine URL takes 1 to 3 arguments besides its headers');
  return {
    location: urlLocation(address, headers, environment.locations()),
    ...describedBy([format, 'auto', compression]),
  };
};

export const urlEngine = {
  ...externalEngine('URL', [1, 4], locate),
  shownArgs: (args: readonly string[]) => args.map(shownArgument),
};
