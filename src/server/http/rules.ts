/** Which handler answers a request. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { compileRegex } from '../../runtime/regex/engines.ts';
import type { Element } from '../config/element.ts';
import { exposeMetrics, METRIC_GROUPS } from '../prometheus/metrics.ts';
import { dynamicQuery, fixed, type Handler, handlerOf, OK, play, type Surroundings } from './handlers.ts';
import { type Headers, headersIn, headerValue } from './headers.ts';
import { type HttpRequest, percentDecoded } from './request.ts';

/** The values of a pattern's named groups, or undefined if the request does not match. */
type Captures = readonly (readonly [name: string, value: string])[] | undefined;
type Test = (request: HttpRequest) => Captures;

export interface Rule {
  readonly tests: readonly Test[];
  readonly handler: Handler;
  readonly headers: Headers;
}

/** What an endpoint answers. */
export interface Site {
  readonly rules: readonly Rule[];
  /** For every response. */
  readonly headers: Headers;
  readonly notFound: string;
}

const REGEX_PREFIX = 'regex:';

/** The name of each group that captures, or undefined for one that has none. */
function groupNames(pattern: string): (string | undefined)[] {
  const tokens = pattern.matchAll(/\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|(\((?!\?)|\(\?P?<(\w+)>)/gs);
  return [...tokens].flatMap(([, opening, name]) => (opening ? [name] : []));
}

/** The whole text must be the element's, or match the pattern that follows `regex:`. */
function textTest(element: Element, of: (request: HttpRequest) => string, decode = (text: string) => text): Test {
  const wanted = encodeUtf8(element.text);
  if (!wanted.startsWith(REGEX_PREFIX)) return (request) => (of(request) === wanted ? [] : undefined);
  const pattern = wanted.slice(REGEX_PREFIX.length);
  const [regex, names] = [element.reading(() => compileRegex(`^(?:${pattern})$`)), groupNames(pattern)];
  return (request) => {
    const match = regex.searchIn(of(request))(0);
    return (
      match && names.flatMap((name, i) => (name === undefined ? [] : [[name, decode(match[i + 1] ?? '')] as const]))
    );
  };
}

const when =
  (holds: (request: HttpRequest) => boolean): Test =>
  (request) =>
    holds(request) ? [] : undefined;
const methodIn = (methods: readonly string[]) => when(({ method }) => methods.includes(method));

function testsOf(condition: Element): Test[] {
  switch (condition.name) {
    case 'url':
      return [textTest(condition, ({ path }) => path, percentDecoded)];
    case 'headers':
      return condition.children.map((header) =>
        textTest(header, (request) => request.header(header.name.toLowerCase()) ?? ''),
      );
    case 'method':
    case 'methods':
      return [methodIn(condition.text.toUpperCase().split(/\s*,\s*/))];
    case 'empty_query_string':
      return [when(({ queryString }) => queryString === '')];
    default:
      return [];
  }
}

const reading = (test: Test, handler: Handler): Rule => ({
  tests: [methodIn(['GET', 'HEAD']), test],
  handler,
  headers: [],
});
const at = (wanted: string) => when(({ path }) => path === wanted);

/** The rules of the section `prometheus`: its handlers, or else one for its endpoint. */
async function prometheusRules(surroundings: Surroundings, handlers?: Element): Promise<Rule[]> {
  const section = surroundings.root.child('prometheus');
  section?.allowOnly('port', 'endpoint', 'handlers', 'status_info', ...METRIC_GROUPS);
  const [listed, endpoint] = [handlers ?? section?.child('handlers'), section?.child('endpoint')];
  if (endpoint && section?.child('handlers')) endpoint.invalid('cannot be used together with handlers');
  if (endpoint && !endpoint.text.startsWith('/')) endpoint.invalid('must start with /');
  if (!listed) return [reading(at(endpoint?.text ?? '/metrics'), exposeMetrics(section))];
  return Promise.all(listed.children.map((rule) => ruleOf(rule, surroundings)));
}

async function defaultRules(surroundings: Surroundings): Promise<Rule[]> {
  const { root } = surroundings;
  const hasOwnPort =
    root.child('prometheus')?.child('port') ||
    root.within('protocols').some((layer) => layer.string('type') === 'prometheus');
  const greeting = root.string('http_server_default_response');
  return [
    {
      ...reading(
        when(({ path, queryString }) => path === '/' && queryString === ''),
        greeting === undefined ? OK : fixed(greeting),
      ),
      headers: [['Content-Type', 'text/html; charset=UTF-8']],
    },
    reading(at('/ping'), OK),
    reading(at('/replicas_status'), OK),
    reading(at('/play'), play),
    ...(root.child('prometheus') && !hasOwnPort ? await prometheusRules(surroundings) : []),
    {
      tests: [
        methodIn(['GET', 'HEAD', 'POST']),
        when(({ path, method }) => method === 'POST' || /^\/(query\/?)?$/.test(path)),
      ],
      handler: dynamicQuery(),
      headers: [],
    },
  ];
}

async function ruleOf(rule: Element, surroundings: Surroundings): Promise<Rule> {
  rule.allowOnly('url', 'method', 'methods', 'headers', 'empty_query_string', 'handler');
  const handler = rule.required('handler');
  const types = handler.all('content_type').map(({ text }) => ['Content-Type', headerValue(text)] as const);
  const headers = [...types, ...headersIn(handler.within('http_response_headers'))];
  return { tests: rule.children.flatMap(testsOf), handler: await handlerOf(handler, surroundings), headers };
}

/** The section is written as `http_handlers` is. */
export async function siteOf(surroundings: Surroundings, section: Element | undefined): Promise<Site> {
  const listed = section?.children.filter(({ name }) => name !== 'common_http_response_headers') ?? [];
  const rules: Rule[] = [];
  // The defaults take every POST, so they come last wherever they are written.
  for (const element of listed) if (element.name !== 'defaults') rules.push(await ruleOf(element, surroundings));
  const hasDefaults = listed.length === 0 || listed.some(({ name }) => name === 'defaults');
  return {
    rules: hasDefaults ? [...rules, ...(await defaultRules(surroundings))] : rules,
    headers: headersIn(section?.within('common_http_response_headers') ?? []),
    notFound: 'Nothing is here. Send queries to /, check health at /ping, or open /play in a browser.\n',
  };
}

export const prometheusSite = async (surroundings: Surroundings, handlers: Element | undefined): Promise<Site> => ({
  rules: await prometheusRules(surroundings, handlers),
  headers: [],
  notFound: 'Nothing is here. This port answers Prometheus, at the paths that the configuration gives.\n',
});

export const healthSite = (): Site => ({
  rules: ['/', '/ping', '/replicas_status'].map((path) => reading(at(path), OK)),
  headers: [],
  notFound: 'Nothing is replicated, so this port only answers health checks, at /ping.\n',
});

/** The first rule that matches. */
export function matchRule(
  rules: readonly Rule[],
  request: HttpRequest,
): { rule: Rule; captures: Map<string, string> } | undefined {
  for (const rule of rules) {
    const outcomes = rule.tests.map((test) => test(request));
    if (outcomes.every((outcome) => outcome !== undefined)) return { rule, captures: new Map(outcomes.flat()) };
  }
  return undefined;
}
