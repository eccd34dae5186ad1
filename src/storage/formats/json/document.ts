import type { Field } from '../../../runtime/types/data-type.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import { decodeName } from '../text/windows-1252.ts';

const STRING = String.raw`"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"`;
const COLUMN = String.raw`\s*\{\s*"name"\s*:\s*${STRING}\s*,\s*"type"\s*:\s*${STRING}\s*\}\s*`;
const DOCUMENT = String.raw`^\s*\{\s*"meta"\s*:\s*(\[${COLUMN}(?:,${COLUMN})*\])\s*,\s*"data"\s*:\s*(?=[[{])`;
/** JSON has fewer kinds of space than `\s`, and JSON.parse must take whatever this matches. */
const HEADER = new RegExp(DOCUMENT.replaceAll('\\s', '[ \\t\\r\\n]'));

/** The columns that text in the JSON format declares, and the length of all before its data. */
export function documentHeader(head: string): { readonly length: number; readonly fields: Field[] } | undefined {
  const match = HEADER.exec(head);
  if (!match) return undefined;
  const meta: { name: string; type: string }[] = JSON.parse(decodeName(match[1]));
  return { length: match[0].length, fields: meta.map(({ name, type }) => ({ name, type: parseDataType(type) })) };
}
