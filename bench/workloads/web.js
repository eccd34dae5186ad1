/** Page views of many sites: filters, groups, distinct counts, text search and top rows over one table. */
import { oneOf, skewed, uniform } from './random.js';

const SECTIONS = ['news', 'shop', 'help', 'blog', 'search', 'account', 'checkout'];
const COUNTRIES = ['US', 'DE', 'BR', 'IN', 'JP', 'FR', 'NG', 'NO', 'CL', 'NZ'];
const visit = 'intDiv(number, 4)';

export const web = (rows) => ({
  tables: {
    views: {
      key: 'site, seen_at',
      rows,
      columns: {
        site: `toInt32(${skewed(1, 2000, visit)})`,
        seen_at: `toDateTime64(1735689600 + ${uniform(2, 90 * 86400, visit)} + number % 4 * 20, 0, 'UTC')`,
        day: 'toDate32(seen_at)',
        visitor: `toInt64(cityHash64(${uniform(3, rows / 8, visit)}))`,
        country: oneOf(4, COUNTRIES, 'visitor'),
        url: `concat('https://site', toString(site), '.example/', ${oneOf(5, SECTIONS)}, '/page-', toString(${skewed(6, 400)}))`,
        terms: `if(${uniform(7, 8)} = 0, concat('how to ', lower(hex(${skewed(8, 200000)}))), '')`,
        status: `toInt16(if(${uniform(9, 50)} = 0, 404, 200))`,
        load_ms: `toInt32(40 + ${skewed(10, 9000)})`,
        bytes: `toInt64(${uniform(11, 900000)})`,
      },
    },
  },
  queries: {
    'count errors': 'SELECT count(*) FROM views WHERE status = 404',
    totals: 'SELECT sum(bytes), avg(load_ms), max(load_ms) FROM views',
    'by country': 'SELECT country, count(*), avg(load_ms) FROM views GROUP BY country ORDER BY country',
    visitors: 'SELECT count(DISTINCT visitor) FROM views',
    'visitors by day': 'SELECT day, count(DISTINCT visitor) FROM views GROUP BY day ORDER BY day',
    'top pages': 'SELECT url, count(*) AS n FROM views GROUP BY url ORDER BY n DESC, url LIMIT 10',
    'top searches':
      "SELECT terms, count(*) AS n FROM views WHERE terms <> '' GROUP BY terms ORDER BY n DESC, terms LIMIT 10",
    'heavy visitors':
      'SELECT visitor, site, sum(bytes) AS total FROM views GROUP BY visitor, site ORDER BY total DESC, visitor LIMIT 10',
    'find text': "SELECT count(*) FROM views WHERE url LIKE '%checkout/page-1%'",
    slowest: 'SELECT load_ms, bytes, url FROM views ORDER BY load_ms DESC, bytes DESC, url LIMIT 10',
    'one site': "SELECT day, count(*) FROM views WHERE site = 7 AND day >= '2025-03-01' GROUP BY day ORDER BY day",
    'rank in site': `SELECT sum(bytes) FROM (
      SELECT bytes, rank() OVER (PARTITION BY site ORDER BY load_ms DESC) AS place FROM views WHERE status = 404) AS ranked WHERE place <= 3`,
  },
});
