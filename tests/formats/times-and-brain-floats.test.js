import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { openForTest, temporaryFolder } from '../support/folders.js';

test('Time, Time64 and BFloat16 come from JavaScript, last on disk, and pass through the binary formats', async () => {
  const folder = temporaryFolder();
  const path = join(folder, 'data');
  const structure = 't Time, u Time64(3), b BFloat16';
  const first = await open({ path });
  await first.query(`CREATE TABLE laps (${structure}) ORDER BY t`);
  await first.insert('laps', { t: ['-0:00:09', '30:00:00'], u: ['1.5', '-0:01:00.25'], b: Float32Array.of(2.7, -1) });
  await first.close();

  const { db } = await openForTest({ path });
  const rows = [
    { t: '-00:00:09', u: '00:00:01.500', b: 2.6875 },
    { t: '30:00:00', u: '-00:01:00.250', b: -1 },
  ];
  expect((await db.query('SELECT * FROM laps')).rows()).toEqual(rows);
  for (const format of ['Native', 'RowBinary', 'Arrow']) {
    const file = join(folder, format);
    writeFileSync(file, (await db.query('SELECT * FROM laps', { format })).bytes());
    const back = await db.query(`SELECT * FROM file({file:String}, ${format}, '${structure}')`, { params: { file } });
    expect(back.rows(), format).toEqual(rows);
  }
});
