/** Finding the files that a pattern matches. */
import { readdir, stat } from 'node:fs/promises';
import { isAbsolute, join, parse } from 'node:path';
import { errorCode } from '../../durable/files.ts';
import { cannotOpen } from '../../sources/file.ts';
import { expandBraces, hasWildcards, wildcardRegex } from '../patterns.ts';
import { isScratch } from './journal.ts';

export interface FoundFile {
  readonly path: string;
  /** Absent for a pipe or a device. */
  readonly size?: number;
}

/** Turns the error of a path that leads nowhere into no result. */
export const unlessMissing = <Result>(path: string, attempt: Promise<Result>): Promise<Result | undefined> =>
  attempt.catch((error) => (/^(ENOENT|ENOTDIR)$/.test(String(errorCode(error))) ? undefined : cannotOpen(path, error)));

async function walk(path: string, segments: readonly string[], found: Map<string, number>): Promise<void> {
  if (segments.length === 0) {
    const stats = await unlessMissing(path, stat(path));
    if (stats?.isFile()) found.set(path, stats.size);
    return;
  }
  const [segment, ...rest] = segments;
  if (!hasWildcards(segment)) return walk(join(path, segment), rest, found);
  const entries = (await unlessMissing(path, readdir(path, { withFileTypes: true }))) ?? [];
  if (segment.startsWith('**')) {
    await walk(path, segment === '**' && rest.length > 0 ? rest : [segment.replace(/^\*+/, '*'), ...rest], found);
    // Links to folders are not followed here, since they may form a loop.
    for (const entry of entries) if (entry.isDirectory()) await walk(join(path, entry.name), segments, found);
    return;
  }
  const regex = wildcardRegex(segment);
  for (const { name } of entries) {
    if ((name === segment || regex.test(name)) && !isScratch(name)) await walk(join(path, name), rest, found);
  }
}

/** In the order of their paths. The pattern is relative to `base`, in which nothing is a wildcard. `check` sees each path that its lists give. */
export async function matchFiles(
  base: string,
  pattern: string,
  limit: number,
  check?: (path: string) => void,
): Promise<FoundFile[]> {
  const found = new Map<string, number>();
  // Only a list that spans folders has to be written out. The others are matched against the names in a folder.
  for (const path of expandBraces(pattern, ',', limit, (group) => group.includes('/'))) {
    check?.(path);
    const { root } = parse(path);
    const segments = path.slice(root.length).split(process.platform === 'win32' ? /[/\\]/ : '/');
    await walk(isAbsolute(path) ? root : base, segments, found);
  }
  return [...found.keys()].sort().map((path) => ({ path, size: found.get(path) }));
}
