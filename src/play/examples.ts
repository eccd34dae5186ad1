/** Queries that need no table. */
export const EXAMPLES: readonly (readonly [title: string, sql: string])[] = [
  [
    'A year of a river',
    `SELECT toDate('2025-01-01') + number % 365 AS day,
       round(avg(40 + 25 * cos(number % 365 / 58) + cityHash64(day) % 9), 1) AS inflow,
       round(avg(34 + 16 * cos(number % 365 / 58 - 0.6) + cityHash64(day, 1) % 4), 1) AS outflow
FROM numbers(1000000)
GROUP BY day ORDER BY day`,
  ],
  [
    'Leading digits of squares',
    `SELECT substring(toString(number * number), 1, 1) AS digit, count() AS squares
FROM numbers(1, 1000000)
GROUP BY digit ORDER BY digit`,
  ],
  [
    'A join',
    `SELECT name, count() AS sacks
FROM (SELECT number * number % 7 AS id FROM numbers(1000000)) AS deliveries
JOIN values('id UInt8, name String', (0, 'spelt'), (1, 'wheat'), (2, 'rye'), (4, 'barley')) AS grains USING id
GROUP BY name ORDER BY sacks DESC`,
  ],
  ['Something to cancel', 'SELECT sum(cityHash64(number)) FROM numbers(100000000000)'],
];
