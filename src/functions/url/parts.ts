/** The functions that give a part of a URL, or the URL without it. */
import { UINT16 } from '../../runtime/types/data-type.ts';
import { expectConstant, expectKind, illegalArgument } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { type Routine, routineBinding } from '../routine.ts';
import { host, networkLocation, portAfterHost, rfcHost, scheme, withoutWww, www } from './authority.ts';
import { firstLabel, registeredDomain, topLevel } from './domains.ts';
import { Extraction, Removal, urlFunction } from './routines.ts';
import { after, fragment, path, pathOnwards, query, queryOnwards } from './tail.ts';
import { HASH, type Part, QUESTION_MARK, Url } from './url.ts';

const SAMPLE = 'https://www.mill.co.uk:81/wheel?size=9#rim';

function extracting(name: string, part: Part, result: string, description: string): ScalarFunction {
  return urlFunction(name, description, [SAMPLE, result], () => new Extraction(part));
}

function cutting(name: string, part: Part, removed: string, what: string): ScalarFunction {
  return urlFunction(name, `A URL without ${what}.`, [SAMPLE, SAMPLE.replace(removed, '')], () => new Removal([part]));
}

class Port implements Routine {
  private readonly url = new Url();
  private readonly findHost: Part;
  private readonly fallback: number;

  constructor(findHost: Part, fallback: number) {
    this.findHost = findHost;
    this.fallback = fallback;
  }

  run(bytes: Uint8Array, start: number, end: number): number {
    this.findHost(this.url.open(bytes, start, end));
    const port = portAfterHost(this.url);
    return port < 0 ? this.fallback : port;
  }
}

function port(name: string, findHost: Part, description: string): ScalarFunction {
  return {
    name,
    description,
    example: [`SELECT ${name}('${SAMPLE}')`, '81'],
    arity: [1, 2],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      if (args.length > 1) {
        const { bits, signed } = expectKind(context, args, 1, 'Int');
        if (signed || bits > 16) illegalArgument(context, args, 1, 'a UInt16');
      }
      const fallback = args.length > 1 ? Number(expectConstant(context, args, 1)) : 0;
      return routineBinding(UINT16, args, { create: () => new Port(findHost, fallback), takes: [0] });
    },
  };
}

function hostFunctions(suffix: string, findHost: Part, remark: string): ScalarFunction[] {
  const named = (name: string, part: Part, result: string, description: string) =>
    extracting(name + suffix, part, result, description + remark);
  const bySuffix = (...given: Parameters<typeof named>): ScalarFunction => ({
    ...named(...given),
    differs: 'Knows the common public suffixes, such as `co.uk` and `github.io`, and not the whole list.',
  });
  const registered = registeredDomain(withoutWww(findHost));
  return [
    named('domain', findHost, 'www.mill.co.uk', "A URL's host, or `''`."),
    named('domainWithoutWWW', withoutWww(findHost), 'mill.co.uk', "A URL's host, less a leading `www.`."),
    named('topLevelDomain', topLevel(findHost), 'uk', "The last label of a URL's host."),
    bySuffix('firstSignificantSubdomain', firstLabel(registered), 'mill', "The label before a host's public suffix."),
    bySuffix('cutToFirstSignificantSubdomain', registered, 'mill.co.uk', "A host's public suffix and one label more."),
    bySuffix(
      'cutToFirstSignificantSubdomainWithWWW',
      registeredDomain(findHost),
      'mill.co.uk',
      "A host's public suffix and one label more, even if that is `www`.",
    ),
    port(`port${suffix}`, findHost, `A URL's port, or else the second argument, or 0.${remark}`),
  ];
}

export const PART_FUNCTIONS: readonly ScalarFunction[] = [
  extracting('protocol', scheme, 'https', "A URL's scheme."),
  urlFunction(
    'netloc',
    "A URL's user, password, host and port. As in ClickHouse, without a user it may run on into the path.",
    ['ftp://me:key@mill.org:21/wheel', 'me:key@mill.org:21'],
    () => new Extraction(networkLocation),
  ),
  ...hostFunctions('', host, ''),
  ...hostFunctions('RFC', rfcHost, ' Reads passwords and IPv6 addresses as RFC 3986 does.'),
  extracting('path', path, '/wheel', "A URL's path."),
  extracting('pathFull', pathOnwards, '/wheel?size=9#rim', "A URL's path, query string and fragment."),
  extracting('queryString', after(QUESTION_MARK, query), 'size=9', "What lies between a URL's `?` and its `#`."),
  extracting('fragment', after(HASH, fragment), 'rim', "What follows a URL's `#`."),
  extracting(
    'queryStringAndFragment',
    after(QUESTION_MARK, queryOnwards),
    'size=9#rim',
    "What follows a URL's `?`, or else its fragment with the `#`.",
  ),
  cutting('cutWWW', www, 'www.', 'the `www.` that begins its host'),
  cutting('cutQueryString', query, '?size=9', 'its query string'),
  cutting('cutFragment', fragment, '#rim', 'its fragment'),
  cutting('cutQueryStringAndFragment', queryOnwards, '?size=9#rim', 'its query string and fragment'),
];
