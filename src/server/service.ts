import type { AccessControl } from '../engine/access/control.ts';
import type { Catalog } from '../engine/catalog/catalog.ts';
import type { Monitor } from '../engine/serving/monitor.ts';
import type { ServerConfig } from './config/config.ts';
import type { Log } from './log.ts';
import type { Sessions } from './sessions.ts';

/** What every protocol answers its clients with. */
export interface Service {
  /** Replaced when the files change. */
  readonly config: ServerConfig;
  readonly catalog: Catalog;
  readonly access: AccessControl;
  readonly monitor: Monitor;
  readonly sessions: Sessions;
  readonly log: Log;
  readonly isStopping: boolean;
}
