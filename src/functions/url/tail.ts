/** What follows a URL's authority. */
import { HASH, type Part, QUESTION_MARK, SLASH, type Url } from './url.ts';

/** A first slash that is doubled begins the authority, and not the path. */
function pathStart(url: Url): number {
  const slash = url.find(url.start, SLASH, SLASH);
  return url.has(slash + 1, SLASH) ? url.find(slash + 2, SLASH, SLASH) : slash;
}

export const path: Part = (url) => {
  const from = pathStart(url);
  url.select(from, url.find(from, QUESTION_MARK, HASH));
};

export const pathOnwards: Part = (url) => url.select(pathStart(url), url.end);

/** These three begin with their `?` or `#`. */
export const query: Part = (url) => {
  const from = url.find(url.start, QUESTION_MARK, QUESTION_MARK);
  url.select(from, url.find(from, HASH, HASH));
};

export const fragment: Part = (url) => url.select(url.find(url.start, HASH, HASH), url.end);

export const queryOnwards: Part = (url) => {
  const from = url.find(url.start, QUESTION_MARK, QUESTION_MARK);
  if (from < url.end) url.select(from, url.end);
  else fragment(url);
};

export function after(mark: number, part: Part): Part {
  return (url) => {
    part(url);
    if (url.has(url.from, mark)) url.from++;
  };
}
