/** The kinds of handler that `http_handlers` can name. */
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { scanToken } from '../../compiler/syntax/lexer.ts';
import { parseStatement } from '../../compiler/syntax/parse.ts';
import { statementOf } from '../../engine/library/database.ts';
import { EscapedText } from '../../engine/parameters.ts';
import type { Settings } from '../../engine/settings.ts';
import { byteString } from '../../runtime/bytes.ts';
import { concatenated } from '../../storage/byte-queue.ts';
import type { Element } from '../config/element.ts';
import type { ConfigFiles } from '../config/files.ts';
import { exposeMetrics, METRIC_GROUPS } from '../prometheus/metrics.ts';
import { limited } from './body.ts';
import { headerValue } from './headers.ts';
import type { Extras } from './options.ts';
import { type Exchange, runQuery, type Task } from './query.ts';
import { escapedText } from './request.ts';
import { readStatement } from './statement.ts';

export type Handler = (exchange: Exchange, captures: Extras['captures']) => Promise<void> | void;

/** What handlers are made from. */
export interface Surroundings {
  readonly root: Element;
  readonly files: ConfigFiles;
  /** That of the configuration. */
  readonly folder: string;
  /** user_files_path */
  readonly filesFolder: string;
}

const BODY_PARAMETER = '_request_body';

export function fixed(body: Uint8Array | string, status = 200): Handler {
  return ({ reply }) => reply.send(status, body);
}

async function taskOf(begun: string, body: AsyncIterable<Uint8Array>, settings: Settings): Promise<Task> {
  const { sql, head, data } = await readStatement(begun, body, settings.max_query_size);
  return { work: statementOf(sql), sql: head, data };
}

/** The statement is in a field, in the body, or begins in the one and goes on in the other. */
export function dynamicQuery(field = 'query'): Handler {
  return (exchange, captures) =>
    runQuery(exchange, {
      reserved: [field],
      captures: new Map([...captures].map(([name, value]) => [name.replace(/^param_/, ''), value])),
      task: (body, settings) => taskOf(exchange.request.field(field) ?? '', body, settings),
    });
}

function parameterNamesIn(sql: string): Set<string> {
  const names = new Set<string>();
  for (let token = scanToken(sql, 0); token.kind !== 'end'; token = scanToken(sql, token.end, token)) {
    const name = scanToken(sql, token.end, token);
    if (token.key === '{' && scanToken(sql, name.end, name).key === ':') names.add(name.text);
  }
  return names;
}

/** A request gives only values: parameters, and the rows of an INSERT. Its body is never read as SQL. */
function predefinedQuery(query: Element): Handler {
  const sql = query.text;
  const statement = query.reading(() => parseStatement(sql));
  const takesRows = statement.kind === 'insert' && statement.source.kind === 'format';
  const parameterNames = parameterNamesIn(sql);
  async function task(body: AsyncIterable<Uint8Array>, { max_query_size: most }: Settings): Promise<Task> {
    const parameters = new Map<string, EscapedText>();
    if (parameterNames.has(BODY_PARAMETER)) {
      const chunks: Uint8Array[] = [];
      for await (const chunk of limited(body, 'max_query_size', most)) chunks.push(new Uint8Array(chunk));
      parameters.set(
        BODY_PARAMETER,
        new EscapedText(escapedText(byteString(concatenated(chunks)).replaceAll('\\', '\\\\'))),
      );
    }
    return { work: statementOf(sql), sql, data: takesRows ? body : undefined, parameters };
  }
  return (exchange, captures) => runQuery(exchange, { parameterNames, captures, task });
}

async function artefact(element: Element, { files, folder }: Surroundings): Promise<Handler> {
  const { artefactWork, exportedQuery, manifestOf } = await import('../../engine/artefacts/run.ts');
  const path = resolve(folder, element.required('module').text);
  const version = createHash('sha256')
    .update(await files.required(path))
    .digest('hex');
  const query = await exportedQuery(path, element.string('query'), version);
  const { name, plan } = manifestOf(query);
  const parameterNames = new Set(plan.late.flatMap((slot) => (slot.kind === 'parameter' ? [slot.name] : [])));
  const task = async () => ({ work: artefactWork(query), sql: `SELECT /* artefact ${name} */` });
  return (exchange, captures) => runQuery(exchange, { parameterNames, captures, task });
}

/** The text itself, that of another element after `config://`, or a file of user_files_path after `file://`. */
async function staticContent(element: Element, { root, files, filesFolder }: Surroundings): Promise<Handler> {
  const content = element.child('response_content');
  const [, scheme, name] = /^(config|file):\/\/(.*)$/s.exec(content?.text ?? '') ?? [];
  const status = element.integer('status', 599) ?? 200;
  if (status < 200) element.required('status').invalid('must be at least 200');
  if (scheme === 'file') return fixed(await files.required(resolve(filesFolder, `./${name}`)), status);
  if (scheme === 'config')
    return fixed(name.split('.').reduce((parent, part) => parent.required(part), root).text, status);
  return fixed(content?.text ?? 'Ok.\n', status);
}

export const play: Handler = async ({ reply }) => {
  const page = await readFile(new URL('../../bundle/play.html', import.meta.url));
  reply.set([
    ['Content-Type', 'text/html; charset=UTF-8'],
    ['X-Frame-Options', 'DENY'],
  ]);
  reply.send(200, page);
};

export const OK = fixed('Ok.\n');

function redirect(element: Element): Handler {
  const [location, status] = [headerValue(element.required('location').text), element.integer('status', 399) ?? 302];
  if (status < 300) element.required('status').invalid('must be at least 300');
  return ({ reply }) => {
    reply.set([['Location', location]]);
    reply.send(status, '');
  };
}

/** For each type, its own elements and how to make it. */
const TYPES = new Map<
  string,
  readonly [string[], (element: Element, surroundings: Surroundings) => Handler | Promise<Handler>]
>([
  ['predefined_query_handler', [['query'], (element) => predefinedQuery(element.required('query'))]],
  ['dynamic_query_handler', [['query_param_name'], (element) => dynamicQuery(element.string('query_param_name'))]],
  ['artefact', [['module', 'query'], artefact]],
  ['static', [['status', 'response_content'], staticContent]],
  ['redirect', [['status', 'location'], redirect]],
  ['ping', [[], () => OK]],
  ['replicas_status', [[], () => OK]],
  ['play', [[], () => play]],
  ['prometheus', [METRIC_GROUPS, exposeMetrics]],
  ['expose_metrics', [METRIC_GROUPS, exposeMetrics]],
  [
    'remote_write',
    [['database', 'table'], async (element) => (await import('../prometheus/write.ts')).remoteWrite(element)],
  ],
  [
    'remote_read',
    [['database', 'table'], async (element) => (await import('../prometheus/read.ts')).remoteRead(element)],
  ],
]);

export async function handlerOf(element: Element, surroundings: Surroundings): Promise<Handler> {
  const type = element.required('type');
  const [own, make] = TYPES.get(type.text) ?? type.invalid(`must be one of ${[...TYPES.keys()].join(', ')}`);
  element.allowOnly('type', 'content_type', 'http_response_headers', ...own);
  if (element.all('query').length > 1) element.invalid('can have only one query');
  return make(element, surroundings);
}
