/** Writing an object: in one request if it is small, and otherwise in parts. It appears on commit, and a failure leaves no parts behind. */
import { fail } from '../../../runtime/errors.ts';
import { concatenated } from '../../byte-queue.ts';
import { shown } from '../http/address.ts';
import type { Outlet } from '../stream-writer.ts';
import type { S3Client } from './client.ts';

/** S3's bound for any part but the last. */
const SMALLEST_PART = 5 * 2 ** 20;
/** Parts double in size after each so many, since there can be only 10,000. */
const PARTS_OF_A_SIZE = 1000;
const ABORT_TIMEOUT_MS = 5000;

const xmlText = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

export function s3Outlet(client: S3Client, key: string): Outlet {
  const { settings } = client.context;
  const name = shown(client.urlOf({ key }));
  const tags: Promise<string>[] = [];
  let [held, heldBytes]: [Uint8Array[], number] = [[], 0];
  let started: Promise<string> | undefined;

  async function start(): Promise<string> {
    const { document } = await client.call({ method: 'POST', key, query: { uploads: '' }, body: new Uint8Array(0) });
    return document.InitiateMultipartUploadResult?.UploadId ?? fail('S3_ERROR', `${name} did not start an upload`);
  }

  function take(most: number): Uint8Array {
    const bytes = concatenated(held);
    [held, heldBytes] = [[bytes.subarray(most)], Math.max(bytes.length - most, 0)];
    return bytes.subarray(0, most);
  }

  const partSize = () =>
    Math.max(settings.s3_min_upload_part_size, SMALLEST_PART) * 2 ** Math.floor(tags.length / PARTS_OF_A_SIZE);

  async function sendPart(): Promise<void> {
    started ??= start();
    const query = { partNumber: String(tags.length + 1), uploadId: await started };
    const tag = client
      .call({ method: 'PUT', key, query, body: take(partSize()) })
      .then(({ headers }) => headers.etag ?? '');
    // Its failure is reported when it is waited for.
    tag.catch(() => {});
    tags.push(tag);
    await tags.at(-Math.max(settings.s3_max_inflight_parts_for_one_file, 1));
  }

  return {
    async send(bytes) {
      held.push(new Uint8Array(bytes));
      heldBytes += bytes.length;
      if (!started && heldBytes <= settings.s3_max_single_part_upload_size) return;
      while (heldBytes >= partSize()) await sendPart();
    },
    async finish() {
      if (!started) return void (await client.call({ method: 'PUT', key, body: take(Infinity) }));
      if (heldBytes > 0) await sendPart();
      const parts = (await Promise.all(tags)).map(
        (tag, i) => `<Part><PartNumber>${i + 1}</PartNumber><ETag>${xmlText(tag)}</ETag></Part>`,
      );
      const body = Buffer.from(`<CompleteMultipartUpload>${parts.join('')}</CompleteMultipartUpload>`);
      const { document } = await client.call({ method: 'POST', key, query: { uploadId: await started }, body });
      if (document.CompleteMultipartUploadResult === undefined) fail('S3_ERROR', `${name} did not confirm the upload`);
      started = undefined;
    },
    async destroy() {
      const uploadId = await started?.catch(() => undefined);
      await Promise.allSettled(tags);
      // The statement's own signal may have been aborted.
      const parting = client.within({ ...client.context, signal: AbortSignal.timeout(ABORT_TIMEOUT_MS) });
      if (uploadId) await parting.call({ method: 'DELETE', key, query: { uploadId } }).catch(() => {});
    },
  };
}
