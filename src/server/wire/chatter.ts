/** The statements that drivers send of their own accord, which are not in ClickHouse's dialect. */
import { scanToken } from '../../compiler/syntax/lexer.ts';
import type { Token } from '../../compiler/syntax/token.ts';
import { fail } from '../../runtime/errors.ts';

/** What a client's statement comes to. */
export interface Command {
  /** The first words, in upper case. */
  readonly verb: string;
  /** What the engine has to run, if anything. */
  readonly sql?: string;
  /** The prepared statement that it is about. */
  readonly name?: string;
  /** Its rows are not sent. */
  readonly isSilent?: true;
  /** `manual` and `automatic` are MySQL's two states of autocommit. */
  readonly transaction?: 'begin' | 'commit' | 'rollback' | 'manual' | 'automatic';
}

export interface Dialect {
  /** The variables that may be set to no effect, in lower case. */
  readonly ignored: RegExp;
  /** Takes the first tokens' text in upper case, with a space between them. */
  translate(words: string, tokens: readonly Token[]): Command | undefined;
}

/** No statement of these kinds is longer. */
const MOST_TOKENS = 256;
const OBJECT = /^(CREATE|DROP|ALTER|TRUNCATE) (?:OR REPLACE |TEMPORARY )*(TABLE|VIEW|DATABASE|FUNCTION|ROLE)\b/;
const TRANSACTIONS = [
  ['begin', 'BEGIN', /^(BEGIN|START TRANSACTION)( (WORK|TRANSACTION|ISOLATION|READ|WITH|NOT|DEFERRABLE)\b[A-Z ,]*)?$/],
  ['commit', 'COMMIT', /^(COMMIT|END)( WORK| TRANSACTION)?$/],
  ['rollback', 'ROLLBACK', /^(ROLLBACK|ABORT)( WORK| TRANSACTION)?$/],
] as const;
const ALIASES = new Map([
  ['time_zone', 'session_timezone'],
  ['timezone', 'session_timezone'],
  ['sql_select_limit', 'limit'],
]);
const ENCODING_VARIABLES = /^(names|charset|client_encoding|character_set_(client|connection|results))$/;
/** Bytes pass unchanged, and in these no byte of a character can be taken for a quote or a backslash. */
const ENCODINGS = /^(utf-?8(mb[34])?|unicode|(sql_)?ascii|latin1|binary|null|default)$/i;

function firstTokens(sql: string): Token[] {
  const tokens: Token[] = [];
  for (let token = scanToken(sql, 0); token.kind !== 'end' && tokens.length < MOST_TOKENS; ) {
    tokens.push(token);
    token = scanToken(sql, token.end, token);
  }
  return tokens;
}

/** Cuts at the commas that come before another `name =`. Others belong to a value that is a list. */
function assignmentsIn(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  let depth = 0;
  for (const [i, token] of tokens.entries()) {
    depth += Number(/^[([{]$/.test(token.key)) - Number(/^[)\]}]$/.test(token.key));
    const cuts = depth === 0 && token.key === ',' && tokens.slice(i + 2, i + 6).some(({ key }) => key === '=');
    if (cuts) items.push([]);
    else items[items.length - 1].push(token);
  }
  return items;
}

function readAssignment(item: readonly Token[]): { name: string; value: readonly Token[] } | undefined {
  let at = Number(item[0]?.key === '@@');
  if (/^(SESSION|LOCAL)$/.test(item[at]?.key)) at += item[at + 1]?.key === '.' ? 2 : 1;
  const [first, second] = item.slice(at);
  if (first?.kind !== 'word' || !second) return undefined;
  if (second.key === '=' || second.key === 'TO') return { name: first.text, value: item.slice(at + 2) };
  if (first.key === 'TIME' && second.key === 'ZONE') return { name: 'timezone', value: item.slice(at + 2) };
  if (first.key === 'CHARACTER' && second.key === 'SET') return { name: 'names', value: item.slice(at + 2) };
  return /^(NAMES|CHARSET)$/.test(first.key) ? { name: 'names', value: item.slice(at + 1) } : undefined;
}

/** Undefined if it is not a list of assignments, as SET ROLE is not. */
function translateSet(sql: string, tokens: readonly Token[], { ignored }: Dialect): Command | undefined {
  const kept: string[] = [];
  let transaction: Command['transaction'];
  for (const item of assignmentsIn(tokens.slice(1))) {
    const { name = '', value = [] } = readAssignment(item) ?? {};
    if (value.length === 0) return undefined;
    const [lower, { text }] = [name.toLowerCase(), value[0]];
    const written = sql.slice(value[0].at, value[value.length - 1].end);
    if (lower === 'autocommit') transaction = /^(0|off|false)$/i.test(text) ? 'manual' : 'automatic';
    else if (ENCODING_VARIABLES.test(lower)) {
      if (!ENCODINGS.test(text)) fail('NOT_IMPLEMENTED', `Text is sent as UTF-8, and not as ${written}`);
    } else if (ALIASES.get(lower) === 'session_timezone') kept.push(`session_timezone = ${zoneFor(text) ?? written}`);
    else if (!ignored.test(lower)) kept.push(`${ALIASES.get(lower) ?? name} = ${written}`);
  }
  return { verb: 'SET', transaction, sql: kept.length > 0 ? `SET ${kept.join(', ')}` : undefined };
}

function zoneFor(text: string): string | undefined {
  if (/^[+-]0?0:00$/.test(text)) return "'UTC'";
  return /^(system|local)$/i.test(text) ? 'DEFAULT' : undefined;
}

function writesFile(sql: string): boolean {
  if (!/outfile/i.test(sql)) return false;
  for (let token = scanToken(sql, 0); token.kind !== 'end'; ) {
    const next = scanToken(sql, token.end, token);
    if (token.key === 'INTO' && next.key === 'OUTFILE') return true;
    token = next;
  }
  return false;
}

export function commandOf(sql: string, dialect: Dialect): Command {
  const { key } = scanToken(sql, 0);
  if (key !== 'INSERT' && writesFile(sql)) return { verb: key, sql, isSilent: true };
  if (/^(SELECT|WITH|FROM|\()$/.test(key)) return { verb: 'SELECT', sql };
  if (key === 'INSERT') return { verb: key, sql };
  const tokens = firstTokens(sql);
  const words = tokens.map((token) => token.key || (token.kind === 'number' ? token.text : '"')).join(' ');
  const [transaction, verb] = TRANSACTIONS.find(([, , pattern]) => pattern.test(words)) ?? [];
  if (verb) return { verb, transaction };
  if (/^SET (SESSION (CHARACTERISTICS AS )?)?TRANSACTION [A-Z ,]+$/.test(words)) return { verb: 'SET' };
  const isSet = key === 'SET' && tokens.length < MOST_TOKENS;
  return (
    dialect.translate(words, tokens) ??
    (isSet ? translateSet(sql, tokens, dialect) : undefined) ?? {
      verb: OBJECT.exec(words)?.slice(1).join(' ') ?? key,
      sql,
    }
  );
}

/** Whether it gives rows and changes nothing. */
export const isQuery = ({ verb, isSilent }: Command): boolean =>
  !isSilent && /^(SELECT|SHOW|DESC|DESCRIBE|EXPLAIN|EXISTS)$/.test(verb);
