/** The statements that were run, newest first, in the browser's own storage. */
const KEY = 'millrace.history';
const MAX_ENTRIES = 50;
const MAX_LENGTH = 20_000;

/** Words, and the functions and engines, that come with credentials. */
const SECRET =
  /identified|password|secret|authorization|:\/\/[^\s/]*@|\b(s3\w*|gcs|azure\w*|mysql|postgresql|redis|remote\w*|headers)\s*\(/i;

export function storedHistory(): string[] {
  try {
    const entries: unknown = JSON.parse(localStorage.getItem(KEY) ?? '[]');
    return Array.isArray(entries) ? entries.filter((entry) => typeof entry === 'string') : [];
  } catch {
    return [];
  }
}

export function storeHistory(entries: readonly string[]): void {
  try {
    localStorage.setItem(KEY, JSON.stringify(entries.slice(0, MAX_ENTRIES)));
  } catch {
    // Storage may be full or forbidden, which must not stop a query.
  }
}

export function remember(sql: string, password: string): void {
  if (sql.length > MAX_LENGTH || SECRET.test(sql) || (password !== '' && sql.includes(password))) return;
  storeHistory([sql, ...storedHistory().filter((entry) => entry !== sql)]);
}
