import { URL_SIGNATURE, urlData } from '../../storage/table-functions/url.ts';
import { storedParameters } from './arguments.ts';
import type { TableEngine } from './engine.ts';
import { externalEngine } from './external.ts';

const signature = { ...URL_SIGNATURE, name: 'Engine URL', positions: () => ['url', 'format', 'compression'] };

export const urlEngine: TableEngine = {
  ...externalEngine('URL', [1, Infinity], (engine, environment) =>
    urlData(storedParameters(signature, engine, environment), environment.locations()),
  ),
  signature,
};
