/** The protocols in which an endpoint's layers can end. */
import type { Gauge } from '../engine/serving/host.ts';
import type { Element } from './config/element.ts';
import type { Surroundings } from './http/handlers.ts';
import { healthSite, prometheusSite, type Site, siteOf } from './http/rules.ts';
import { serveMysql } from './mysql/connection.ts';
import { serveNative } from './native/connection.ts';
import { servePostgres } from './postgres/connection.ts';
import type { Visit } from './visit.ts';

export type Protocol = {
  /** Its count of connections in system.metrics. */
  readonly gauge: Gauge;
} & (
  | {
      /** It never fails, and ends the connection. */
      serve(visit: Visit): Promise<void>;
      /** Whether a client can ask for TLS within the protocol. */
      readonly beginsTls?: boolean;
    }
  | {
      /** For one that is spoken over HTTP. `handlers` is the section that the layer names, if it names one. */
      site(surroundings: Surroundings, handlers: Element | undefined): Promise<Site> | Site;
    }
);

export const PROTOCOLS = new Map<string, Protocol>([
  [
    'http',
    {
      gauge: 'HTTPConnection',
      site: (surroundings, handlers) => siteOf(surroundings, handlers ?? surroundings.root.child('http_handlers')),
    },
  ],
  ['tcp', { gauge: 'TCPConnection', serve: serveNative }],
  ['mysql', { gauge: 'MySQLConnection', serve: serveMysql, beginsTls: true }],
  ['postgres', { gauge: 'PostgreSQLConnection', serve: servePostgres, beginsTls: true }],
  ['prometheus', { gauge: 'HTTPConnection', site: prometheusSite }],
  ['interserver', { gauge: 'InterserverConnection', site: healthSite }],
]);
