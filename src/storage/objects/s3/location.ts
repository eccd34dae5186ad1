/** The objects of an S3 bucket as a location. The code that speaks to it loads on first use. */
import { fail } from '../../../runtime/errors.ts';
import type { Parameters } from '../../outside/parameters.ts';
import type { Location, LocationContext } from '../location.ts';
import { expandBraces, hasWildcards, PARTITION_ID, withPartition } from '../patterns.ts';
import { streamWriter } from '../stream-writer.ts';
import { credentialsOf, parseS3Address } from './address.ts';
import type { S3Client } from './client.ts';
import type { S3Object } from './reading.ts';

/** The keys that a table's inserts have made beside its own. */
export interface Numbered {
  readonly keys: readonly string[];
  add(key: string): Promise<void>;
}

export interface S3Location extends Location {
  /** Deletes the object, and the numbered ones. */
  remove(): Promise<void>;
}

/** `data.csv` is followed by `data.1.csv`. */
const numberedKey = (key: string, number: number): string => key.replace(/(\.[^/]*)?$/, `.${number}$1`);

export function s3Location(parameters: Parameters, context: LocationContext, numbered?: Numbered): S3Location {
  const { settings } = context;
  const { bucketUrl, bucket, key, versionId } = parseS3Address(parameters.url);
  const name = bucketUrl + key;
  const account = {
    credentials: credentialsOf(parameters, context),
    headers: parameters.headers,
    region: parameters.text('region'),
  };
  const connect = async (url = bucketUrl) => new (await import('./client.ts')).S3Client(url, account, context);
  const reading = () => import('./reading.ts');
  const partitioned = name.includes(PARTITION_ID);

  function checkWritable(): void {
    if (hasWildcards(key) || versionId)
      fail('DATABASE_ACCESS_DENIED', `${name} is a pattern or a version, which can be read but not written`);
  }

  /** Names that are all spelt out need no right to list the bucket. */
  async function find(client: S3Client): Promise<S3Object[]> {
    const { findObject, matchObjects } = await reading();
    if (partitioned || /[*?]|\d\.\.\d+\}/.test(key)) {
      const matched = await matchObjects(client, key.replaceAll(PARTITION_ID, '*'));
      return matched.length > 0 || !settings.s3_throw_on_zero_files_match
        ? matched
        : fail('FILE_DOESNT_EXIST', `Nothing matches ${name}`);
    }
    const found: S3Object[] = [];
    for (const one of [...expandBraces(key, ',', settings.glob_expansion_max_elements), ...(numbered?.keys ?? [])]) {
      const object = await findObject(client, one, versionId);
      if (object) found.push(object);
      else if (!settings.s3_ignore_file_doesnt_exist) fail('S3_ERROR', `There is no object ${bucketUrl}${one}`);
    }
    return found;
  }

  return {
    name,
    path: key,
    partitioned,
    async list() {
      if (bucket.includes(PARTITION_ID))
        fail('NOT_IMPLEMENTED', `A bucket with ${PARTITION_ID} can be written but not read`);
      const [client, { storedObject }] = await Promise.all([connect(), reading()]);
      const objects = (await find(client)).filter(({ size }) => size > 0 || !settings.s3_skip_empty_files);
      return objects.map((object) => storedObject(client, bucket, object));
    },
    async create(request, partition) {
      checkWritable();
      if (partition !== undefined && bucket.includes(PARTITION_ID) && !/^[\w-]+$/.test(partition))
        fail('BAD_ARGUMENTS', `The partition ${JSON.stringify(partition)} cannot be part of a bucket's name`);
      const filled = (text: string) => (partition === undefined ? text : withPartition(text, partition));
      const [client, { findObject }, { s3Outlet }] = await Promise.all([
        connect(filled(bucketUrl)),
        reading(),
        import('./upload.ts'),
      ]);
      let target = filled(key);
      for (let number = 1; !settings.s3_truncate_on_insert && (await findObject(client, target)); number++) {
        if (!settings.s3_create_new_file_on_insert)
          fail(
            'BAD_ARGUMENTS',
            `The object ${target} exists already: set s3_truncate_on_insert or s3_create_new_file_on_insert`,
          );
        target = numberedKey(filled(key), number);
      }
      const writer = streamWriter(s3Outlet(client, target), request);
      return {
        ...writer,
        commit: () => writer.commit().then(() => (target === key || partitioned ? undefined : numbered?.add(target))),
      };
    },
    async remove() {
      checkWritable();
      if (partitioned) fail('NOT_IMPLEMENTED', 'A partitioned S3 table cannot be truncated');
      const client = await connect();
      for (const one of [key, ...(numbered?.keys ?? [])]) await client.call({ method: 'DELETE', key: one });
    },
  };
}
