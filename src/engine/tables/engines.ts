/** The list of table engines. */

import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { PARTS_ENGINES } from '../parts/engines.ts';
import { bufferEngine } from './buffer.ts';
import { dictionaryEngine } from './dictionary.ts';
import { distributedEngine } from './distributed.ts';
import type { TableEngine } from './engine.ts';
import { fileEngine } from './file.ts';
import { givenEngine } from './given.ts';
import { kafkaEngine } from './kafka.ts';
import { mergeEngine } from './merge.ts';
import { nullEngine } from './null.ts';
import { proxyEngine } from './proxy.ts';
import { randomEngine } from './random.ts';
import { redisEngine } from './redis.ts';
import { s3Engine } from './s3.ts';
import { SQL_SERVER_ENGINES } from './sql-server.ts';
import { timeSeriesEngine } from './time-series.ts';
import { urlEngine } from './url.ts';
import { viewEngine } from './view.ts';

export function tableEngines(): readonly TableEngine[] {
  return [
    ...PARTS_ENGINES,
    fileEngine,
    mergeEngine,
    nullEngine,
    bufferEngine,
    randomEngine,
    proxyEngine,
    givenEngine,
    urlEngine,
    viewEngine,
    dictionaryEngine,
    s3Engine,
    ...SQL_SERVER_ENGINES,
    redisEngine,
    kafkaEngine,
    distributedEngine,
    timeSeriesEngine,
  ];
}

export function findEngine(name: string): TableEngine {
  const found = tableEngines().find((engine) => engine.name === name);
  return (
    found ??
    fail(
      'UNKNOWN_STORAGE',
      `Unknown table engine ${name}${suggestion(
        name,
        tableEngines().map((engine) => engine.name),
      )}`,
    )
  );
}
