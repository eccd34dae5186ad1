/** The list of table engines. */

import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { PARTS_ENGINES } from '../parts/engines.ts';
import type { TableEngine } from './engine.ts';
import { fileEngine } from './file.ts';
import { givenEngine } from './given.ts';
import { mergeEngine } from './merge.ts';
import { nullEngine } from './null.ts';
import { urlEngine } from './url.ts';
import { viewEngine } from './view.ts';

export function tableEngines(): readonly TableEngine[] {
  return [...PARTS_ENGINES, fileEngine, mergeEngine, nullEngine, givenEngine, urlEngine, viewEngine];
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
