import { s3Location } from '../../storage/objects/s3/location.ts';
import { describedIn } from '../../storage/table-functions/external.ts';
import { s3Signature } from '../../storage/table-functions/s3.ts';
import type { EngineDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
import { storedParameters } from './arguments.ts';
import type { TableEngine } from './engine.ts';
import { externalEngine, numberedOf } from './external.ts';

const signature = s3Signature(['format', 'compression']);

function locate(engine: EngineDefinition, environment: SessionEnvironment, entry?: TableEntry) {
  const parameters = storedParameters(signature, engine, environment);
  const numbered = entry && {
    keys: numberedOf(entry),
    add: (key: string) => entry.save(entry.definition, [...new Set([...numberedOf(entry), key])]),
  };
  return { location: s3Location(parameters, environment.locations(), numbered), ...describedIn(parameters) };
}

export const s3Engine: TableEngine = {
  ...externalEngine('S3', [1, Infinity], locate, (entry) => ({
    async truncate({ environment }) {
      await locate(entry.definition.engine, environment, entry).location.remove();
      await entry.save(entry.definition, undefined);
    },
  })),
  signature,
};
