import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { LACKS_BROWSER, openPage } from '../support/browser.js';
import { startServer, xml } from '../support/server.js';

const WAIT = { timeout: 10_000 };
const PASSWORD = 'sluice: é';
const USERS = `<users><default><password/></default><ann><password>${PASSWORD}</password></ann>
  <guest><password/><profile>reading</profile></guest></users>
  <profiles><default/><reading><readonly>1</readonly><max_execution_time>0.6</max_execution_time></reading></profiles>`;

describe.skipIf(LACKS_BROWSER)('/play', { timeout: 60_000 }, () => {
  let server;
  beforeAll(async () => {
    server = await startServer({ files: { 'config.xml': xml(USERS) } });
  });
  afterAll(() => server.stop());

  async function openPlay() {
    const { page, errors } = await openPage();
    await page.goto(`${server.url}/play`);
    const idle = () => page.waitForSelector('body:not(.busy)');
    const start = async (sql) => {
      await page.fill('#sql', sql);
      await page.keyboard.press('Control+Enter');
    };
    const run = (sql) => start(sql).then(idle);
    const texts = (selector) => page.locator(selector).allTextContents();
    return { page, errors, idle, start, run, texts, cells: () => texts('tbody td') };
  }

  test('runs the statement at the cursor or the selection, and shows values exactly and as text', async () => {
    const { page, errors, idle, run, texts, cells } = await openPlay();
    await run("SELECT 1; SELECT ';', 18446744073709551615, [9007199254740993], nan, NULL; -- the end");
    expect(await cells()).toEqual([';', '18446744073709551615', '[9007199254740993]', 'nan', 'NULL']);
    await page.locator('#sql').evaluate((area) => area.setSelectionRange(0, 8));
    await page.click('#run');
    await idle();
    expect(await cells()).toEqual(['1']);

    const markup = '<img src=x>';
    await run(`SELECT '${markup}' AS "<u>a", number AS "<u>b" FROM numbers(2)`);
    await page.hover('#chart');
    await page.click('summary');
    await page.waitForSelector('#graph svg');
    expect(await cells()).toEqual([markup, '0', markup, '1']);
    expect(await texts('#legend button, #tip strong')).toEqual(['<u>b', markup]);
    expect(await page.locator('img, u').count()).toBe(0);

    await run('SELECT 1 AS a FORMAT CSVWithNames');
    expect(await page.textContent('#text')).toBe('"a"\n1\n');
    await page.waitForSelector('#graph rect');
    await run('CREATE TABLE sacks (n UInt8) ENGINE = Memory');
    await run('INSERT INTO sacks VALUES (1), (2)');
    expect(await page.textContent('#facts')).toContain('wrote 2 rows');
    await run('CREATE TABLE notes (s String) ENGINE = Memory');
    await run('SELECT 1;\nINSERT INTO notes FORMAT TSV\na;b\nc -- d');
    expect(await server.run('SELECT s FROM notes')).toBe('a;b\nc -- d');

    await run('SELECT number FROM numbers(50000) ORDER BY number');
    await page.locator('#table').evaluate((table) => table.scrollTo(0, table.scrollHeight));
    await expect.poll(cells, WAIT).toContain('49999');
    expect((await cells()).length).toBeLessThan(200);

    await run(`SELECT arrayJoin(['=1', '+1', '-1', '@a', '\\tb', '\\rc', 'a"b']) AS "=h", -1.5 AS n`);
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
    const records = ["'=1", "'+1", "'-1", "'@a", "'\tb", "'\rc", 'a""b'].map((text) => `"${text}",-1.5\r\n`);
    expect(readFileSync(await download.path(), 'utf8')).toBe(`"'=h","n"\r\n${records.join('')}`);
    expect(errors).toEqual([]);
  });

  test('streams rows and progress, cancels, and shows early and late errors', async () => {
    const { page, idle, start, run, cells } = await openPlay();
    const endless = 'SELECT number FROM numbers(1000000000000) WHERE number = 7 OR cityHash64(number) = 1';
    await start(endless);
    await expect.poll(cells, WAIT).toEqual(['7']);
    await expect.poll(() => page.locator('#progress').evaluate(({ value }) => value), WAIT).toBeGreaterThan(0);
    const [kill] = await Promise.all([page.waitForResponse(/param_id=play-/), page.keyboard.press('Escape')]);
    await idle();
    expect([kill.status(), await page.textContent('#state'), await cells()]).toEqual([200, 'Cancelled', ['7']]);
    await expect
      .poll(() => server.run("SELECT count() FROM system.processes WHERE query_id LIKE 'play-%'"), WAIT)
      .toBe('0');

    await run(`${endless} SETTINGS max_execution_time = 0.6`);
    expect(await page.textContent('#error')).toContain('TIMEOUT_EXCEEDED');
    expect(await page.textContent('#notice')).toContain('incomplete');
    await run('SELECT missing');
    expect(await page.textContent('#error')).toMatch(/^Code: 47\b.*missing/);
    expect(await page.isVisible('#table')).toBe(false);

    await page.fill('#user', 'guest');
    await run(endless);
    // The server breaks the connection after the error, and a browser may then drop what it had not yet handed over.
    expect(await page.textContent('#error')).toContain('TIMEOUT_EXCEEDED');
    expect(await page.textContent('#state')).toBe('Failed');
  });

  test('draws charts, pipelines and code, and compares the engines', async () => {
    const { page, errors, idle, run, texts } = await openPlay();
    await run(
      "SELECT toDate('2025-01-01') + intDiv(number, 2) AS day, ['rye', 'oats'][number % 2 + 1], number FROM numbers(8)",
    );
    expect(await page.locator('#chart .line').count()).toBe(2);
    await page.press('#chart', 'ArrowRight');
    expect(await texts('#tip > *')).toEqual(['2025-01-01', 'rye0', 'oats1']);

    await page.click('summary');
    await run(
      'SELECT toString(number % 3) AS k, count() FROM numbers(99) AS a JOIN numbers(9) AS b USING number GROUP BY k',
    );
    expect(await page.locator('#chart .bars').count()).toBe(1);
    await expect.poll(() => page.locator('#graph .dashed').count(), WAIT).toBe(1);
    expect(await texts('#graph text')).toEqual(expect.arrayContaining(['Pipeline 0', 'Store for join', 'Result']));
    expect(await page.textContent('#code')).toContain('function');

    for (const [sql, verdict] of [
      ['SELECT sum(number) FROM numbers(9)', 'are the same'],
      ['SELECT rand64()', 'differ'],
    ]) {
      await page.fill('#sql', sql);
      await page.click('#compare');
      await idle();
      expect(await page.textContent('#comparison')).toContain(`The results ${verdict}.`);
    }
    expect(errors).toEqual([]);
  });

  test('EXPLAIN COMPARE without json gives the lines of the command', async () => {
    expect(await server.run('EXPLAIN COMPARE SELECT 1')).toMatch(
      /^engine +rows.*\ncompiled +1 .*\ninterpreted +1 .*\nThe results are the same\.$/,
    );
  });

  test('signs in, and keeps a history without secrets', async () => {
    const { page, run, texts, cells } = await openPlay();
    await page.fill('#user', 'ann');
    await page.fill('#password', 'wrong');
    await run('SELECT currentUser()');
    expect(await page.textContent('#error')).toContain('AUTHENTICATION_FAILED');
    await page.fill('#password', PASSWORD);
    await run('SELECT currentUser()');
    expect(await cells()).toEqual(['ann']);
    await run(`SELECT '${PASSWORD}'`);
    await run("CREATE USER bo IDENTIFIED BY 'weir'");
    await page.fill('#user', 'guest');
    await page.fill('#password', '');
    await run('SELECT currentUser()');
    expect(await cells()).toEqual(['guest']);
    await page.reload();
    await page.click('text=History');
    expect(await texts('#history button')).toEqual(['SELECT currentUser()', 'Clear the history']);
    expect(await page.evaluate(() => JSON.stringify([localStorage, sessionStorage]))).not.toMatch(/sluice|weir/);
  });
});
