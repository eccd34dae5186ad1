/** AES on byte strings, by the host's own implementation. */
import { byteString, bytesOf, decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';

export const BLOCK_SIZE = 16;
const TAG_SIZE = 16;

export interface Mode {
  readonly name: string;
  readonly chaining: string;
  readonly keySize: number;
}

export interface Secrets {
  readonly key: string;
  readonly vector: string;
  /** Data that GCM authenticates without encrypting it. */
  readonly associated: string;
}

export function modeNamed(name: string, chainings: readonly string[]): Mode {
  const [, bits, chaining] = /^aes-(128|192|256)-(\w+)$/.exec(name) ?? [];
  if (!chainings.includes(chaining)) fail('BAD_ARGUMENTS', `'${decodeUtf8(name)}' is not a mode of this function`);
  return { name, chaining, keySize: Number(bits) / 8 };
}

/** Not imported, since this folder must also load in a browser. */
function hostCrypto() {
  const crypto = globalThis.process?.getBuiltinModule?.('node:crypto');
  return crypto ?? fail('SUPPORT_IS_DISABLED', 'Encryption needs Node.js 20.16 or newer');
}

function settingsOf({ name, chaining }: Mode, { key, vector }: Secrets) {
  const initial = chaining === 'ecb' ? null : bytesOf(vector || '\0'.repeat(BLOCK_SIZE));
  // The type that has GCM's methods, which are called only in that mode.
  return [name as 'aes-128-gcm', bytesOf(key), initial as Uint8Array] as const;
}

/** GCM's tag follows the text. */
export function encrypted(mode: Mode, text: string, secrets: Secrets): string {
  const cipher = hostCrypto().createCipheriv(...settingsOf(mode, secrets));
  if (mode.chaining === 'gcm') cipher.setAAD(bytesOf(secrets.associated));
  const body = byteString(cipher.update(bytesOf(text))) + byteString(cipher.final());
  return mode.chaining === 'gcm' ? body + byteString(cipher.getAuthTag()) : body;
}

/** Undefined if the padding or the tag is wrong. */
export function decrypted(mode: Mode, text: string, secrets: Secrets): string | undefined {
  if (text === '') return '';
  const decipher = hostCrypto().createDecipheriv(...settingsOf(mode, secrets));
  const end = mode.chaining === 'gcm' ? text.length - TAG_SIZE : text.length;
  if (end < 0) return undefined;
  if (mode.chaining === 'gcm') decipher.setAAD(bytesOf(secrets.associated)).setAuthTag(bytesOf(text.slice(end)));
  const body = byteString(decipher.update(bytesOf(text.slice(0, end))));
  try {
    return body + byteString(decipher.final());
  } catch {
    return undefined;
  }
}
