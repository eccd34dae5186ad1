/** A chain of shops: sales joined with their products, customers and returns. */
import { oneOf, skewed, uniform } from './random.js';

export function joins(rows) {
  const [products, customers] = [rows / 40, rows / 10];
  return {
    tables: {
      products: {
        key: 'product_id',
        rows: products,
        columns: {
          product_id: 'toInt32(number)',
          aisle: `concat('aisle ', toString(${uniform(1, 60)}))`,
          cost: `toInt32(20 + ${skewed(2, 5000)})`,
        },
      },
      customers: {
        key: 'customer_id',
        rows: customers,
        columns: {
          customer_id: 'toInt32(number)',
          town: `concat('town ', toString(${skewed(3, 900)}))`,
          tier: oneOf(4, ['basic', 'plus', 'trade']),
        },
      },
      sales: {
        key: 'sale_id',
        rows,
        columns: {
          sale_id: 'toInt64(number)',
          product: `toInt32(${skewed(5, products)})`,
          customer: `toInt32(${uniform(6, customers, 'intDiv(number, 3)')})`,
          sold_on: `toDate32('2024-01-01') + intDiv(number * 730, ${rows})`,
          units: `toInt32(1 + ${skewed(7, 20)})`,
          cents: `toInt64(50 + ${skewed(8, 20000)})`,
        },
      },
      returns: {
        key: 'sale',
        rows: rows / 20,
        columns: { sale: `toInt64(number * 20 + ${uniform(9, 20)})`, reason: oneOf(10, ['size', 'broken', 'late']) },
      },
    },
    queries: {
      'margin by aisle':
        'SELECT aisle, sum(units * (cents - cost)) FROM sales JOIN products ON product = product_id GROUP BY aisle ORDER BY aisle',
      star: `SELECT town, sum(cents) AS total FROM sales JOIN products ON product = product_id JOIN customers ON customer = customer_id
        WHERE aisle = 'aisle 7' AND tier = 'trade' GROUP BY town ORDER BY total DESC, town LIMIT 10`,
      returns:
        'SELECT reason, tier, count(*) FROM sales JOIN returns ON sale_id = sale JOIN customers ON customer = customer_id GROUP BY reason, tier ORDER BY reason, tier',
      'not returned':
        "SELECT sum(cents) FROM sales WHERE sold_on >= '2025-06-01' AND sale_id NOT IN (SELECT sale FROM returns)",
      'best customers': `SELECT tier, count(*) FROM customers
        WHERE customer_id IN (SELECT customer FROM sales GROUP BY customer HAVING sum(cents) > 100000) GROUP BY tier ORDER BY tier`,
      'above usual': `SELECT count(*) FROM sales JOIN (SELECT product AS item, avg(cents) AS usual FROM sales GROUP BY product) AS prices
        ON product = item WHERE cents > 3 * usual`,
    },
  };
}
