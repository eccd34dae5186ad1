/** URLs as a location. The code that speaks HTTP loads on first use. */
import { fail } from '../../../runtime/errors.ts';
import type { Location, LocationContext } from '../location.ts';
import { expandBraces, PARTITION_ID, withPartition } from '../patterns.ts';
import { type Address, checkHeaders, type Headers, parseUrl, shown } from './address.ts';

function decodedPath({ pathname }: URL): string {
  try {
    return decodeURIComponent(pathname);
  } catch {
    return pathname;
  }
}

/** `{a,b}` and `{1..9}` give several resources. `{a|b}`, or a bar between whole URLs, gives mirrors of one. */
export function urlLocation(pattern: string, headers: Headers, context: LocationContext): Location {
  checkHeaders(headers);
  const limit = context.settings.glob_expansion_max_elements;
  const addressOf = (text: string): Address => ({ url: parseUrl(text), headers });
  const resources = expandBraces(pattern, ',', limit).map((resource) =>
    expandBraces(resource, '|', limit)
      .flatMap((mirrors) => mirrors.split(/\|(?=https?:\/\/)/i))
      .map(addressOf),
  );
  const [[first]] = resources;
  const name = shown(first.url) + (resources.length > 1 ? ` and ${resources.length - 1} more` : '');
  const partitioned = pattern.includes(PARTITION_ID);
  if (first.url.host.includes(PARTITION_ID)) fail('BAD_ARGUMENTS', `${PARTITION_ID} cannot be in a URL's host`);
  return {
    name,
    path: first.url.pathname,
    partitioned,
    async list() {
      if (partitioned) fail('NOT_IMPLEMENTED', `A URL with ${PARTITION_ID} can be written but not read`);
      const { openResource } = await import('./resource.ts');
      return resources.map((mirrors) => ({
        path: decodedPath(mirrors[0].url),
        open: () => openResource(mirrors, resources.length > 1, context),
      }));
    },
    async create(request, partition) {
      if (resources.flat().length > 1)
        fail('DATABASE_ACCESS_DENIED', `${name} is a pattern, which can be read but not written`);
      const address =
        partition === undefined ? first : addressOf(withPartition(pattern, encodeURIComponent(partition)));
      return (await import('./upload.ts')).upload(address, request, context);
    },
  };
}
