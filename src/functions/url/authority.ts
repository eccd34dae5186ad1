/** What lies between a URL's scheme and its path. ClickHouse reads it loosely, and so do we. */
import { AT_SIGN, COLON, DOT, HASH, isDigit, isLetter, type Part, QUESTION_MARK, SLASH, type Url } from './url.ts';

const OPEN_BRACKET = 0x5b;
const CLOSE_BRACKET = 0x5d;
const LETTER_W = 0x77;
/** How far in `://` is looked for. */
const SCHEME_REACH = 16;
const MAX_PORT = 65535;

/** The roles of a byte, as bits. */
const ENDS = 1;
const FORBIDDEN = 2;
/** Forbidden too, but RFC 3986 allows it in a user's name and password. */
const USER_ONLY = 4;
const DIVIDES = 8;

const ROLES = new Uint8Array(256);
for (const [role, characters] of [
  [ENDS, '/?#'],
  [FORBIDDEN, ' \t<>{}|\\^[]'],
  [FORBIDDEN | USER_ONLY, ';=&~%'],
  [DIVIDES, '.:@'],
] as const) {
  for (const character of characters) ROLES[character.charCodeAt(0)] = role;
}

const isInScheme = (byte: number): boolean =>
  isLetter(byte) || isDigit(byte) || byte === DOT || byte === 0x2b || byte === 0x2d;

export const scheme: Part = (url) => {
  const { bytes, start, end } = url;
  if (start === end || !isLetter(bytes[start])) return;
  let at = start + 1;
  while (at < end && isInScheme(bytes[at])) at++;
  if (end - at >= 4 && bytes[at] === COLON) url.select(start, at);
};

/** Past `//` or `scheme://`, or else at the start. It is the end if the scheme has a forbidden byte. */
function authorityStart(url: Url): number {
  const { bytes, start, end } = url;
  if (url.has(start, SLASH) && url.has(start + 1, SLASH)) return start + 2;
  const reach = Math.min(end, start + SCHEME_REACH);
  let at = start + 1;
  while (at < reach && isInScheme(bytes[at])) at++;
  if (at < reach && ROLES[bytes[at]] & FORBIDDEN) return end;
  return at + 2 < reach && bytes[at] === COLON && bytes[at + 1] === SLASH && bytes[at + 2] === SLASH ? at + 3 : start;
}

/** A name counts as a host only if it has a dot, and something after its last. */
function selectName(url: Url, from: number, to: number, lastDot: number): void {
  if (lastDot < 0 || from >= to || lastDot === to - 1) return;
  const next = url.bytes[lastDot + 1];
  if (next !== COLON && ROLES[next] !== ENDS) url.select(from, to);
}

/** Stops at the first colon, so a URL with a password has no host. */
export const host: Part = (url) => {
  const { bytes, end } = url;
  let from = authorityStart(url);
  let lastDot = -1;
  let at = from;
  for (; at < end; at++) {
    const byte = bytes[at];
    const role = ROLES[byte];
    if (role === 0) continue;
    if (byte === DOT) lastDot = at;
    else if (byte === AT_SIGN) from = at + 1;
    else if (role & FORBIDDEN) return;
    else break;
  }
  selectName(url, from, at, lastDot);
};

/** Also knows `user:password@`, and an IPv6 address in brackets. */
export const rfcHost: Part = (url) => {
  const { bytes, end } = url;
  let from = authorityStart(url);
  const isBracketed = url.has(from, OPEN_BRACKET);
  if (isBracketed) from++;
  let lastDot = -1;
  let colon = -1;
  let hasUser = false;
  /** The roles met since the start or the user. */
  let met = 0;
  let hasBadPassword = false;
  let at = from;
  for (; at < end; at++) {
    const byte = bytes[at];
    const role = ROLES[byte];
    if (role === 0) continue;
    met |= role;
    if (role === ENDS || (isBracketed && byte === CLOSE_BRACKET)) break;
    if (byte === DOT) {
      if (isBracketed) return;
      if (hasUser || colon < 0) lastDot = at;
    } else if (byte === COLON && !isBracketed) {
      if (hasUser || colon >= 0) break;
      colon = at;
    } else if (byte === AT_SIGN) {
      if (hasBadPassword) return;
      if (hasUser) break;
      hasUser = true;
      met = 0;
      from = at + 1;
    } else if (role === FORBIDDEN) {
      if (colon < 0) return;
      hasBadPassword = true;
    }
  }
  if (met & USER_ONLY) return;
  if (!hasUser && url.has(at, CLOSE_BRACKET)) url.select(from, at);
  else selectName(url, from, hasUser || colon < 0 ? at : colon, lastDot);
};

function hasWww({ bytes }: Url, at: number, end: number): boolean {
  if (at + 4 >= end) return false;
  return bytes[at] === LETTER_W && bytes[at + 1] === LETTER_W && bytes[at + 2] === LETTER_W && bytes[at + 3] === DOT;
}

export function withoutWww(findHost: Part): Part {
  return (url) => {
    findHost(url);
    if (hasWww(url, url.from, url.to)) url.from += 4;
  };
}

/** The `www.` of a host that follows `//`. */
export const www: Part = (url) => {
  const { bytes, start, end } = url;
  const slash = url.find(start, SLASH, SLASH);
  scheme(url);
  const schemeEnd = start + url.to - url.from;
  url.selectNothing();
  if ((slash !== start && slash !== schemeEnd + 1) || !url.has(slash + 1, SLASH)) return;
  let from = slash + 2;
  for (let at = from; at < end && bytes[at] !== COLON && ROLES[bytes[at]] !== ENDS; at++) {
    if (bytes[at] === AT_SIGN) from = at + 1;
  }
  if (hasWww(url, from, end)) url.select(from, from + 4);
};

/**
 * The user, password, host and port. A slash, a question mark or one of `;=&~%` may be part of a password, so where
 * no `@` follows, ClickHouse stops only at the last of one of those kinds.
 */
export const networkLocation: Part = (url) => {
  const { bytes, start, end } = url;
  const from = end - start === 2 && bytes[start] === SLASH && bytes[start + 1] === SLASH ? start : authorityStart(url);
  let lastSlash = end;
  let lastQuestionMark = end;
  let lastUserOnly = end;
  let hasUser = false;
  for (let at = from; at < end; at++) {
    const byte = bytes[at];
    const role = ROLES[byte];
    if (role === 0) continue;
    if (role === FORBIDDEN || (hasUser && role & USER_ONLY))
      return url.select(from, Math.min(at, lastSlash, lastQuestionMark));
    if (byte === HASH || (hasUser && role === ENDS)) return url.select(from, at);
    if (byte === AT_SIGN) hasUser = true;
    else if (byte === SLASH) lastSlash = at;
    else if (byte === QUESTION_MARK) lastQuestionMark = at;
    else if (role & USER_ONLY) lastUserOnly = at;
  }
  url.select(from, hasUser ? end : Math.min(lastUserOnly, lastSlash, lastQuestionMark));
};

/** The port after the host that is selected, or -1. */
export function portAfterHost(url: Url): number {
  const { bytes, from, to, end } = url;
  if (from === to || !url.has(to, COLON)) return -1;
  let port = 0;
  for (let at = to + 1; at < end && bytes[at] !== SLASH; at++) {
    port = port * 10 + bytes[at] - 0x30;
    if (!isDigit(bytes[at]) || port > MAX_PORT) return -1;
  }
  return port;
}
