/** What the fields of a request say about its statement. */
import { EscapedText } from '../../engine/parameters.ts';
import type { SettingChanges, Settings } from '../../engine/settings.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import type { ServerConfig } from '../config/config.ts';
import type { SessionChoice } from '../sessions.ts';
import { escapedText, type HttpRequest } from './request.ts';

/** Any other field is a setting, or a parameter of the query. */
const RESERVED = new Set(
  `query database default_format user password quota_key query_id role stacktrace compress decompress session_id
  session_timeout session_check close_session client_protocol_version`.split(/\s+/),
);

const OLD_NAMES = new Map([
  ['buffer_size', 'http_response_buffer_size'],
  ['wait_end_of_query', 'http_wait_end_of_query'],
]);

const PREFIX = 'param_';

/** What a handler adds to the request. */
export interface Extras {
  /** Fields that are neither settings nor parameters. */
  readonly reserved?: readonly string[];
  /** Parameters that a field may give without the prefix. */
  readonly parameterNames?: ReadonlySet<string>;
  /** From the groups of the rule's patterns, as byte strings. No field can replace them. */
  readonly captures: ReadonlyMap<string, string>;
}

export function sessionChoiceOf(request: HttpRequest, { numbers }: ServerConfig): SessionChoice {
  const timeout = request.field('session_timeout') ?? String(numbers.default_session_timeout);
  if (!/^\d+$/.test(timeout) || Number(timeout) > numbers.max_session_timeout)
    fail(
      'INVALID_SESSION_TIMEOUT',
      `session_timeout is a number of seconds, at most max_session_timeout, ${numbers.max_session_timeout}`,
    );
  return {
    id: request.text('session_id'),
    timeout: Number(timeout),
    mustExist: request.flag('session_check'),
    closes: request.flag('close_session'),
  };
}

export function changesOf(
  request: HttpRequest,
  { reserved, parameterNames }: Extras,
  settings: Settings,
): SettingChanges {
  const isSetting = (name: string) =>
    !(RESERVED.has(name) || reserved?.includes(name) || parameterNames?.has(name) || name.startsWith(PREFIX));
  const changes = request.fields.flatMap(([name, value]) =>
    isSetting(name) ? [[OLD_NAMES.get(name) ?? name, decodeUtf8(value)] as const] : [],
  );
  const isReadOnly = settings.readonly > 0 || Number(changes.findLast(([name]) => name === 'readonly')?.[1]) > 0;
  return /^(GET|HEAD)$/.test(request.method) && !isReadOnly ? [...changes, ['readonly', 2]] : changes;
}

export function parametersOf(request: HttpRequest, { parameterNames, captures }: Extras): Map<string, EscapedText> {
  const given = request.fields.flatMap(([name, value]) => {
    if (parameterNames?.has(name)) return [[name, value] as const];
    return name.startsWith(PREFIX) ? [[name.slice(PREFIX.length), value] as const] : [];
  });
  return new Map([...given, ...captures].map(([name, value]) => [name, new EscapedText(escapedText(value))]));
}
