/** The shape of a query, without its literals, by which a log's similar queries can be grouped. */
import { Scratch } from '../../runtime/kernels/scratch.ts';
import { UINT64 } from '../../runtime/types/data-type.ts';
import type { ScalarFunction } from '../definition.ts';
import { sipHash64 } from '../hashes/plain.ts';
import { type QueryToken, queryTokens, UNICODE_MINUS } from './query-tokens.ts';
import { byRewriting, unary } from './unary.ts';

/** What stands for each thing that is left out. */
interface Marks {
  readonly literal: string;
  /** Follows `literal` for a list of several. */
  readonly more: string;
  readonly name: string;
  readonly gap: string;
  /** The signs that are passed over after a comma in a list of literals. */
  readonly signs: readonly string[];
}

const READABLE: Marks = { literal: '?', more: '..', name: '`?`', gap: ' ', signs: ['+', '-', UNICODE_MINUS] };
const HASHED: Marks = { literal: '\0', more: '\0', name: '\x01', gap: '', signs: [] };

/** As long as a UUID. */
const LONG_NAME = 36;

/** Whether the token is a name that a program may have made up. A function's name never is. */
function looksGenerated({ kind, text, end }: QueryToken, sql: string): boolean {
  if (kind !== 'name' && (kind !== 'word' || sql[end] === '(')) return false;
  return text.length >= LONG_NAME || /[ \t-\r]|(\d\D*){3}/.test(text);
}

/** Literals with only commas and gaps between them, and what has followed the last. */
interface List {
  readonly isSeveral: boolean;
  comma?: true;
  gap?: true;
}

function shapeOf(sql: string, marks: Marks, keepsNames: boolean): string {
  let shape = '';
  let list: List | undefined;
  let afterGap = true;
  const closeList = () => {
    if (list)
      shape +=
        marks.literal + (list.isSeveral ? marks.more : '') + (list.comma ? ',' : '') + (list.gap ? marks.gap : '');
    list = undefined;
  };
  for (const token of queryTokens(sql)) {
    const { kind, text } = token;
    if (kind === 'number' || kind === 'string') list = { isSeveral: list !== undefined };
    else if (kind === 'gap' && list) list.gap = true;
    else if (kind === 'gap') shape += afterGap ? '' : marks.gap;
    else if (list && text === ',') list.comma = true;
    else if (!(list?.comma && marks.signs.includes(text))) {
      closeList();
      shape += !keepsNames && looksGenerated(token, sql) ? marks.name : text;
    }
    afterGap = kind === 'gap';
  }
  closeList();
  return shape;
}

function functionsFor(keepsNames: boolean): ScalarFunction[] {
  const suffix = keepsNames ? 'KeepNames' : '';
  const hashName = `normalizedQueryHash${suffix}`;
  const names = keepsNames ? '' : ' So are names that are long, or have a space or three digits.';
  return [
    unary(
      {
        name: `normalizeQuery${suffix}`,
        description: `SQL without comments, with each literal or list of literals replaced by a mark.${names}`,
        example: [`SELECT normalizeQuery${suffix}('x2024 IN (1, 2)')`, `${keepsNames ? 'x2024' : '`?`'} IN (?..)`],
        fixedString: 'illegal column',
      },
      byRewriting((sql) => shapeOf(sql, READABLE, keepsNames)),
    ),
    unary(
      {
        name: hashName,
        description: `A hash that is equal for queries that differ only in spacing and what \`normalizeQuery${suffix}\` hides.`,
        example: [`SELECT ${hashName}('x = 1') = ${hashName}('x=2')`, '1'],
        fixedString: 'illegal column',
      },
      () => {
        const scratch = new Scratch();
        function run(sql: string): bigint {
          const shape = shapeOf(sql, HASHED, keepsNames);
          return sipHash64(scratch.hold(shape), 0, shape.length);
        }
        return { type: UINT64, run };
      },
    ),
  ];
}

export const QUERY_SHAPE_FUNCTIONS = [false, true].flatMap(functionsFor);
