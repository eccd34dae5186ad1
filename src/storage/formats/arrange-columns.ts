import { fail } from '../../runtime/errors.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { ReadRequest } from './format.ts';
import { matchNames } from './match-names.ts';
import { hintedTypes } from './schema-hints.ts';

/** For each column in a header, the position of its field, or -1. Undefined if the user has the header ignored. */
export function arrangeColumns(
  names: readonly string[],
  types: readonly string[] | undefined,
  fields: readonly Field[],
  { settings, source }: ReadRequest,
): number[] | undefined {
  if (!settings.input_format_with_names_use_header) return undefined;
  const targets = matchNames(names, fields);
  const hints = hintedTypes(settings);
  for (const [i, target] of targets.entries()) {
    const problem = (text: string) => fail('INCORRECT_DATA', `The column ${quoteName(names[i])} of ${source} ${text}`);
    if (target < 0) {
      if (!settings.input_format_skip_unknown_fields) problem('is not in the structure');
    } else if (targets.indexOf(target) < i) problem('comes twice in its header');
    else if (types && settings.input_format_with_types_use_header && !hints.has(names[i])) {
      const { name } = fields[target].type;
      if (types[i] !== name) problem(`has the type ${types[i]} in its header, not ${name}`);
    }
  }
  return targets;
}
