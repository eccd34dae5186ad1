/** The ports to listen on, each with its layers: those of `protocols`, and those that have an element of their own. */
import { resolve } from 'node:path';
import { createSecureContext, type TlsOptions } from 'node:tls';
import { PLAIN_PORT } from '../../storage/outside/native/protocol.ts';
import type { Surroundings } from '../http/handlers.ts';
import type { Site } from '../http/rules.ts';
import { TlsLayer } from '../layers/tls.ts';
import { PROTOCOLS, type Protocol } from '../protocols.ts';
import { Element } from './element.ts';

interface Stack {
  /** The outermost first. */
  readonly wrappers: readonly (TlsLayer | 'proxy1')[];
  readonly type: string;
  readonly protocol: Protocol;
  readonly site?: Site;
  /** For a protocol that begins TLS itself. */
  readonly tls?: TlsLayer;
}

export interface Endpoint extends Stack {
  /** Its place in the configuration. */
  readonly name: string;
  readonly host: string;
  readonly port: number;
  /** Whether to go on if the machine has no such address. */
  readonly optional: boolean;
  /** Whether to go on if another program has the port, which nobody asked for. */
  readonly yields: boolean;
}

/** The elements that are short for a stack of layers. */
export const PORTS = {
  http_port: ['http'],
  https_port: ['tls', 'http'],
  tcp_port: ['tcp'],
  tcp_port_secure: ['tls', 'tcp'],
  tcp_with_proxy_port: ['proxy1', 'tcp'],
  mysql_port: ['mysql'],
  postgresql_port: ['postgres'],
  interserver_http_port: ['interserver'],
};

const TLS_ELEMENTS = ['certificateFile', 'privateKeyFile', 'caConfig', 'verificationMode'];

/** What the layer does not say is as in `openSSL.server`. */
async function tlsOf(layer: Element, { root, files, folder }: Surroundings): Promise<TlsLayer> {
  const common = () => root.required('openSSL').required('server');
  const find = (name: string) => layer.child(name) ?? root.child('openSSL')?.child('server')?.child(name);
  const read = (name: string) => files.required(resolve(folder, (find(name) ?? common().required(name)).text));
  const mode = find('verificationMode');
  if (mode && !/^(none|relaxed|strict)$/.test(mode.text)) mode.invalid('must be none, relaxed or strict');
  const options: TlsOptions = {
    cert: await read('certificateFile'),
    key: await read('privateKeyFile'),
    ca: find('caConfig') && (await read('caConfig')),
  };
  (layer.child('certificateFile') ? layer : common()).reading(() => createSecureContext(options));
  return new TlsLayer({ ...options, requestCert: mode?.text === 'strict', rejectUnauthorized: true });
}

/** The layer and those below it, without the ones that only name another. */
function chainOf(top: Element, layers: readonly Element[]): Element[] {
  const chain = [top];
  for (let impl = top.child('impl'); impl; impl = chain.at(-1)?.child('impl')) {
    const { text } = impl;
    const next = layers.find(({ name }) => name === text) ?? impl.invalid(`names ${text}, which is not a layer`);
    if (chain.includes(next)) impl.invalid(`makes a loop: ${[...chain, next].map(({ name }) => name).join(', ')}`);
    chain.push(next);
  }
  chain.at(-1)?.required('type');
  return chain.filter((layer) => layer.child('type'));
}

async function stackOf(chain: readonly Element[], surroundings: Surroundings): Promise<Stack> {
  const { root } = surroundings;
  const [wrappers, last]: [Stack['wrappers'][number][], Element] = [[], chain[chain.length - 1]];
  for (const layer of chain) {
    const type = layer.required('type');
    const isWrapper = type.text === 'tls' || type.text === 'proxy1';
    if (!isWrapper && !PROTOCOLS.has(type.text))
      type.invalid(`must be one of ${['tls', 'proxy1', ...PROTOCOLS.keys()].join(', ')}`);
    if (isWrapper === (layer === last))
      layer.invalid(isWrapper ? 'needs impl, the layer that it carries' : 'carries no other layer, so takes no impl');
    if (isWrapper) wrappers.push(type.text === 'tls' ? await tlsOf(layer, surroundings) : 'proxy1');
  }
  const type = last.required('type').text;
  const protocol = PROTOCOLS.get(type) as Protocol;
  if ('site' in protocol) {
    const named = last.string('handlers');
    const handlers = named === undefined ? undefined : root.required(named);
    return { wrappers, type, protocol, site: await protocol.site(surroundings, handlers) };
  }
  const offersTls =
    protocol.beginsTls &&
    !wrappers.some((wrapper) => wrapper instanceof TlsLayer) &&
    [last, root.child('openSSL')?.child('server')].some((element) => element?.child('certificateFile'));
  return { wrappers, type, protocol, tls: offersTls ? await tlsOf(last, surroundings) : undefined };
}

interface Wanted extends Pick<Endpoint, 'name' | 'yields'> {
  readonly port: number | undefined;
  readonly host?: Element;
  readonly chain: readonly Element[];
}

function plainPort(name: string, port: number | undefined, types: readonly string[], yields = false): Wanted[] {
  const chain = types.map((type) => new Element(name, name, '', [new Element(name, 'type', type)]));
  return port === undefined ? [] : [{ name, port, chain, yields }];
}

function wantedBy(root: Element): Wanted[] {
  const layers = root.within('protocols');
  const composed = layers.map((layer) => {
    const own = layer.string('type') === 'tls' || !layer.child('impl') ? TLS_ELEMENTS : [];
    layer.allowOnly(
      'type',
      'impl',
      'host',
      'port',
      'description',
      ...own,
      ...(layer.child('impl') ? [] : ['handlers']),
    );
    const [port, host] = [layer.integer('port', 65_535), layer.child('host')];
    return { name: layer.place, port, host, chain: chainOf(layer, layers), yields: false };
  });
  const has = (...names: string[]) => names.some((name) => root.child(name));
  const isUsual = !has('http_port', 'https_port') && composed.every(({ port }) => port === undefined);
  return [
    ...plainPort('http_port', isUsual ? 8123 : undefined, PORTS.http_port),
    ...Object.entries(PORTS).flatMap(([name, types]) => plainPort(name, root.integer(name, 65_535), types)),
    ...plainPort('tcp_port', isUsual && !has('tcp_port', 'tcp_port_secure') ? PLAIN_PORT : undefined, ['tcp'], true),
    ...plainPort('prometheus.port', root.child('prometheus')?.integer('port', 65_535), ['prometheus']),
    ...composed,
  ];
}

export async function endpointsOf(surroundings: Surroundings): Promise<Endpoint[]> {
  const { root } = surroundings;
  const endpoints: Endpoint[] = [];
  for (const { name, port, host: own, chain, yields } of wantedBy(root)) {
    // A layer without a port is checked too.
    const stack = await stackOf(chain, surroundings);
    if (port === undefined) continue;
    const named = (own ? [own] : root.all('listen_host')).map((host) => host.text || host.invalid('is empty'));
    for (const host of named.length > 0 ? named : ['127.0.0.1', ...(port === 0 ? [] : ['::1'])]) {
      const optional = named.length > 0 ? (root.flag('listen_try') ?? false) : host === '::1';
      endpoints.push({ ...stack, name, host, port, optional, yields });
    }
  }
  return endpoints;
}
