/** s3Cluster(cluster, ...): the objects are listed here, and each is read by whichever shard is free. */
import { fail } from '../../runtime/errors.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { FORMAT_SETTINGS } from '../formats/settings.ts';
import { parseS3Address } from '../objects/s3/address.ts';
import { s3Location } from '../objects/s3/location.ts';
import { objectsTable } from '../objects/table.ts';
import type { Source } from '../outside/native/source.ts';
import { HEADER_KEYS, isSecretKey, type Parameters, parametersOf, type Signature } from '../outside/parameters.ts';
import { type TableContext, type TableFunction, textArgument } from './definition.ts';
import { describedIn } from './external.ts';
import { S3_SIGNATURE } from './s3.ts';

const PATTERN_SIGNS = /[*?{}]/g;

/** The call with which a shard reads an object. Without keys of its own, the shard signs as it is configured to. */
function callFor(path: string, parameters: Parameters, fields: readonly Field[]): string {
  const { bucketUrl, bucket, versionId } = parseS3Address(parameters.url);
  const key = path.slice(bucket.length + 1);
  const escaped = key.split(PATTERN_SIGNS).map((part) => encodeURIComponent(part).replaceAll('%2F', '/'));
  const isUnsigned = parameters.flag('no_sign_request') || parameters.text('nosign');
  const structure = fields.flatMap(({ name, type, hidden }) => (hidden ? [] : [`${quoteName(name)} ${type.name}`]));
  const texts = [
    bucketUrl + escaped.join('?') + (versionId ? `?versionId=${versionId}` : ''),
    ...(isUnsigned
      ? ['NOSIGN']
      : ['access_key_id', 'secret_access_key', 'session_token'].flatMap((name) => parameters.all(name))),
    parameters.text('format') ?? 'auto',
    structure.join(', '),
    parameters.text('compression') ?? 'auto',
  ];
  const [names, values] = HEADER_KEYS.map((name) => parameters.all(name).map(quoteString));
  const headers = names.length > 0 ? [`headers(${names.map((name, i) => `${name} = ${values[i]}`).join(', ')})`] : [];
  const call = `s3(${[...texts.map(quoteString), ...headers].join(', ')})`;
  if (escaped.length === 1) return call;
  // A pattern cannot spell these signs, so it matches more, and the path tells which is meant.
  return `(SELECT ${fields.map(({ name }) => quoteName(name)).join(', ')} FROM ${call} WHERE _path = ${quoteString(path)})`;
}

function formatChanges({ formats }: TableContext): Source['settings'] {
  const names = (Object.keys(FORMAT_SETTINGS) as (keyof typeof FORMAT_SETTINGS)[]).filter(
    (name) => formats.settings[name] !== FORMAT_SETTINGS[name] || formats.settings.explicit?.includes(name),
  );
  return [
    ...names.map((name) => ({ name, value: String(formats.settings[name]), isImportant: true })),
    { name: 'session_timezone', value: formats.timeZone, isImportant: false },
  ];
}

const signature: Signature = {
  ...S3_SIGNATURE,
  positions: ([, ...rest]) => ['cluster', ...S3_SIGNATURE.positions(rest)],
};

export const s3Cluster: TableFunction = {
  name: 's3Cluster',
  arity: [2, Infinity],
  source: 'S3',
  signature,
  async open([first, ...args], context) {
    const cluster = context.cluster(textArgument('s3Cluster', first));
    const parameters = parametersOf(S3_SIGNATURE, args, context.collection);
    if (parameters.text('region')) fail('BAD_ARGUMENTS', 's3Cluster takes no region: the shards go by the URL');
    const location = s3Location(parameters, context.locations());
    const objects = await location.list();
    const data = { location: { ...location, list: async () => objects }, ...describedIn(parameters) };
    const { fields } = await objectsTable(data, context.formats, context.locations().signal);
    const { Shards } = await import('../outside/native/shards.ts');
    const source: Source = {
      name: location.name,
      pieces: objects.map(({ path }) => callFor(path, parameters, fields)),
      settings: formatChanges(context),
      secrets: parameters.entries.flatMap(([key, value]) => (isSecretKey(key) && value ? [value] : [])),
    };
    return new Shards(cluster, context).table(source, fields);
  },
};
