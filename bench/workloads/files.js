/** Files read in place. In a query, `@name.format` stands for a generated table's file. */
export const files = () => ({
  tables: {},
  queries: {
    'Parquet numbers': 'SELECT units, sum(cents) FROM @sales.parquet GROUP BY units ORDER BY units',
    'Parquet text':
      "SELECT country, count(*) FROM @views.parquet WHERE url LIKE '%/shop/%' GROUP BY country ORDER BY country",
    CSV: 'SELECT sold_on, sum(cents) AS total FROM @sales.csv GROUP BY sold_on ORDER BY total DESC LIMIT 5',
  },
});
