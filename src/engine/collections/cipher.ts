/** An encrypted text is `ALGORITHM:IV:DATA:MAC`, the last three in Base64. The MAC is an HMAC-SHA-256 of the rest. */
import { createCipheriv, createDecipheriv, createHash, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Cipher } from './store.ts';

/** The key has 16, 24 or 32 bytes. */
export function counterCipher(key: Buffer): Cipher {
  const algorithm = `aes-${key.length * 8}-ctr`;
  const macKey = createHash('sha256').update('mac').update(key).digest();
  const macOf = (body: string) => createHmac('sha256', macKey).update(body).digest();
  return {
    encrypt(text) {
      const iv = randomBytes(16);
      const body = [
        algorithm,
        iv.toString('base64'),
        createCipheriv(algorithm, key, iv).update(text).toString('base64'),
      ].join(':');
      return `${body}:${macOf(body).toString('base64')}`;
    },
    decrypt(text) {
      const [, iv, data, mac] = text.split(':').map((part) => Buffer.from(part, 'base64'));
      const expected = macOf(text.slice(0, text.lastIndexOf(':')));
      if (mac?.length !== expected.length || !timingSafeEqual(mac, expected)) return undefined;
      return createDecipheriv(algorithm, key, iv).update(data).toString();
    },
  };
}
