import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { cachedByPattern } from '../../runtime/regex/cache.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { constantString } from './arguments.ts';
import { legacyCharset } from './legacy-charsets.ts';
import { type Charset, UNICODE_CHARSETS } from './unicode-charsets.ts';

/** Case, punctuation and leading zeros do not count in a name. */
const charsetNamed = cachedByPattern((name): Charset => {
  const key = name.toLowerCase().replace(/[^a-z\d]|(?<!\d)0(?=\d)/g, '');
  const charset = UNICODE_CHARSETS.get(key)?.() ?? legacyCharset(name, key);
  return charset ?? fail('CANNOT_CREATE_CHARSET_CONVERTER', `Unknown character set '${decodeUtf8(name)}'`);
});

export const convertCharset: ScalarFunction = {
  name: 'convertCharset',
  description: 'A string recoded from one character set to another. What the second lacks becomes its substitute.',
  differs:
    'It has UTF-7, 8, 16 and 32, ASCII and the sets of the WHATWG Encoding Standard, not all those of ICU. ' +
    'ISO-2022-JP can only be read, and GB2312 is taken as GBK.',
  example: ["SELECT hex(convertCharset('café', 'UTF-8', 'windows-1252'))", '636166E9'],
  arity: [3, 3],
  bind(args, context) {
    expectKind(context, args, 0, 'String');
    const { decode } = charsetNamed(constantString(context, args, 1));
    const target = constantString(context, args, 2);
    const encode =
      charsetNamed(target).encode ??
      fail('CANNOT_CREATE_CHARSET_CONVERTER', `The character set '${target}' can be read, but not written`);
    return { type: STRING, run: (text: string) => encode(decode(text)) };
  },
};
