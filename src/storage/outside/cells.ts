/** Values from the text that another server gives for them. */
import { conversion } from '../../functions/conversion/convert.ts';
import type { QueryContext } from '../../functions/definition.ts';
import { fail, toFailure } from '../../runtime/errors.ts';
import { type Field, STRING, withoutNull } from '../../runtime/types/data-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';

/** Takes a byte string. */
export type CellReader = (text: string | null) => Value;

export const textReader = ({ type }: Pick<Field, 'type'>, context: QueryContext): ((text: string) => Value) =>
  conversion(STRING, withoutNull(fullType(type)), context).run as (text: string) => Value;

/** NULL is the default of a type that has none. What does not parse is an error that says where it came from. */
export function cellReader({ name, type }: Field, owner: string, read: (text: string) => Value): CellReader {
  const missing = defaultValue(type);
  return (text) => {
    try {
      return text === null ? missing : read(text);
    } catch (error) {
      const { codeName, message } = toFailure(error);
      return fail(codeName, `Column ${name} of ${owner}: ${message}`);
    }
  };
}
